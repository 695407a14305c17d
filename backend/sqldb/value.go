package sqldb

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A subject is what a Val reads.
type subject struct {
	*builder
	*ir.Val
	attribute *schema.Attribute
	against   typeinfo.Summary
}

func (b *builder) subject(s *ir.Val) subject {
	attribute := b.attribute(s.Attribute)
	against, err := typeinfo.Compared(b.Schema, s, attribute.Original)
	b.fail(err)
	return subject{b, s, attribute, against}
}

// rows is the condition for the value's rows that the step's aggr and select leave.
func (s subject) rows(v, node string) string {
	conditions := []string{s.rowsOf(v, s.attribute), v + ".node = " + node, picked(v, s.Members)}
	if s.Members.Kind == ir.MemberAt {
		conditions = append(conditions, fmt.Sprintf("%s.kind <> %d", v, dbschema.Gap))
	}
	if len(s.Select) > 0 {
		conditions = append(conditions, s.isTagged(v, s.against.Tags))
	}
	return all(conditions...)
}

func (b *builder) val(val *ir.Val, node string) string {
	s := b.subject(val)
	if s.attribute.Kind == schema.Inverse {
		e := b.edge(&ir.Fwd{At: val.At, Attribute: ir.Attribute{Entity: val.Entity, Name: val.Name}}, node)
		return not(b.exists(e.table, e.condition))
	}
	some := func(condition func(v string) string) string {
		v := b.alias("v")
		return b.exists("qtrans_value "+v, all(s.rows(v, node), condition(v)))
	}
	anyRow := func(string) string { return always }
	isNegated := slices.ContainsFunc(ir.Comparisons(val.Test), func(c *ir.Comparison) bool { return c.Op.Negated() })
	switch {
	case val.Test == nil:
		return some(anyRow)
	case val.Members.Kind == ir.AnyMember || val.Members.Kind == ir.MembersOfSize:
		return some(func(v string) string {
			return all(fmt.Sprintf("%s.kind >= %d", v, dbschema.String), logic(val.Test, func(c *ir.Comparison) string { return s.matches(c, v) }))
		})
	}
	// The members are tested together: neq passes if none is equal.
	// In a list, an unset member might be.
	kind := s.attribute.Original.Type.Base().Kind
	test := logic(val.Test, func(c *ir.Comparison) string {
		return some(func(v string) string {
			if c.Op.Negated() && kind.IsAggregate() && kind != schema.Array && val.Members.Kind == ir.WholeValue && s.mayHave(dbschema.Gap) {
				return anyOf(s.matches(c, v), fmt.Sprintf("%s.kind = %d", v, dbschema.Gap))
			}
			return s.matches(c, v)
		})
	})
	if isNegated {
		return all(some(anyRow), test)
	}
	return test
}

func logic(condition ir.Condition, matches func(*ir.Comparison) string) string {
	junction, ok := condition.(*ir.Junction)
	if !ok {
		c := condition.(*ir.Comparison)
		if c.Op.Negated() {
			return not(matches(c))
		}
		return matches(c)
	}
	terms := make([]string, len(junction.Terms))
	for i, term := range junction.Terms {
		terms[i] = logic(term, matches)
	}
	if junction.Op == ir.And {
		return all(terms...)
	}
	return anyOf(terms...)
}

var kindsOfSort = map[ir.Sort][]int64{
	ir.NumberSort: {int64(dbschema.Integer), int64(dbschema.Real)}, ir.LogicalSort: {int64(dbschema.Boolean), int64(dbschema.Logical)},
	ir.StringSort: {int64(dbschema.String)}, ir.ItemSort: {int64(dbschema.Item)}, ir.BinarySort: {int64(dbschema.Binary)},
}

// matches is in brackets, or needs none.
func (s subject) matches(c *ir.Comparison, v string) string {
	if c.As == "" {
		return s.matchesAnySort(c, v)
	}
	return all(among(v+".kind", kindsOfSort[c.As]), s.matchesAnySort(c, v))
}

func (s subject) matchesAnySort(c *ir.Comparison, v string) string {
	text, err := literal.Text(c, s.Params)
	if err == nil {
		_, err = literal.NewTest(c.Op, text, s.against)
	}
	isKind := func(kind dbschema.Kind) string { return fmt.Sprintf("%s.kind = %d", v, kind) }
	switch s.fail(err); {
	case err != nil:
		return never
	case c.Op.IsEquality():
		var ways []string
		spellings := s.spellings(text)
		for _, kind := range slices.Sorted(maps.Keys(spellings)) {
			for _, spelling := range spellings[kind] {
				ways = append(ways, all(isKind(kind), v+".text = "+s.bind(spelling)))
			}
		}
		return anyOf(append(ways, s.atPosition(text, v))...)
	case s.Dialect == dbschema.SQLite:
		return fmt.Sprintf("%s('%s', %s, %s.kind, %[4]s.text)", dbschema.Passes, c.Op, s.bind(dbschema.Text(text)), v)
	case c.Op == ir.Like:
		return all(isKind(dbschema.String), v+".text ~ "+s.bind(postgresLike(text)))
	case c.Op.IsPattern():
		pattern, _ := postgresPattern(text)
		return all(fmt.Sprintf("%s.kind >= %d", v, dbschema.String), v+".text ~ "+s.bind(pattern))
	}
	sign := map[ir.CompareOp]string{ir.Lt: "<", ir.Le: "<=", ir.Gt: ">", ir.Ge: ">="}[c.Op]
	cases := fmt.Sprintf(`WHEN %s THEN %s.text COLLATE "C" %s %s`, isKind(dbschema.String), v, sign, s.bind(dbschema.Text(text)))
	if number := literal.Number(strings.TrimSpace(text)); number.IsNumber() {
		cases += fmt.Sprintf(" WHEN %s THEN CAST(%s.text AS numeric) %s CAST(CAST(%s AS text) AS numeric)",
			anyOf(isKind(dbschema.Integer), isKind(dbschema.Real)), v, sign, s.bind(number.ScalarText()))
	}
	return "CASE " + cases + " ELSE FALSE END"
}

// spellings returns the stored texts that equal a literal, for each kind that the attribute has.
func (s subject) spellings(text string) map[dbschema.Kind][]string {
	read := literal.Read(text, s.against)
	found := map[dbschema.Kind][]string{dbschema.String: {dbschema.Text(text)}}
	if word, position := read.Item(); position == 0 {
		found[dbschema.Item] = []string{dbschema.Text(word)}
	}
	for kind, declared := range map[dbschema.Kind]schema.Kind{
		dbschema.Integer: schema.Integer, dbschema.Real: schema.Real, dbschema.Boolean: schema.Boolean,
		dbschema.Logical: schema.Logical, dbschema.Binary: schema.Binary,
	} {
		if spelling, ok := read.Spelling(&schema.Type{Kind: declared}); ok {
			if found[kind] = []string{spelling}; spelling == "0.0" {
				found[kind] = append(found[kind], "-0.0")
			}
		}
	}
	maps.DeleteFunc(found, func(kind dbschema.Kind, _ []string) bool { return !s.mayHave(kind) })
	return found
}

func (s subject) mayHave(kind dbschema.Kind) bool {
	return s.Model == nil || s.Codes.Attributes[dbschema.NameOf(s.attribute)].Has(kind)
}

// atPosition is for an item that is given by its position in its enumeration.
func (s subject) atPosition(text, v string) string {
	_, position := literal.Read(text, s.against).Item()
	var ways []string
	for _, tag := range s.against.Tags {
		if items := tag.Underlying().Base().Items; position > 0 && position <= len(items) && s.mayHave(dbschema.Item) {
			ways = append(ways, all(fmt.Sprintf("%s.kind = %d", v, dbschema.Item),
				s.isTagged(v, []*schema.DefinedType{tag}), v+".text = "+s.bind(items[position-1])))
		}
	}
	return anyOf(ways...)
}

// lookUp returns the selection of the instances that a path's first filters list, or that have a string which they demand, or "".
func (b *builder) lookUp(path ir.Path) string {
	filters, _ := path.Cut()
	for _, filter := range filters {
		if in, isIn := filter.(*ir.In); isIn && in.Of == nil {
			return fmt.Sprintf("SELECT DISTINCT %s, n FROM (%s) %s", noOrigin, b.listed(in), b.alias("l"))
		}
		val, isVal := filter.(*ir.Val)
		if !isVal || b.Model == nil {
			continue
		}
		c, isSingle := val.Test.(*ir.Comparison)
		if !isSingle || c.Op != ir.Eq {
			continue
		}
		s := b.subject(val)
		text, err := literal.Text(c, b.Params)
		if spellings := s.spellings(text); err == nil && text != "" && len(spellings) == 1 &&
			spellings[dbschema.String] != nil && !s.mayHave(dbschema.Item) {
			v := b.alias("v")
			return fmt.Sprintf("SELECT DISTINCT %s, %s.node FROM %s WHERE %s AND %[2]s.digest = %[5]d",
				noOrigin, v, b.table("qtrans_value", v, "qtrans_value_digests"), b.rowsOf(v, s.attribute), dbschema.Digest(dbschema.Text(text)))
		}
	}
	return ""
}

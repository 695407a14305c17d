package ids

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A reading is the values of one type that pass a constraint.
type reading struct {
	// test is nil for numbers, which have intervals.
	test      ir.Condition
	intervals []interval
	// isMeasure is set if those are in SI units.
	isMeasure bool
}

// read returns false if no value of a simple type can pass. as is for a value that may be of other types too.
func (c *constraint) read(at ir.At, t *schema.Type, as func(ir.Sort) ir.Sort) (r reading, ok bool) {
	base := t.Base()
	var alternatives []ir.Condition
	switch base.Kind {
	case schema.String:
		r.test, ok = c.textTest(at, as(ir.StringSort))
		return r, ok
	case schema.Integer, schema.Real, schema.Number:
		r = reading{intervals: c.intervals(isInteger(t)), isMeasure: units.IsMeasure(t.Defined)}
		return r, len(r.intervals) > 0
	case schema.Boolean, schema.Logical:
		for _, truth := range []bool{true, false} {
			if c.acceptsTruth(truth) {
				alternatives = append(alternatives, &ir.Comparison{At: at, Op: ir.Eq, Text: strconv.FormatBool(truth), As: as(ir.LogicalSort)})
			}
		}
	case schema.Enumeration:
		for _, item := range base.Items {
			if c.accepts(strings.ToUpper(item)) {
				alternatives = append(alternatives, &ir.Comparison{At: at, Op: ir.Eq, Text: item, As: as(ir.ItemSort)})
			}
		}
	}
	return reading{test: junction(at, ir.Or, alternatives)}, alternatives != nil
}

func (c *constraint) acceptsTruth(truth bool) bool {
	word, digit := "false", "0"
	if truth {
		word, digit = "true", "1"
	}
	return c.passesBesideChoices(word) && (c.choices == nil || slices.ContainsFunc(c.choices, func(choice ir.Name) bool {
		return datatype.Trim(choice.Text) == word || datatype.Trim(choice.Text) == digit
	}))
}

// isInteger also holds of a count, which IDS takes as whole in every version of IFC.
func isInteger(t *schema.Type) bool {
	return t.Base().Kind == schema.Integer || t.Defined != nil && t.Defined.Key == "ifccountmeasure"
}

func anySort(ir.Sort) ir.Sort { return "" }

// admits reports whether any value of a type passes.
func (c *constraint) admits(t *schema.Type) bool {
	_, ok := c.read(c.At, t, anySort)
	return ok
}

// untyped are the ways to read a value whose type a facet leaves open.
var untyped = []*schema.Type{{Kind: schema.String}, {Kind: schema.Boolean}, {Kind: schema.Real}}

// holding keeps the instances whose attribute has a value, or a member, that is not empty and passes a constraint.
// dataType, unless it is nil, must be just the type that the value is written or declared as.
func (b *builder) holding(a *schema.Attribute, dataType *schema.DefinedType, c *constraint) ir.Path {
	summary := typeinfo.Summarize(a.Type)
	isSelect, t := len(summary.Selects) > 0, a.Type
	val := b.val(a)
	if dataType != nil && !slices.Contains(summary.Tags, dataType) || !summary.HoldsValues() {
		return b.nothing()
	} else if dataType != nil && isSelect {
		val.Select = []ir.Name{b.name(dataType.Key)}
		t, _ = dataType.Type()
	}
	if c == nil {
		if val.Test = b.notEmpty(typeinfo.Summarize(t)); val.Test == nil && val.Select == nil {
			return all(ir.Path{val}, b.not(b.isEmptyList(a)))
		}
		return ir.Path{val}
	}
	if dataType != nil || !isSelect {
		r, ok := c.read(b.At, t, anySort)
		if !ok {
			return b.nothing()
		}
		return b.passing(*val, a, r)
	}
	var ways []ir.Path
	for _, t := range untyped {
		if r, ok := c.read(b.At, t, func(sort ir.Sort) ir.Sort { return sort }); ok {
			r.isMeasure = true
			ways = append(ways, b.passing(*val, a, r))
		}
	}
	return b.some(ways...)
}

func (b *builder) isEmptyList(a *schema.Attribute) ir.Path {
	if !a.Type.Base().Kind.IsAggregate() {
		return b.nothing()
	}
	val := b.val(a)
	val.Members.Kind = ir.MembersOfSize
	return ir.Path{val}
}

// notEmpty is the test for a value that is neither an empty string nor UNKNOWN. It is nil if there are no such values.
func (b *builder) notEmpty(summary typeinfo.Summary) ir.Condition {
	var terms []ir.Condition
	refuse := func(kind schema.Kind, text string, as ir.Sort) {
		if summary.Only(kind) {
			as = ""
		}
		if summary.Has(kind) {
			terms = append(terms, &ir.Comparison{At: b.At, Op: ir.Neq, Text: text, As: as})
		}
	}
	refuse(schema.String, "", ir.StringSort)
	refuse(schema.Logical, "unknown", ir.LogicalSort)
	if terms == nil {
		return nil
	}
	return junction(b.At, ir.And, terms)
}

func (b *builder) passing(val ir.Val, a *schema.Attribute, r reading) ir.Path {
	if r.intervals == nil {
		val.Test = r.test
		return ir.Path{&val}
	}
	if !r.isMeasure {
		val.Test = numberTest(b.At, r.intervals, "")
		return ir.Path{&val}
	}
	values := b.inSI(a)
	if !a.Type.Base().Kind.IsAggregate() {
		values = &ir.Aggregate{At: b.At, Elements: []ir.Element{{Value: values}}}
	}
	member := b.name("v")
	passing := &ir.Select{At: b.At, Var: member, Source: values, Test: numberExpr(b.At, r.intervals, &ir.Ident{At: b.At, Name: member})}
	test := &ir.Binary{At: b.At, Op: ">", Left: b.apply("sizeof", passing), Right: &ir.Literal{At: b.At, Kind: ir.IntegerLiteral, Text: "0"}}
	return ir.Path{&val, &ir.Filter{At: b.At, Entity: val.Entity, Test: test}}
}

func (b *builder) apply(function string, argument ir.Expr) ir.Expr {
	return &ir.Apply{At: b.At, Name: b.name(function), Args: []ir.Expr{argument}}
}

func (b *builder) inSI(a *schema.Attribute) ir.Expr {
	self := &ir.Ident{At: b.At, Name: b.name(ir.Self)}
	return b.apply("assume_si", &ir.Dot{At: b.At, Of: self, Name: b.name(a.Name.Key())})
}

// valueOf is the column of an attribute's value as a constraint meets it: in SI units if that compares numbers.
func (b *builder) valueOf(a *schema.Attribute, c *constraint) ir.Path {
	val := &ir.Val{At: b.At, Attribute: b.naming(a), Output: ir.Values}
	if summary := typeinfo.Summarize(a.Type); !summary.HoldsValues() {
		return b.nothing()
	} else if c != nil && len(c.intervals(false)) > 0 && slices.ContainsFunc(summary.Tags, units.IsMeasure) {
		val.Formula = b.inSI(a)
	}
	return ir.Path{val}
}

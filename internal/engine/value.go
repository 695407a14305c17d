package engine

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A valueStep is a Val ready to run.
type valueStep struct {
	*ir.Val
	// tags are the defined types that Select admits.
	tags []*schema.DefinedType
	test test
	// isList is set for an aggregate that has no gaps, unless the file is faulty.
	isList bool
	// one and leaves are reused from test to test.
	one    [1]model.Value
	leaves []model.Value
	// err is the first failure of a pattern.
	err error
}

// A test says whether some values, taken together, pass a condition.
type test func(values []model.Value) bool

func (r *run) val(s *ir.Val) (plan, error) {
	_, attribute, err := typeinfo.Resolve(r.model.Schema, s.Attribute)
	if err != nil {
		return nil, err
	}
	compared, err := typeinfo.Compared(r.model.Schema, s, attribute.Original)
	if err != nil {
		return nil, err
	}
	v := &valueStep{Val: s, tags: compared.Tags}
	if s.Test != nil {
		if v.test, err = v.compile(s.Test, compared, r.params); err != nil {
			return nil, err
		}
	}
	v.isList = attribute.Original.Type.Base().Kind.IsAggregate() && attribute.Original.Type.Base().Kind != schema.Array
	read, err := r.valReader(s, attribute)
	if err != nil {
		return nil, err
	}
	passing := func(in idset.Set, found func(uint32, model.Value)) error {
		return r.each(in, func(i uint32) error {
			value, err := read(i)
			if value = v.apply(value); value.Kind() != model.Unset {
				found(i, value)
			}
			if err != nil {
				return err
			}
			return v.err
		})
	}
	p, err := r.ownerFilter(s.Entity)
	if s.Output == ir.KeptInstances {
		return append(p, operator{keep: func(in idset.Set) (kept idset.Set, err error) {
			err = passing(in, func(i uint32, _ model.Value) { kept = append(kept, i) })
			return kept, err
		}}), err
	}
	return append(p, operator{edges: func(in idset.Set) (edges idset.Relation, err error) {
		err = passing(in, func(i uint32, value model.Value) {
			if _, isOwned := value.Owner(); !isOwned && !value.IsEntity() && int(i) < r.model.Len() {
				value = value.Owned(i)
			}
			edges = append(edges, idset.Pair(i, r.cellIndex(value)))
		})
		return edges, err
	}}), err
}

// valReader gives the attribute's value or, if others are listed after it, the list of those that are set.
func (r *run) valReader(s *ir.Val, first *schema.Attribute) (func(uint32) (model.Value, error), error) {
	if s.Then == nil {
		return r.reader(first), nil
	}
	var readers []func(uint32) (model.Value, error)
	for _, val := range view.Unlisted(s) {
		_, attribute, err := typeinfo.Resolve(r.model.Schema, val.Attribute)
		if err != nil {
			return nil, err
		}
		readers = append(readers, r.reader(attribute))
	}
	return func(i uint32) (model.Value, error) {
		var members []model.Value
		for _, read := range readers {
			if value, err := read(i); err != nil {
				return value, err
			} else if value.Kind() != model.Unset {
				members = append(members, value)
			}
		}
		if members == nil {
			return model.Value{}, nil
		}
		return model.ListValue(members), nil
	}, nil
}

// apply returns what is left of an attribute's value, which is unset if it fails.
func (v *valueStep) apply(value model.Value) model.Value {
	if v.Output == ir.ValuesAndInstances {
		return value
	}
	chosen := len(v.Select) == 0 || slices.Contains(v.tags, value.Tag())
	if value = v.choose(pick(value, v.Members), chosen); value.Kind() == model.Unset || v.test == nil {
		return value
	}
	leaves := v.leaves[:0]
	value.Leaves(func(leaf model.Value) { leaves = append(leaves, leaf) })
	if v.isList && v.Members.Kind == ir.WholeValue && slices.ContainsFunc(value.Members(), isUnset) {
		leaves = append(leaves, model.Value{})
	}
	v.leaves = leaves
	if value.Kind() != model.Aggregate || v.Members.Kind == ir.WholeValue || v.Members.Kind == ir.MemberAt {
		if v.test(leaves) {
			return value
		}
		return model.Value{}
	}
	if leaves = slices.DeleteFunc(leaves, func(leaf model.Value) bool { v.one[0] = leaf; return !v.test(v.one[:]) }); len(leaves) == 0 {
		return model.Value{}
	}
	return model.ListValue(slices.Clone(leaves))
}

// choose drops references, and whatever is not of the selected type. An
// aggregate that loses all its members that way is dropped too.
func (v *valueStep) choose(value model.Value, chosen bool) model.Value {
	chosen = chosen || slices.Contains(v.tags, value.Tag())
	if value.Kind() != model.Aggregate {
		if !chosen || value.IsEntity() || value.Kind() == model.Missing {
			return model.Value{}
		}
		return value
	}
	members := make([]model.Value, 0, len(value.Members()))
	for _, member := range value.Members() {
		// A gap in an array keeps its position.
		if kept := v.choose(member, chosen); kept.Kind() != model.Unset || chosen && member.Kind() == model.Unset {
			members = append(members, kept)
		}
	}
	if len(members) == 0 && (!chosen || len(value.Members()) > 0) {
		return model.Value{}
	}
	return model.AggregateValue(value.Shape(), members).Tagged(value.Tag())
}

func (v *valueStep) compile(condition ir.Condition, against typeinfo.Summary, params map[string]string) (test, error) {
	junction, ok := condition.(*ir.Junction)
	if !ok {
		return v.comparison(condition.(*ir.Comparison), against, params)
	}
	terms := make([]test, len(junction.Terms))
	for i, term := range junction.Terms {
		var err error
		if terms[i], err = v.compile(term, against, params); err != nil {
			return nil, err
		}
	}
	decisive := junction.Op == ir.Or
	return func(values []model.Value) bool {
		return slices.ContainsFunc(terms, func(term test) bool { return term(values) == decisive }) == decisive
	}, nil
}

func (v *valueStep) comparison(c *ir.Comparison, against typeinfo.Summary, params map[string]string) (test, error) {
	text, err := literal.Text(c, params)
	if err != nil {
		return nil, err
	}
	passes, err := literal.NewTest(c.Op, text, against)
	if err != nil {
		return nil, diag.Errorf(c.Span, diag.BadPattern, "%v", err)
	}
	matches := func(value model.Value) bool {
		if isUnset(value) {
			// An unset member might be any value, so the list is not known to lack one.
			return c.Op.Negated()
		}
		if v.err != nil || !literal.IsOfSort(value, c.As) {
			return false
		}
		found, err := passes(value)
		if err != nil {
			v.err = diag.Errorf(c.Span, diag.Limit, "%v", err)
		}
		return found
	}
	return func(values []model.Value) bool { return slices.ContainsFunc(values, matches) != c.Op.Negated() }, nil
}

func isUnset(v model.Value) bool { return v.Kind() == model.Unset }

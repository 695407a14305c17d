package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A tracking is what JSDAI's parser knows of the current instances: a list of sets of types. A result starts
// with one set. The steps inside another get a set for each type, and so none at all once every set is empty.
type tracking struct {
	// A nil type stands for any.
	sets [][]*schema.Combination
	// unsure is set where the sets depend on the order of a hash table, and opaque after a library's step. They then say nothing.
	unsure, opaque bool
}

func initial() tracking { return tracking{sets: [][]*schema.Combination{{nil}}} }

func (t tracking) types() (all []*schema.Combination) {
	for _, c := range slices.Concat(t.sets...) {
		if !slices.Contains(all, c) {
			all = append(all, c)
		}
	}
	return all
}

// inside returns the tracking for the steps that another holds.
func (t tracking) inside() tracking {
	t.sets = slices.Collect(slices.Chunk(t.types(), 1))
	return t
}

func (t tracking) isLost() bool { return !t.unsure && !t.opaque && len(t.types()) == 0 }

// takesUnion reports whether a union or an intersect is sure not to crash the parser.
func (t tracking) takesUnion() bool {
	return t.opaque || !t.unsure && !slices.ContainsFunc(t.sets, func(set []*schema.Combination) bool { return len(set) == 0 })
}

// each replaces every set that is not empty.
func (t tracking) each(change func([]*schema.Combination) []*schema.Combination) tracking {
	if t.opaque {
		t = initial()
	}
	t.sets = slices.Clone(t.sets)
	for i, set := range t.sets {
		if len(set) > 0 {
			t.sets[i] = change(set)
		}
	}
	return t
}

func (t tracking) becoming(types ...*schema.Combination) tracking {
	return t.each(func([]*schema.Combination) []*schema.Combination { return types })
}

// keeping drops the types that fail a test of where some paths inside ended for them.
func (t tracking) keeping(ends []tracking, passes func(alive int) bool) tracking {
	if t.unsure = t.unsure || slices.ContainsFunc(ends, func(end tracking) bool { return end.unsure }); t.unsure || t.opaque {
		return t
	}
	types := t.types()
	return t.each(func(set []*schema.Combination) []*schema.Combination {
		return slices.DeleteFunc(slices.Clone(set), func(c *schema.Combination) bool {
			alive := 0
			for _, end := range ends {
				if at := slices.Index(types, c); end.opaque || at < len(end.sets) && len(end.sets[at]) > 0 {
					alive++
				}
			}
			return !passes(alive)
		})
	})
}

// joining gives each set the outcome of a union or an intersect. JSDAI takes that of just one of its types.
func (t tracking) joining(ends []tracking, op ir.SetOp) tracking {
	for _, end := range ends {
		t.unsure, t.opaque = t.unsure || end.unsure, t.opaque || end.opaque || len(end.sets) != len(t.types())
	}
	if t.unsure || t.opaque {
		return t
	}
	types := t.types()
	outcome := func(c *schema.Combination) (joined []*schema.Combination) {
		for i, end := range ends {
			if set := end.sets[slices.Index(types, c)]; i > 0 && op.NeedsAll() {
				joined = common(joined, set)
			} else {
				joined = tracking{sets: [][]*schema.Combination{joined, set}}.types()
			}
		}
		return joined
	}
	if slices.ContainsFunc(t.sets, func(set []*schema.Combination) bool { return len(set) != 1 }) {
		t.unsure = slices.ContainsFunc(types, func(c *schema.Combination) bool { return !slices.Equal(outcome(c), outcome(types[0])) })
	}
	return t.each(func(set []*schema.Combination) []*schema.Combination { return outcome(set[0]) })
}

// A tracker reads steps as JSDAI's parser does. Their names are as they were written.
type tracker struct{ *checker }

func (t tracker) document(document ir.Document) {
	switch d := document.(type) {
	case *ir.Query:
		for _, library := range d.Libraries {
			t.warn(library, "does not find a library that is inside a query")
		}
		for _, result := range d.Results {
			end := t.path(result.Path, initial(), true)
			for _, column := range result.Paths()[1:] {
				t.path(column, end.inside(), true)
			}
		}
	case *ir.Library:
		for _, entity := range d.Entities {
			start := t.path(entity.Type, initial(), true)
			for _, a := range entity.Attributes {
				t.path(a.Path, start, false)
			}
		}
	}
}

// path takes a union as the first step of a fresh list whatever is known, since no set of one is empty.
func (t tracker) path(path ir.Path, in tracking, isFresh bool) tracking {
	for i, step := range path {
		if isUnion(step) && !in.takesUnion() && (i > 0 || !isFresh) {
			t.warn(step, "crashes on <%s> once it has lost track of the types, as it does after <not> or a <type> that is no subtype",
				step.(*ir.Combine).Op)
		}
		in = t.step(step, in)
	}
	return in
}

func isUnion(step ir.Step) bool {
	combine, ok := step.(*ir.Combine)
	return ok && combine.Op.Moves()
}

func (t tracker) step(step ir.Step, in tracking) tracking {
	passes := func(alive int) bool { return alive > 0 }
	switch s := step.(type) {
	case *ir.Type:
		in = t.narrow(s, in)
	case *ir.Fwd:
		in = t.fwd(s, in)
	case *ir.Inv:
		in = t.inv(s, in)
	case *ir.Val:
		t.attribute(s.Attribute, in)
	case *ir.Not:
		passes = func(alive int) bool { return alive == 0 }
	case *ir.Combine:
		if s.Op == ir.And {
			passes = func(alive int) bool { return alive == len(s.Branches) }
		}
	case *ir.Call:
		return t.call(s, in)
	case *ir.Closure, *ir.Filter, *ir.In, *ir.Shared: // JSDAI does not read these
		return in
	}
	var ends []tracking
	for _, inner := range ir.Subpaths(step) {
		ends = append(ends, t.path(inner, in.inside(), true))
	}
	if isUnion(step) {
		return in.joining(ends, step.(*ir.Combine).Op)
	}
	if _, isVal := step.(*ir.Val); isVal {
		return in
	}
	return in.keeping(ends, passes)
}

func (t tracker) narrow(s *ir.Type, in tracking) tracking {
	named := t.schema.Combine(entitiesOf(t.schema, s)...)
	return in.each(func(set []*schema.Combination) []*schema.Combination {
		if slices.ContainsFunc(set, func(c *schema.Combination) bool {
			return c == nil || len(common(c.Leaves, named.Entities)) == len(c.Leaves)
		}) {
			return []*schema.Combination{named}
		}
		return nil
	})
}

func (t tracker) call(s *ir.Call, in tracking) tracking {
	if a := ir.AttributeOf(s.Step); a != nil && a.Entity.Text == "" && s.Library.Text != ir.MappingID {
		t.warn(s, "needs ent on a library's step")
	}
	if in.isLost() {
		t.warn(s, "refuses a library's step once it has lost track of the types, as it does after <not>")
		return in
	}
	in = tracking{opaque: true}
	for _, inner := range ir.Subpaths(s.Step) {
		t.path(inner, in, true)
	}
	return in
}

// attribute returns the one that JSDAI would read, or nil.
func (t tracker) attribute(written ir.Attribute, in tracking) *schema.Attribute {
	at := ir.At{Span: written.Name.Span}
	if written.Name.Text != written.Name.Key() {
		t.warn(at, "knows attributes only in lower case")
	}
	owners, named := in.types(), t.schema.Entity(written.Entity.Text)
	switch {
	case written.Formula != nil:
		return nil
	case in.opaque:
		owners = nil
	case named == nil && (in.unsure || in.isLost()):
		t.warn(at, "crashes without ent once it has lost track of the types, as it does after <not> or a <type> that is no subtype")
		return nil
	case in.unsure:
	case named != nil && slices.ContainsFunc(owners, func(c *schema.Combination) bool { return c == nil || !c.Is(named) }):
		t.warn(at, needsType, named.Name)
	case slices.Contains(owners, nil):
		t.warn(at, "needs a <type> before this")
		return nil
	}
	if named != nil {
		owners = []*schema.Combination{t.schema.Combine(named)}
	}
	var first *schema.Attribute
	for _, owner := range owners {
		switch a, err := owner.Attribute(written.Name); {
		case err != nil || first != nil && a.Original != first.Original:
			t.warn(at, "needs the name to mean one attribute, which every instance here has")
		case a.Kind != a.Original.Kind:
			t.warn(at, "finds a name that is redeclared as derived ambiguous; write ent=%q", a.Original.Entity.Key)
			fallthrough
		default:
			first = a
		}
	}
	return first
}

func (t tracker) fwd(s *ir.Fwd, in tracking) tracking {
	attribute := t.attribute(s.Attribute, in)
	var reached []*schema.Entity
	if attribute != nil {
		reached = typeinfo.Summarize(attribute.Type).Entities
	}
	if target := t.schema.Entity(s.Target.Text); target != nil {
		if slices.ContainsFunc(reached, func(e *schema.Entity) bool { return !e.IsA(target) }) {
			t.warn(ir.At{Span: s.Target.Span}, "does not filter by target; follow this with a <type>")
		}
		reached = []*schema.Entity{target}
	} else if attribute == nil && !in.isLost() {
		return tracking{opaque: true}
	}
	types := make([]*schema.Combination, len(reached))
	for i, e := range reached {
		types[i] = t.schema.Combine(e)
	}
	return in.becoming(types...)
}

func (t tracker) inv(s *ir.Inv, in tracking) tracking {
	user := t.schema.Entity(s.Entity.Text)
	if user == nil {
		return tracking{opaque: true}
	}
	in = in.becoming(t.schema.Combine(user))
	if a := t.attribute(s.Attribute, in); a != nil && a.Entity != user {
		t.warn(ir.At{Span: s.Entity.Span}, "gives every %s, not just each %s; follow this with a <type>", a.Entity.Name, user.Name)
	}
	return in
}

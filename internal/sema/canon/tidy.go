package canon

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// knowledge lists entities that all the current instances are certain to be.
// An attribute's declared type is not among them: files break their schemas.
type knowledge []*schema.Entity

func (k knowledge) implies(e *schema.Entity) bool {
	return slices.ContainsFunc(k, func(known *schema.Entity) bool { return known.IsA(e) })
}

// tidy puts each run of filters in order. When only the existence of an output
// matters, a last filter that moves is written as the rest of the path.
func (c *canonizer) tidy(flat ir.Path, known knowledge, existence bool) (ir.Path, knowledge) {
	var path ir.Path
	for {
		filters, rest := flat.Cut()
		var ordered ir.Path
		var reaches []ir.Path
		ordered, reaches, known = c.run(filters, known)
		switch {
		case len(reaches) == 0:
		case existence && len(rest) == 0 && len(reaches) == 1 && !slices.ContainsFunc(ordered, canFail) &&
			(len(path) == 0 || reaches[0].Distributes()):
			ordered = append(ordered, reaches[0]...)
		default:
			and := &ir.Combine{At: ir.At{Span: reaches[0][0].Pos()}, Op: ir.And, Branches: reaches}
			ordered = slices.Insert(ordered, beforeNegations(ordered), ir.Step(and))
		}
		if path = append(path, ordered...); len(rest) == 0 {
			return path, known
		}
		var move ir.Step
		move, known = c.move(rest[0], known)
		path, flat = append(path, move), rest[1:]
	}
}

func beforeNegations(ordered ir.Path) int {
	if at := slices.IndexFunc(ordered, func(step ir.Step) bool { return rank(step) >= negationRank }); at >= 0 {
		return at
	}
	return len(ordered)
}

// The order of filters. JSDAI loses track of types at a not, so that comes late.
// Expressions come last and in the order written: they can fail, and what
// comes before may be there to prevent that.
const (
	libraryTypeRank = 'a' + iota
	valueRank
	otherRank
	negationRank
	expressionRank
)

func rank(filter ir.Step) rune {
	if canFail(filter) {
		return expressionRank
	}
	switch s := filter.(type) {
	case *ir.Call:
		if isType(s.Step) {
			return libraryTypeRank
		}
	case *ir.Val:
		return valueRank
	case *ir.Not:
		return negationRank
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Combine, *ir.Closure, *ir.Filter, *ir.In, *ir.Shared:
	}
	return otherRank
}

// run orders filters. It returns apart the paths that must reach something.
func (c *canonizer) run(filters ir.Path, known knowledge) (ordered ir.Path, reaches []ir.Path, after knowledge) {
	ordered, after = c.types(filters, known)
	var others, fallible ir.Path
	for _, filter := range filters {
		if canFail(filter) {
			fallible = append(fallible, c.within(filter, after))
			continue
		}
		filter = c.within(filter, after)
		if and, ok := filter.(*ir.Combine); ok && and.Op == ir.And {
			reaches = append(reaches, and.Branches...)
		} else if !isType(filter) {
			others = append(others, filter)
		}
	}
	others = sortedSet(withoutImpliedVals(others), func(filter ir.Step) string { return string(rank(filter)) + text(filter) })
	return slices.Concat(ordered, others, fallible), sortedSet(reaches, ir.Path.String), after
}

// withoutImpliedVals drops each test that a value is set, if the value is compared too.
func withoutImpliedVals(filters ir.Path) ir.Path {
	compared := map[string]bool{}
	for _, filter := range filters {
		if val, ok := filter.(*ir.Val); ok && val.Test != nil {
			compared[text(&ir.Val{Attribute: val.Attribute, Select: val.Select})] = true
		}
	}
	return slices.DeleteFunc(filters, func(filter ir.Step) bool { return len(compared) > 0 && compared[text(filter)] })
}

// within tidies the paths that a filter holds.
func (c *canonizer) within(filter ir.Step, known knowledge) ir.Step {
	if s, ok := filter.(*ir.Not); ok {
		path, _ := c.tidy(s.Path, known, true)
		return &ir.Not{At: s.At, Path: path}
	}
	if s, ok := filter.(*ir.Combine); ok {
		return &ir.Combine{At: s.At, Op: s.Op, Branches: c.branches(s, known, true)}
	}
	return filter
}

// canFail reports whether a step holds an expression.
func canFail(step ir.Step) bool {
	for inner := range (ir.Path{step}).Walk() {
		if _, ok := inner.(*ir.Filter); ok {
			return true
		}
	}
	return false
}

// types returns the Type steps that neither the context nor another implies.
func (c *canonizer) types(filters ir.Path, known knowledge) (ir.Path, knowledge) {
	var steps ir.Path
	var loose knowledge
	known = slices.Clone(known)
	for _, filter := range filters {
		if t, ok := filter.(*ir.Type); ok && t.Exact {
			steps, known = append(steps, t), append(known, c.entities(t)...)
		} else if ok {
			loose = append(loose, c.entities(t)...)
		}
	}
	leaves := c.schema.Combine(loose...).Leaves
	for _, filter := range filters {
		if t, ok := filter.(*ir.Type); ok && !t.Exact {
			if e := c.entities(t)[0]; slices.Contains(leaves, e) && !known.implies(e) {
				steps, known = append(steps, t), append(known, e)
			}
		}
	}
	return sortedSet(steps, text), known
}

func (c *canonizer) branches(s *ir.Combine, known knowledge, existence bool) []ir.Path {
	return sortedSet(mapPaths(s.Branches, func(branch ir.Path) ir.Path {
		path, _ := c.tidy(branch, known, existence)
		return path
	}), ir.Path.String)
}

func (c *canonizer) move(step ir.Step, known knowledge) (ir.Step, knowledge) {
	switch s := step.(type) {
	case *ir.Inv:
		return s, knowledge{c.schema.Entity(s.Entity.Text)}
	case *ir.Closure:
		turn, after := c.tidy(s.Path, nil, false)
		return &ir.Closure{At: s.At, Path: turn}, after
	case *ir.Combine:
		return &ir.Combine{At: s.At, Op: s.Op, Branches: c.branches(s, known, false)}, nil
	case *ir.Type, *ir.Fwd, *ir.Val, *ir.Not, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
	}
	return step, nil
}

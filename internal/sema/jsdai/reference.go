package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An obstacle keeps JSDAI from following an attribute. Its text is a format, for the attribute.
type obstacle string

const (
	noObstacle   obstacle = ""
	isInverse    obstacle = "cannot follow the inverse attribute %s"
	isDerived    obstacle = "stops with an error wherever the derived %s is unset, and does not merge equal instances that it makes"
	isNested     obstacle = "finds nothing in an aggregate of aggregates, such as %s"
	hasGaps      obstacle = "stops with an error wherever a member of %s is unset"
	isOptional   obstacle = "stops with an error wherever the optional %s is unset"
	isNotStored  obstacle = "sees only stored references, and %s is not stored"
	isReferences obstacle = "refuses a val on %s, which holds only references; it cannot tell an empty aggregate from an unset one"
)

// obstacleTo returns what is wrong with a fwd or an inv, and the declaration that is to blame.
func obstacleTo(s *schema.Schema, step ir.Step, known facts) (obstacle, *schema.Attribute) {
	named := ir.AttributeOf(step)
	if _, isVal := step.(*ir.Val); named == nil || isVal {
		return noObstacle, nil
	}
	owner, attribute, err := typeinfo.Resolve(s, *named)
	if err != nil {
		return noObstacle, nil
	}
	if _, isInv := step.(*ir.Inv); isInv {
		if attribute.Kind != schema.Explicit {
			return isNotStored, attribute
		}
		return noObstacle, nil
	}
	if attribute.Kind == schema.Inverse {
		return isInverse, attribute
	}
	if !known.mayBe(owner) {
		return noObstacle, nil
	}
	known.entities = slices.Concat(known.entities, owner.Lineage())
	isSet := slices.Contains(known.set, attribute.Original)
	inForce := attribute
	for _, a := range append(redeclarations(s, attribute), attribute.Original) {
		if a.Kind == schema.Derived && !isSet && known.mayBe(a.Entity) {
			return isDerived, a
		}
		if !a.Optional && slices.Contains(known.entities, a.Entity) {
			inForce = a
		}
	}
	switch {
	case nestsReferences(attribute.Type):
		return isNested, attribute
	case mayHaveGaps(attribute.Type):
		return hasGaps, attribute
	case inForce.Optional && !isSet:
		return isOptional, attribute
	}
	return noObstacle, nil
}

// redeclarations returns those that the subtypes make of an attribute.
func redeclarations(s *schema.Schema, attribute *schema.Attribute) (all []*schema.Attribute) {
	if typeinfo.IsFormula(attribute) {
		return nil
	}
	for _, e := range attribute.Original.Entity.Descendants() {
		if e == attribute.Original.Entity || !e.Mentions(attribute.Original.Name.Text) {
			continue
		}
		if table, err := s.Combine(e).Attributes(); err == nil && table.InForce(attribute).Entity == e {
			all = append(all, table.InForce(attribute))
		}
	}
	return all
}

// isStored reports whether inv is the exact reverse of fwd through an attribute.
func isStored(s *schema.Schema, attribute *schema.Attribute) bool {
	return !slices.ContainsFunc(append(redeclarations(s, attribute), attribute.Original), func(a *schema.Attribute) bool {
		return a.Kind != schema.Explicit
	})
}

func nestsReferences(t *schema.Type) bool {
	return slices.ContainsFunc(typeinfo.Static{t}.Choices().Members().Choices(), func(member *schema.Type) bool {
		return member.Base().Kind.IsAggregate() && typeinfo.Summarize(member).HoldsInstances()
	})
}

func mayHaveGaps(t *schema.Type) bool {
	return slices.ContainsFunc(typeinfo.Static{t}.Choices(), func(choice *schema.Type) bool {
		return choice.Base().Kind == schema.Array && choice.Base().Optional
	})
}

// isSafe reports whether JSDAI follows every reference of a path as qtrans does.
func isSafe(s *schema.Schema, path ir.Path, known facts) bool {
	safe := true
	walk(s, path, known, func(step ir.Step, known facts) {
		found, _ := obstacleTo(s, step, known)
		safe = safe && found == noObstacle
	})
	return safe
}

// walk visits each step at any depth, with what is known before it.
func walk(s *schema.Schema, path ir.Path, known facts, visit func(ir.Step, facts)) {
	for _, step := range path {
		visit(step, known)
		after := known.after(s, step)
		switch step.(type) {
		case *ir.Type, *ir.Fwd, *ir.Inv:
			known = after
		case *ir.Closure:
			known = facts{}
		case *ir.Val, *ir.Combine, *ir.Not, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
		}
		for _, inner := range ir.Subpaths(step) {
			walk(s, inner, known, visit)
		}
		known = after
	}
}

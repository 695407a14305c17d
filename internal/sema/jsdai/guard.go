package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// maxSteps bounds a rewritten path, since branches repeat what comes before them.
const maxSteps = 5000

// guards keeps fwd from the instances at which JSDAI would stop.
//
// No step can ask one instance whether a reference is set. But a result starts from all instances, and
// inv leads from those to just the ones that have it. So a test is worked out from its far end, as a set, and
// intersected with the set at hand. There is no such way to the instances that lack a reference, nor inside a column.
func (s speller) guards(document ir.Document) ir.Document {
	if query, ok := document.(*ir.Query); ok && len(query.Domains) > 0 {
		return document
	}
	return withResults(document, func(r *ir.Result) *ir.Result {
		return r.WithPaths(s.guarded, func(column ir.Path) ir.Path { return column })
	})
}

// guarded takes and gives a path from all instances. It leaves a step as it is unless it can put all of it right.
func (s speller) guarded(path ir.Path) (done ir.Path) {
	var known facts
	for i, step := range path {
		if !isSafe(s.schema, ir.Path{step}, known) && isSafe(s.schema, done, facts{}) {
			if whole, ok := s.detour(done, path[:i], step, known); ok && size(whole) < maxSteps && isSafe(s.schema, whole, facts{}) {
				done, known = whole, facts{}.afterPath(s.schema, whole)
				continue
			}
		}
		done, known = append(slices.Clip(done), step), known.after(s.schema, step)
	}
	return done
}

// detour returns another way to what a step gives. done and written are two spellings of the path before it.
func (s speller) detour(done, written ir.Path, step ir.Step, known facts) (ir.Path, bool) {
	switch step := step.(type) {
	case *ir.Fwd:
		owners := &ir.Inv{At: step.At, Attribute: step.Attribute}
		switch found, _ := obstacleTo(s.schema, step, known); {
		case !s.isReversible(ir.Path{step}):
		case found == isOptional:
			return append(intersection(step.At, done, ir.Path{owners}), step), true
		case s.isReversible(written):
			return slices.Concat(ir.Path{owners}, written.Reversed()).Having(step.At), true
		}
	case *ir.Combine:
		return s.branches(done, step, known)
	case *ir.Not:
		if inside, ok := withoutNegation(step); ok {
			return s.branches(done, inside, known)
		}
	case *ir.Type, *ir.Inv, *ir.Val, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
	}
	return nil, false
}

func (s speller) branches(done ir.Path, step *ir.Combine, known facts) (ir.Path, bool) {
	if step.Op == ir.Meet || size(done)*len(step.Branches) > maxSteps {
		return nil, false
	}
	var sets []ir.Path
	for _, branch := range step.Branches {
		switch {
		case step.Op.Moves():
			sets = append(sets, s.guarded(slices.Concat(done, branch)))
		case step.Op == ir.And && isSafe(s.schema, branch, known):
			done = slices.Concat(done, branch.Having(step.At))
		case step.Op == ir.And:
			done = intersection(step.At, done, s.starts(step.At, branch))
		default:
			sets = append(sets, s.starts(step.At, branch))
		}
	}
	switch step.Op {
	case ir.And:
		return done, true
	case ir.Or:
		return intersection(step.At, done, ir.Path{&ir.Combine{At: step.At, Op: ir.Union, Branches: sets}}), true
	}
	return ir.Path{&ir.Combine{At: step.At, Op: step.Op, Branches: sets}}, true
}

// starts returns a path from all instances to those from which a test reaches something.
func (s speller) starts(at ir.At, test ir.Path) ir.Path {
	end := len(test)
	for end > 0 && isSafe(s.schema, test[end-1:], facts{}.afterPath(s.schema, test[:end-1])) {
		end--
	}
	if !s.isReversible(test[:end]) || !test[end:].Distributes() {
		return test.Having(at)
	}
	return s.guarded(slices.Concat(test[end:].Having(at), test[:end].Reversed()))
}

// withoutNegation applies De Morgan's laws, if that cancels a negation inside.
func withoutNegation(not *ir.Not) (*ir.Combine, bool) {
	op, terms, cancels := ir.Or, []ir.Path{}, false
	filters, rest := not.Path.Cut()
	for _, filter := range slices.Concat(filters, rest.Having(not.At)) {
		terms = append(terms, ir.Path{filter})
	}
	if len(terms) == 1 {
		if or, ok := terms[0][0].(*ir.Combine); ok && or.Op == ir.Or {
			op, terms = ir.And, slices.Clone(or.Branches)
		}
	}
	for i, term := range terms {
		terms[i] = ir.Path{&ir.Not{At: not.At, Path: term}}
		if len(term) != 1 {
			continue
		}
		if inner, ok := term[0].(*ir.Not); ok {
			terms[i], cancels = inner.Path, true
		}
	}
	return &ir.Combine{At: not.At, Op: op, Branches: terms}, cancels
}

// isReversible reports whether Reversed gives the exact reverse of a path.
func (s speller) isReversible(path ir.Path) bool {
	return path.Distributes() && !slices.ContainsFunc(path, func(step ir.Step) bool {
		if !(ir.Path{step}).Moves() {
			return false
		}
		if union, ok := step.(*ir.Combine); ok {
			return union.Op != ir.Union || slices.ContainsFunc(union.Branches, func(branch ir.Path) bool { return !s.isReversible(branch) })
		}
		named := ir.AttributeOf(step)
		if named == nil {
			return true
		}
		_, attribute, err := typeinfo.Resolve(s.schema, *named)
		return err != nil || !isStored(s.schema, attribute)
	})
}

// intersection takes two paths from all instances.
func intersection(at ir.At, a, b ir.Path) ir.Path {
	if !a.Moves() {
		return slices.Concat(b, a)
	}
	return ir.Path{&ir.Combine{At: at, Op: ir.Intersect, Branches: []ir.Path{a, b}}}
}

func size(path ir.Path) (steps int) {
	for range path.Walk() {
		steps++
	}
	return steps
}

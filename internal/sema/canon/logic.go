package canon

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

func has(at ir.At, path ir.Path) *ir.Combine {
	return &ir.Combine{At: at, Op: ir.And, Branches: []ir.Path{path}}
}

func text(step ir.Step) string { return ir.Path{step}.String() }

// asFilters returns the filters that keep just the instances from which a flat
// path reaches something. Each further move nests one level deeper, so the
// order in which the conditions were written leaves no trace.
func asFilters(path ir.Path) ir.Path {
	if at := slices.IndexFunc(path, passesNothing); at >= 0 {
		return path[at : at+1 : at+1]
	}
	filters, rest := path.Cut()
	if len(rest) == 0 {
		return filters
	}
	if union, ok := rest[0].(*ir.Combine); ok && union.Op == ir.Union && len(rest) == 1 {
		return append(filters, disjunction(union.At, mapPaths(union.Branches, asFilters))...)
	}
	if meet, ok := rest[0].(*ir.Combine); ok && meet.Op == ir.Meet {
		// A test starts from one instance, so here the two are the same.
		rest = slices.Concat(ir.Path{&ir.Combine{At: meet.At, Op: ir.Intersect, Branches: meet.Branches}}, rest[1:])
	}
	// Up to its last intersection, the path must see all that one instance reaches.
	last := 0
	for i, step := range rest {
		if !(ir.Path{step}).Distributes() {
			last = i
		}
	}
	return append(filters, has(ir.At{Span: rest[0].Pos()}, slices.Concat(rest[:last+1], asFilters(rest[last+1:]))))
}

func negation(at ir.At, filters ir.Path) ir.Path {
	if isNothing(filters) {
		return nil
	}
	if len(filters) == 1 {
		if not, ok := filters[0].(*ir.Not); ok {
			return not.Path
		}
	}
	return ir.Path{&ir.Not{At: at, Path: filters}}
}

// isNothing reports whether a flat path holds the filter that nothing passes.
func isNothing(path ir.Path) bool { return slices.ContainsFunc(path, passesNothing) }

func passesNothing(step ir.Step) bool {
	not, ok := step.(*ir.Not)
	return ok && len(not.Path) == 0
}

// spliced replaces each branch that is itself the same operation by its branches.
func spliced(op ir.SetOp, branches []ir.Path) []ir.Path {
	var all []ir.Path
	for _, branch := range branches {
		if len(branch) == 1 {
			if inner, ok := branch[0].(*ir.Combine); ok && inner.Op == op {
				all = append(all, inner.Branches...)
				continue
			}
		}
		all = append(all, branch)
	}
	return all
}

// factor takes out the filters that all branches start with.
func factor(branches []ir.Path) (common ir.Path, remaining []ir.Path) {
	counts := map[string]int{}
	for i, branch := range branches {
		filters, _ := branch.Cut()
		for _, filter := range filters {
			if key := text(filter); counts[key] == i {
				counts[key]++
			}
		}
	}
	isCommon := func(filter ir.Step) bool { return counts[text(filter)] == len(branches) && !canFail(filter) }
	filters, _ := branches[0].Cut()
	common = slices.DeleteFunc(slices.Clone(filters), func(filter ir.Step) bool { return !isCommon(filter) })
	return common, mapPaths(branches, func(branch ir.Path) ir.Path {
		filters, rest := branch.Cut()
		return append(slices.DeleteFunc(slices.Clone(filters), isCommon), rest...)
	})
}

// merge returns the union or intersection of flat branches, some of which move.
func merge(at ir.At, op ir.SetOp, branches []ir.Path) ir.Path {
	if branches = spliced(op, branches); len(branches) == 1 {
		return branches[0]
	}
	common, branches := factor(branches)
	return append(common, &ir.Combine{At: at, Op: op, Branches: branches})
}

// disjunction returns the filters that keep what any list of filters keeps.
func disjunction(at ir.At, branches []ir.Path) ir.Path {
	if branches = slices.DeleteFunc(spliced(ir.Or, branches), isNothing); len(branches) == 0 {
		return negation(at, nil)
	}
	common, branches := factor(branches)
	if slices.ContainsFunc(branches, func(branch ir.Path) bool { return len(branch) == 0 }) {
		return common
	}
	if branches = mergeValues(spliced(ir.Or, branches)); len(branches) == 1 {
		return append(common, branches[0]...)
	}
	return append(common, &ir.Combine{At: at, Op: ir.Or, Branches: branches})
}

// mergeValues joins the branches that each only test the same value.
func mergeValues(branches []ir.Path) []ir.Path {
	var merged []ir.Path
	seen, terms := map[string]*ir.Val{}, map[*ir.Val][]ir.Condition{}
	for _, branch := range branches {
		types := 0
		for types < len(branch) && isType(branch[types]) {
			types++
		}
		last, ok := branch[len(branch)-1].(*ir.Val)
		if !ok || types != len(branch)-1 || last.Test == nil {
			merged = append(merged, branch)
			continue
		}
		val := *last
		val.Test = nil
		subject := slices.Concat(branch[:types], ir.Path{&val})
		if earlier := seen[subject.String()]; earlier != nil {
			terms[earlier] = append(terms[earlier], last.Test)
			continue
		}
		seen[subject.String()], merged = &val, append(merged, subject)
		val.Test = last.Test
	}
	for val, further := range terms {
		val.Test = junction(val.At, ir.Or, append(further, val.Test))
	}
	return merged
}

func isType(step ir.Step) bool {
	_, ok := step.(*ir.Type)
	return ok
}

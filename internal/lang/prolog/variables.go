package prolog

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
)

// variables returns the first mention of each variable that has a name. With positive set, it passes over negations.
func variables(positive bool, terms ...*term) (found []*term) {
	seen := map[string]bool{"_": true}
	for _, t := range terms {
		t.walk(func(inner *term) bool {
			if inner.kind == variableTerm && !seen[inner.name] {
				seen[inner.name], found = true, append(found, inner)
			}
			return !positive || !inner.isNegation() && !inner.is("forall", 2)
		})
	}
	return found
}

func hasVariable(variables []*term, name string) bool {
	return slices.ContainsFunc(variables, func(v *term) bool { return v.name == name })
}

// singletons warns of each variable that stands only once in a clause, and so matches anything.
func singletons(clause *term) (warnings diag.List) {
	counts := map[string]int{}
	clause.walk(func(t *term) bool {
		if t.kind == variableTerm {
			counts[t.name]++
		}
		return true
	})
	for _, v := range variables(false, clause) {
		if counts[v.name] != 1 || v.name[0] == '_' {
			continue
		}
		warning := guess.Words(guess.Words(diag.Warningf(v.at, diag.Unused, "%s stands only here, so it matches anything", v.name).
			WithHint("write _ if that is meant, or put a name in quotes"), v.name, "_", v.at), v.name, "'"+v.name+"'", v.at)
		if apart, other := unlinked(clause, v); apart != nil {
			warning = guess.Words(diag.Warningf(v.at, diag.StrayVariable,
				"%s stands only here, so nothing links %s to %s, and each goes with every one", v.name, other.name, apart.name).
				WithHint("did you mean "+apart.name+"?"), v.name, apart.name, v.at)
		}
		warnings.Add(warning)
	}
	return warnings
}

// unlinked returns an argument of the head to which no goals link a variable, and one to which they do.
func unlinked(clause, v *term) (apart, linked *term) {
	if !clause.is(":-", 2) {
		return nil, nil
	}
	group := []*term{v}
	for before := 0; len(group) > before; {
		before = len(group)
		for _, goal := range clause.args[1].flattened(",") {
			if own := variables(false, goal); slices.ContainsFunc(own, func(other *term) bool { return hasVariable(group, other.name) }) {
				group = variables(false, append(group, own...)...)
			}
		}
	}
	for _, argument := range slices.Backward(variables(false, clause.args[0])) {
		if argument == v {
			return nil, nil
		} else if hasVariable(group, argument.name) {
			linked = argument
		} else {
			apart = argument
		}
	}
	if linked == nil {
		return nil, nil
	}
	return apart, linked
}

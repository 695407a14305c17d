package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// LintNames returns the warnings that need no schema: results that share a name,
// and variables and entries of a query's own libraries that nothing uses.
func LintNames(document ir.Document) (warnings diag.List) {
	paths := ir.PathsOf(document)
	if q, ok := document.(*ir.Query); ok {
		seen, users := map[string]bool{}, []ir.Document{q}
		for _, result := range q.Results {
			if seen[result.Name] && result.Name != "" {
				warnings.Add(diag.Warningf(result.Span, diag.Duplicate, "an earlier result is also named %q", result.Name))
			}
			seen[result.Name] = true
			warnings.Add(unusedVariables(result.Expr)...)
		}
		for _, library := range q.Libraries {
			users, paths = append(users, library), append(paths, ir.PathsOf(library)...)
		}
		for _, library := range q.Libraries {
			warnings.Add(UnusedEntries(library, users)...)
		}
	}
	for step := range slices.Concat(paths...).Walk() {
		if filter, ok := step.(*ir.Filter); ok {
			warnings.Add(unusedVariables(filter.Test)...)
		}
	}
	return warnings
}

func unusedVariables(expr ir.Expr) (warnings diag.List) {
	if query, ok := expr.(*ir.Select); ok && !ir.Mentions(query.Test, query.Var.Key()) {
		if _, isLiteral := query.Test.(*ir.Literal); !isLiteral {
			warnings.Add(diag.Warningf(query.Var.Span, diag.Unused, "the test does not use %s, so it is the same for every member", query.Var.Text))
		}
	}
	for _, operand := range ir.Operands(expr) {
		warnings.Add(unusedVariables(operand)...)
	}
	return warnings
}

// Calls returns the steps, as written, with which documents use a library.
func Calls(library *ir.Library, users []ir.Document) (steps ir.Path) {
	var visit func(ir.Path)
	visit = func(path ir.Path) {
		for step := range path.Walk() {
			if call, ok := step.(*ir.Call); ok {
				if visit(slices.Concat(ir.Subpaths(call.Step)...)); call.Library.Key() == library.ID.Key() {
					steps = append(steps, call.Step)
				}
			}
		}
	}
	for _, user := range users {
		visit(slices.Concat(ir.PathsOf(user)...))
	}
	return steps
}

// UnusedEntries warns of each entity and attribute of a library that none of the documents names.
func UnusedEntries(library *ir.Library, users []ir.Document) (warnings diag.List) {
	type use struct{ entity, attribute string }
	used := map[use]bool{}
	for _, step := range Calls(library, users) {
		if t, ok := step.(*ir.Type); ok {
			for _, name := range t.Entities {
				used[use{entity: name.Key()}] = true
			}
			continue
		}
		if fwd, ok := step.(*ir.Fwd); ok {
			used[use{entity: fwd.Target.Key()}] = true
		}
		a := ir.AttributeOf(step)
		used[use{a.Entity.Key(), a.Name.Key()}] = true
	}
	for _, entity := range library.Entities {
		var unused diag.List
		for _, a := range entity.Attributes {
			if !used[use{entity.Name.Key(), a.Name.Key()}] && !used[use{attribute: a.Name.Key()}] {
				unused = append(unused, diag.Warningf(a.Name.Span, diag.Unused, "nothing uses %s.%s", entity.Name.Text, a.Name.Text))
			}
		}
		if len(unused) == len(entity.Attributes) && !used[use{entity: entity.Name.Key()}] {
			unused = diag.List{diag.Warningf(entity.Name.Span, diag.Unused, "nothing uses %s", entity.Name.Text)}
		}
		warnings = append(warnings, unused...)
	}
	return warnings
}

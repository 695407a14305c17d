package compile

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// AsPaths returns the paths for a checked module: results for its goals or, if it has none, a library of its predicates.
func AsPaths(p syntax.Module, checked *ir.Query, dictionary *schema.Schema) (ir.Document, diag.List) {
	tracer := logic.Tracer{Schema: dictionary}
	if library, ok := p.Outline().(*ir.Library); ok {
		return library, tracer.Define(library, checked.Results)
	}
	q := *checked
	q.Results = nil
	var faults diag.List
	for _, result := range checked.Results {
		traced, err := tracer.Result(result)
		q.Results, faults = append(q.Results, traced), append(faults, diag.From(err)...)
	}
	return &q, faults
}

// calledModules returns, as libraries of paths, the modules that a document names as such.
func (b Binder) calledModules(document ir.Document, names syntax.Env, env check.Environment) (libraries []*ir.Library, faults diag.List) {
	users := []ir.Document{document}
	for _, library := range b.libraries {
		users = append(users, library)
	}
	for _, p := range b.Modules {
		if len(check.Calls(p.Outline().(*ir.Library), users)) == 0 {
			continue
		}
		written := p.Resolve(names)
		if faults.Add(written.Faults...); faults.Err() != nil {
			break
		}
		checked, _, found := check.Query(written.Document.(*ir.Query), env, check.Layout{})
		if faults.Add(found...); checked != nil {
			library, _ := AsPaths(p, checked, b.Schema)
			libraries = append(libraries, library.(*ir.Library))
		}
	}
	return libraries, faults
}

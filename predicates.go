package qtrans

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/prolog"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// addProgram replaces an earlier one from the same file.
func (s *Session) addProgram(p *prolog.Program) error {
	library, err := p.AsLibrary()
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.programs = append(slices.DeleteFunc(s.programs, func(other *prolog.Program) bool { return other.Span.Source.Name() == p.Span.Source.Name() }), library)
	return nil
}

// asPaths returns the paths for a checked Prolog text: results for its goals or, if it has none, a library of its predicates.
func asPaths(p *prolog.Program, checked *ir.Query, dictionary *schema.Schema) (ir.Document, diag.List) {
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

// calledPrograms returns, as libraries of paths, the Prolog files that a document names as such.
func (b binder) calledPrograms(document ir.Document) (libraries []*ir.Library, faults diag.List) {
	users := []ir.Document{document}
	for _, library := range b.libraries {
		users = append(users, library)
	}
	for _, p := range b.programs {
		if len(check.Calls(p.Outline().(*ir.Library), users)) == 0 {
			continue
		}
		written, found := p.Query(b.programs)
		if faults.Add(found...); faults.Err() != nil {
			break
		}
		checked, found := check.Query(written, check.Environment{Schema: b.Schema}, nil)
		if faults.Add(found...); checked != nil {
			library, _ := asPaths(p, checked, b.Schema)
			libraries = append(libraries, library.(*ir.Library))
		}
	}
	return libraries, faults
}

package compile

import (
	"context"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/schema"
)

// A schemaLinter binds every declaration of the schemas and rule files that are linted, once, in the largest schema that includes it.
type schemaLinter struct {
	Vocabulary
	tables Vocabulary
	drafts *catalog.Drafts
	// unbound are the declarations that are still to be bound.
	unbound map[*schema.Declaration]bool
	found   diag.List
}

// draftsOf returns the modules among the files that can serve queries. An ARM describes views, not data.
func (l Linter) draftsOf(units []*syntax.Unit) (modules []*schema.Module) {
	for _, unit := range units {
		if text, ok := unit.Text.(syntax.Schemas); ok && !l.withTables.hasARMFrom(unit.Source.Name()) {
			modules = append(modules, text.Modules()...)
		}
	}
	return modules
}

// lintSchemas returns the diagnostics of the schemas and rule files, by file.
func (l Linter) lintSchemas(ctx context.Context, units []*syntax.Unit) map[string]diag.List {
	s := schemaLinter{Vocabulary: l.Vocabulary, tables: l.withTables, unbound: map[*schema.Declaration]bool{}}
	var modules []*schema.Module
	for _, unit := range units {
		if text, ok := unit.Text.(syntax.Schemas); ok {
			modules = append(modules, text.Modules()...)
		}
	}
	for _, m := range modules {
		for i := range m.Declarations {
			s.unbound[&m.Declarations[i]] = true
		}
	}
	if s.drafts = l.drafts; len(modules) > len(l.draftsOf(units)) {
		s.drafts = l.Schemas.With(modules)
	}
	for _, m := range slices.Concat(s.drafts.Tops(), modules) {
		if ctx.Err() == nil && (len(m.Declarations) == 0 || s.hasUnbound(m)) {
			s.module(ctx, m)
		}
	}
	for _, unit := range units {
		if text, ok := unit.Text.(syntax.Schemas); ok {
			s.found = append(s.found, text.Found()...)
		}
	}
	byFile := map[string]diag.List{}
	for _, fault := range s.found {
		byFile[fault.File] = append(byFile[fault.File], fault)
	}
	return byFile
}

func (s *schemaLinter) hasUnbound(m *schema.Module) bool {
	for i := range m.Declarations {
		if s.unbound[&m.Declarations[i]] {
			return true
		}
	}
	return false
}

func (s *schemaLinter) module(ctx context.Context, m *schema.Module) {
	var host *schema.Schema
	var err error
	if m.OnlyAdds() {
		if host, err = s.drafts.ForRules(m); host != nil {
			draft := s.drafts.Link(host.Modules()[0], host, false)
			s.bind(ctx, draft)
		}
		if !s.hasUnbound(m) {
			return
		}
	}
	// A schema of functions may need nothing more.
	if m.OnlyAdds() && len(m.Imports) == 0 && (m.Name.Text == "" || hasRules(m)) {
		if err == nil {
			err = diag.Errorf(m.Name.Span, diag.MissingSchema, "the rules are for another schema than %s", host.Name)
		}
		s.parseOnly(ctx, m, diag.From(err)[0])
		return
	}
	draft := s.drafts.Link(m, host, true)
	if s.bind(ctx, draft); draft.Schema == nil {
		s.parseOnly(ctx, m, draft.Faults[len(draft.Faults)-1])
	}
}

func hasRules(m *schema.Module) bool {
	return slices.ContainsFunc(m.Declarations, func(d schema.Declaration) bool { return d.Kind == schema.RuleDeclaration })
}

func (s *schemaLinter) bind(ctx context.Context, draft catalog.Draft) {
	if draft.Schema == nil {
		// An import that is only absent gets a note. One that is nearly the name of a schema here is a slip.
		s.found = append(s.found, slices.DeleteFunc(slices.Clone(draft.Faults), func(d diag.Diagnostic) bool {
			return d.Code == diag.MissingSchema && !strings.HasPrefix(d.Hint, "did you mean")
		})...)
		return
	}
	machine, found := eval.NewCompiler(draft.Schema), slices.Clone(draft.Faults)
	machine.Views = s.Views(draft.Schema, nil)
	var orphans []string
	for _, object := range draft.Objects {
		if e, ok := object.(*schema.Entity); ok && isOrphan(e) {
			orphans = append(orphans, e.Name)
		}
	}
	for _, object := range draft.Objects {
		if d := object.Declaration(); s.unbound[d.Source] && ctx.Err() == nil {
			delete(s.unbound, d.Source)
			_, err := schema.Needs(object)
			found = append(append(found, diag.From(err)...), machine.Bind(object)...)
		}
	}
	for i, fault := range slices.Concat(found, draft.Warnings()) {
		if i >= len(draft.Faults) && IsUnknownName(fault) && followsFromOrphan(fault, orphans, draft.Schema) {
			continue
		}
		if draft.Partial != nil && IsUnknownName(fault) {
			if fault = explainByDictionary(fault, draft.Schema); fault.Code == diag.PartialSchema {
				fault.Severity = diag.Note
			}
		}
		s.found = append(s.found, fault)
	}
}

// isOrphan reports whether an entity has lost a supertype, at any height, to an error.
func isOrphan(e *schema.Entity) bool {
	return slices.ContainsFunc(e.Lineage(), func(e *schema.Entity) bool { return len(e.Supertypes) < len(e.Source.Bases) })
}

// followsFromOrphan reports whether a name may be unknown only because it would be inherited from a lost supertype.
func followsFromOrphan(fault diag.Diagnostic, orphans []string, s *schema.Schema) bool {
	return slices.ContainsFunc(orphans, func(name string) bool {
		if fault.Code == diag.UnknownAttribute && strings.HasPrefix(fault.Message, name+" ") {
			return true
		}
		at := s.Entity(name).Source.Span
		first, _ := at.Position()
		last, _ := at.Source.Span(at.End, at.End).Position()
		return fault.Code != diag.UnknownType && fault.File == at.Source.Name() && first <= fault.Line && fault.Line <= last
	})
}

// parseOnly finds the faults of a module that need no names, and notes why no more is done.
func (s *schemaLinter) parseOnly(ctx context.Context, m *schema.Module, why diag.Diagnostic) {
	for i := range m.Declarations {
		if d := &m.Declarations[i]; s.unbound[d] && ctx.Err() == nil {
			delete(s.unbound, d)
			s.found = append(s.found, parseDeclaration(m.Parser, d)...)
		}
	}
	// The ARM of a table finds its imports with the table.
	if file := m.Name.Span.Source.Name(); !s.tables.hasARMFrom(file) {
		s.found = append(s.found, skipped(file, why))
	}
}

func parseDeclaration(parser schema.Parser, d *schema.Declaration) diag.List {
	var err, inRules error
	switch d.Kind {
	case schema.EntityDeclaration:
		_, err = parser.Entity(d)
	case schema.TypeDeclaration:
		_, err = parser.Type(d)
	case schema.ConstantDeclaration:
		_, err = parser.Constant(d)
	case schema.ConstraintDeclaration:
		_, err = parser.Constraint(d)
	default:
		_, err = parser.Algorithm(d)
	}
	if d.RulesAt > 0 {
		_, inRules = parser.Rules(d)
	}
	return slices.Concat(diag.From(err), diag.From(inRules))
}

package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// Table binds some definitions of the mapping, as a library of their own.
// One that fails is left out, with a warning that gives the reason.
func Table(id ir.Name, env Environment, entities []*ir.LibraryEntity) (*ir.Library, diag.List) {
	env = env.withViews()
	mapping := named(env.Libraries, ir.MappingID, libraryID)[0]
	bound := &ir.Library{At: ir.At{Span: id.Span}, ID: id, Scope: ir.TransactionScope}
	var notes diag.List
	// Each has a checker of its own, so that it hears of the faults in all that it uses.
	try := func(title string, bind func(*checker) (walk, error)) (ir.Path, bool) {
		c := newChecker(env)
		w, _ := bind(c)
		first := slices.IndexFunc(c.faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })
		if first < 0 {
			notes.Add(c.faults...)
			return w.path, true
		}
		note := c.faults[first]
		if env.Lint && note.Code != diag.Untranslated {
			notes.Add(c.faults...)
			return nil, false
		}
		note.Severity, note.Code, note.Message = diag.Warning, diag.Untranslated, title+" is left out: "+note.Message
		notes.Add(note)
		return nil, false
	}
	for _, entity := range entities {
		e := &ir.LibraryEntity{At: entity.At, Name: entity.Name}
		var kept bool
		if e.Type, kept = try(entity.Name.Text, func(c *checker) (walk, error) { return c.typeDefinition(mapping, entity, entity.Span) }); kept {
			bound.Entities = append(bound.Entities, e)
		}
		for _, attribute := range entity.Attributes {
			title, a := entity.Name.Text+"."+attribute.Name.Text, *attribute
			if len(a.Label) > 0 {
				title += " to " + a.Label[0].Text
			}
			var ok bool
			switch {
			case !kept && !env.Lint:
				notes.Add(diag.Warningf(a.Span, diag.Untranslated, "%s is left out: its entity is", entity.Name.Text+"."+a.Name.Text))
			default:
				if a.Path, ok = try(title, func(c *checker) (walk, error) { return c.declared(mapping, entity, attribute) }); ok {
					e.Attributes = append(e.Attributes, &a)
				}
			}
		}
	}
	return bound, notes
}

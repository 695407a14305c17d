package logic

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// Define adds each result's predicate to a library: one of one argument as an entity, and one of two as an attribute
// of the entity that it starts from. It warns of those that it leaves out.
func (t Tracer) Define(library *ir.Library, results []*ir.Result) (warnings diag.List) {
	for _, r := range results {
		p := r.Goal.Predicates[0]
		path, err := t.Path(r.Goal)
		if err != nil {
			warning := diag.From(err)[0]
			warning.Severity, warning.Code = diag.Warning, diag.Untranslated
			warning.Message, warning.Hint = p.Name.Text+" is left out: "+warning.Message, ""
			warnings.Add(warning)
			continue
		}
		entity := &ir.LibraryEntity{At: r.At, Name: p.Name, Type: path}
		if p.Arity == 2 {
			entity.Type = path.Having(r.At)
			if first := firstType(path); first != nil {
				entity.Name, entity.Type = first.Entities[0], ir.Path{first}
			}
		}
		at := slices.IndexFunc(library.Entities, func(e *ir.LibraryEntity) bool { return e.Name.Key() == entity.Name.Key() })
		switch {
		case at < 0:
			at, library.Entities = len(library.Entities), append(library.Entities, entity)
		case library.Entities[at].Type.String() != entity.Type.String():
			warnings.Add(diag.Warningf(p.Name.Span, diag.Untranslated,
				"%s is left out: the library already has another %s", p.Name.Text, entity.Name.Text))
			continue
		}
		if p.Arity == 2 {
			attribute := &ir.LibraryAttribute{At: r.At, Name: p.Name, Value: path.Yields(), Path: path}
			library.Entities[at].Attributes = append(library.Entities[at].Attributes, attribute)
		}
	}
	return warnings
}

// firstType returns the test of type with which every way through a path starts, or nil.
func firstType(path ir.Path) *ir.Type {
	if len(path) == 0 {
		return nil
	}
	switch s := path[0].(type) {
	case *ir.Type:
		return s
	case *ir.Closure:
		return firstType(s.Path)
	case *ir.Combine:
		first := firstType(s.Branches[0])
		if first != nil && !slices.ContainsFunc(s.Branches, func(branch ir.Path) bool {
			return firstType(branch) == nil || firstType(branch).Entities[0].Text != first.Entities[0].Text
		}) {
			return first
		}
	case *ir.Fwd, *ir.Inv, *ir.Val, *ir.Not, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
	}
	return nil
}

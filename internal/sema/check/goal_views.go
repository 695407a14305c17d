package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A viewClause is a copy of a clause in which the atoms that name views have their paths.
type viewClause struct {
	*checker
	*ir.Clause
	// views holds the view of each atom's instance or value, once the atom has been looked at.
	views map[*ir.Atom]*ir.LibraryEntity
	// given is what the caller knows of the first variables.
	given []view.Subject
}

func (c *checker) viewsIn(written *ir.Clause, given []view.Subject) viewClause {
	v := viewClause{c, &ir.Clause{At: written.At, Variables: written.Variables}, map[*ir.Atom]*ir.LibraryEntity{}, given}
	for _, atom := range written.Body {
		own := *atom
		v.Body = append(v.Body, &own)
	}
	for _, atom := range v.Body {
		if atom.Kind == ir.IsOf && atom.Args[1].Kind == ir.WordTerm {
			v.isOf(atom)
		}
	}
	for _, atom := range v.Body {
		v.has(atom)
	}
	for _, atom := range v.Body {
		if atom.Callee != nil && atom.Callee.Inner && c.passed[atom.Callee] == nil {
			for _, arg := range atom.Args {
				c.passed[atom.Callee] = append(c.passed[atom.Callee], v.subject(arg))
			}
		}
	}
	return v
}

func (v viewClause) subject(t ir.Term) view.Subject {
	on := view.Subject{View: v.of(t)}
	on.Types = logic.TypeOf(v.Schema, v.Body, t)
	if t.IsVariable() && t.Variable < len(v.given) {
		if on.View = cmp.Or(on.View, v.given[t.Variable].View); !on.Types.Known() {
			on.Types = v.given[t.Variable].Types
		}
	}
	return on
}

func (v viewClause) bind(atom *ir.Atom, bound view.Bound) {
	if v.report(bound.Faults); bound.Faults.Err() == nil {
		atom.Path, atom.Types, v.views[atom] = bound.Path, bound.Types, bound.View
	}
}

func (v viewClause) isOf(atom *ir.Atom) {
	entity := v.Views.Entity(atom.Args[1].Name())
	if entity == nil {
		return
	}
	// The view's entity is stated too, which is what the solver and the other names go by.
	if v.bind(atom, binder{v.Environment}.Test(entity, atom.Args[1].At)); len(atom.Types) == 1 {
		name := ir.Term{At: atom.Args[1].At, Kind: ir.WordTerm, Text: atom.Types[0].Text}
		v.Body = append(v.Body, &ir.Atom{At: atom.At, Kind: ir.IsOf, Args: []ir.Term{atom.Args[0], name}})
	}
}

// of returns the view that the clause says a term is: outright, or else as an attribute's value.
func (v viewClause) of(t ir.Term) *ir.LibraryEntity {
	for _, atom := range v.Body {
		if atom.Kind == ir.IsOf && logic.IsSame(atom.Args[0], t) && v.views[atom] != nil {
			return v.views[atom]
		}
	}
	for _, atom := range v.Body {
		if atom.Kind == ir.Has && logic.IsSame(atom.Args[2], t) {
			if v.has(atom); v.views[atom] != nil {
				return v.views[atom]
			}
		}
	}
	return nil
}

func (v viewClause) has(atom *ir.Atom) {
	if _, begun := v.views[atom]; begun || atom.Kind != ir.Has || atom.Args[1].Kind != ir.WordTerm {
		return
	}
	v.views[atom] = nil
	owner, link := atom.Args[0], view.Link{Name: atom.Args[1].Name()}
	for _, arg := range atom.Args[1].Members {
		link.Args = append(link.Args, ir.Argument{Name: arg.Name()})
	}
	on := v.subject(owner)
	// 'Pset_X.Y' names the view too.
	if entity, name, isDotted := strings.Cut(link.Text, "."); isDotted && view.IsOpen(v.Views.Entity(ir.Name{Text: entity, Span: link.Span})) {
		on.View, on.Named, link.Text = v.Views.Entity(ir.Name{Text: entity, Span: link.Span}), true, name
	}
	switch meaning := v.Views.Resolve(on, link.Name, link.Args != nil); {
	case meaning == nil && link.Args != nil:
		v.report(v.Views.Hint(view.NoArguments(link.Name), on, link.Name))
	case meaning == nil:
	case meaning.Group != nil:
		v.report(diag.Errorf(link.Span, diag.UnknownAttribute, "%s is a view, not an attribute", link.Text).
			WithHint("write '" + link.Text + ".NAME'"))
	default:
		v.bind(atom, binder{v.Environment}.Attribute(on, meaning, link))
		if slices.ContainsFunc(v.Body, func(a *ir.Atom) bool { return a.Kind == ir.Member && logic.IsSame(a.Args[1], atom.Args[2]) }) {
			v.warn(atom.Args[2].Span, diag.NeverMatches, "%s gives each of its values by itself, so they have no members", link.Text)
		}
	}
}

package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// view returns the one that a term stands for, if any. In a table, a plain name is a view's only if the
// schema lacks it and it has the view's capitals, so that a misspelt entity stays an error.
func (b *binder) view(t *term) *ir.LibraryEntity {
	if t.template.Text != "" {
		if !t.isMappingOf() {
			return nil
		}
		return b.views.Mapped(t.head.Name)
	}
	if b.inTable && (t.head.Text == t.head.Key() || b.schema.Root.Lookup(t.head.Text) != nil) {
		return nil
	}
	e := b.views.Entity(t.head.Name)
	if b.inTable && e != nil && e.Name.Text != t.head.Text {
		return nil
	}
	return e
}

func (t *term) isMappingOf() bool {
	return t.head.Text != "" && slices.Contains([]string{"mapping_of", "subtype", "supertype"}, t.template.Key())
}

// factsOf returns what a view's instances are.
func (b *binder) factsOf(e *ir.LibraryEntity) typeFacts {
	if p := b.populationOf(e); p != nil {
		return p.typeFacts
	}
	return among(b.views.Types(e).Leaves()...)
}

// populationOf returns nil unless a view is the tables'. In an entity's own path a view stands
// for its own mapping, without its subtypes, since the entity may be one of them.
func (b *binder) populationOf(e *ir.LibraryEntity) *population {
	switch named := b.mapping.elementOf(e); {
	case named == nil:
		return nil
	case b.defining != nil && named.isMapped():
		return b.mapping.ownPopulation(named)
	default:
		return b.mapping.population(named)
	}
}

// testFor returns the steps that keep a view's instances.
func (b *binder) testFor(e *ir.LibraryEntity, test *ir.Type) ir.Path {
	p, call := b.populationOf(e), ir.Path{b.views.Call(e, test, nil)}
	if p == nil || b.defining == nil {
		return call
	}
	err := p.err()
	if !p.isDone {
		err = circular(test.Entities[0])
	}
	if named := b.mapping.elementOf(e); len(named.subtypes) == 0 || !named.isMapped() {
		if err != nil && b.defining.borrowed == nil {
			b.defining.borrowed = diag.List{firstError(err)}
		}
		return call
	}
	fail(err)
	b.faults.Add(p.faults...)
	b.visits += p.parts
	return p.path
}

func (b *binder) viewEntity(c cursor, t *term, e *ir.LibraryEntity) cursor {
	switch {
	case e != nil:
	case !t.isMappingOf():
		fail(diag.Errorf(t.Span, diag.Unsupported, "no table defines the template %s", t.template.Text))
	case b.mapping == nil || b.mapping.Library == nil:
		fail(diag.Errorf(t.head.Span, diag.UnknownEntity, "this template needs the table that maps %s", t.head.Text).
			WithHint("give it with --mapping"))
	default:
		fail(guess.Name(diag.Errorf(t.head.Span, diag.UnknownEntity, "no table that is loaded maps %s", t.head.Text),
			t.head.Text, b.mapping.scope(true).Names(), t.head.Span))
	}
	if p := b.populationOf(e); p != nil && p.valueType != nil && c.pending != nil {
		return b.valueType(c, t, p.valueType)
	}
	c = b.entering(b.leave(c, t), e, &ir.Type{At: t.At, Entities: []ir.Name{{Text: e.Name.Text, Span: t.head.Span}}, Exact: t.exact})
	if t.template.Text != "" {
		// After a template, a name is always the schema's.
		c.view = nil
	}
	return c
}

func (b *binder) entering(c cursor, e *ir.LibraryEntity, test *ir.Type) cursor {
	c = c.then(b.testFor(e, test)...)
	known := b.factsOf(e)
	b.warnIfExcluded(c.typeFacts, known.oneOf, test.Entities[0])
	c.typeFacts, c.left = c.both(known), nil
	c.anchored, c.view = true, e
	return c
}

// subject says what the name after a term is written on. owner is nil if other attributes come between.
func (b *binder) subject(k typeFacts, owner *term) view.Subject {
	on := view.Subject{Types: typeinfo.Of(b.schema, k.oneOf...), View: k.view}
	if owner == nil {
		return on
	}
	if on.View, on.Named = b.view(owner), true; owner.template.Text != "" {
		on.View = nil
	} else if e := b.schema.Entity(owner.head.Text); e != nil && on.View == nil {
		on.Types = typeinfo.Of(b.schema, e)
	}
	return on
}

// meaning returns nil for an attribute of the schema. A table must name the view, so that a misspelt attribute stays an error.
func (b *binder) meaning(on view.Subject, name indexed) *view.Meaning {
	var meaning *view.Meaning
	if !b.inTable || on.View != nil {
		meaning = b.views.Resolve(on, name.Name, name.args != nil)
	}
	if meaning == nil && name.args != nil {
		fail(b.views.Hint(view.NoArguments(name.Name), on, name.Name))
	}
	return meaning
}

// A viewAttribute is a pending attribute of a view, with the kinds of definition that it has.
type viewAttribute struct {
	view.Use
	values, instances bool
}

func (b *binder) viewAttribute(meaning *view.Meaning, name indexed) *pendingAttribute {
	if name.then != nil {
		fail(diag.Errorf(name.Span, diag.Unsupported, "only attributes of the schema can be listed"))
	}
	b.faults.Add(meaning.Warnings...)
	a := &viewAttribute{Use: view.Use{Meaning: meaning, Scope: b.views, Name: name.Name, Args: name.args}}
	var err error
	a.values, a.instances, err = a.Kinds()
	fail(err)
	owner := ir.Name{Text: meaning.Owners[0].Name.Text, Span: name.Span}
	return &pendingAttribute{
		At: ir.At{Span: name.Span}, Attribute: ir.Attribute{Entity: owner, Name: name.Name, Members: name.members}, mapped: a, faults: &b.faults,
	}
}

// steps returns the one that step makes or, for a view's attribute, the calls of it.
func (h *pendingAttribute) steps(asValue bool, step func(ir.Attribute) ir.Step) ir.Path {
	if h.mapped == nil {
		return ir.Path{step(h.Attribute)}
	}
	return h.mapped.Steps(asValue, func(a ir.Attribute) ir.Step {
		a.Members = h.Members
		return step(a)
	})
}

// backwards returns the steps to the attribute's owners. A view's call tests them itself.
func (h *pendingAttribute) backwards(at ir.At) ir.Path {
	if h.mapped != nil {
		use, meaning := *h.mapped, *h.mapped.Meaning
		meaning.Known, use.Meaning = true, &meaning
		h = h.changed(func(h *pendingAttribute) { h.mapped = &use })
	}
	return h.steps(false, func(a ir.Attribute) ir.Step { return &ir.Inv{At: at, Attribute: a} })
}

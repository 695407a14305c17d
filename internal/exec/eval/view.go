package eval

import (
	"cmp"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A reach is a compiled chain of names that passes through a view. It is one path from its root,
// and may give any number of values. What stands around it says how they are taken.
type reach struct {
	node *ir.Mapped
	// root is nil for a view's population.
	root code
	path ir.Path
	// static is the type of each value.
	static typeinfo.Static
	// from is what node.Of compiled to.
	from operand
	// read, unless it is nil, gives the ends in place of path. The expression then stands for itself, and node only names it.
	read func(*frame) (ends []model.Value, hasRoot bool)
}

// An operand is a compiled expression, with its reach if it is one.
type operand struct {
	typed
	reach *reach
}

func (c *compiler) compiled(expr ir.Expr, t typed) operand {
	if r := c.reaches[expr]; r != nil && r.root != nil {
		return operand{t, r}
	}
	return operand{typed: t}
}

// views returns nil in a published schema's text, whose names are all its own.
func (c *compiler) views() *view.Scope {
	if !c.Strict || c.Views == nil {
		return nil
	}
	return c.Views().Scope()
}

// OfView returns a type that also says that its instances are a view's. The view
// goes wherever the type does: into aggregates and out, and to the variable of a QUERY.
func (m *Machine) OfView(e *ir.LibraryEntity, static typeinfo.Static) (marked typeinfo.Static) {
	if e == nil {
		return static
	}
	if static == nil {
		static = typeinfo.Instances(nil)
	}
	for _, t := range static {
		own := *t
		m.viewTypes[&own], marked = e, append(marked, &own)
	}
	return marked
}

// ViewOf returns the view that all the instances of a type are known to be, or nil.
func (m *Machine) ViewOf(static typeinfo.Static) (e *ir.LibraryEntity) {
	for i, t := range static {
		if i > 0 && m.viewTypes[t] != e {
			return nil
		}
		e = m.viewTypes[t]
	}
	return e
}

// Resolved returns an expression that has just been compiled, with each name of a view bound to its path.
func (m *Machine) Resolved(expr ir.Expr) ir.Expr {
	if r := m.reaches[expr]; r != nil && r.read == nil {
		expr = r.node
	}
	return ir.WithOperands(expr, m.Resolved)
}

// reaching compiles a checked node in place of the expression that was written.
func (c *compiler) reaching(written ir.Expr, node *ir.Mapped, of operand, ends *ir.LibraryEntity) typed {
	r := &reach{node: node, root: of.code, path: node.Path, from: of}
	if of.reach != nil && of.reach.read == nil {
		head, _ := view.Instances(of.reach.path)
		r.root, r.path = of.reach.root, append(head[:len(head):len(head)], node.Path...)
	}
	if r.static = view.Static(c.schema, node.Path, node.Types); !node.Path.Yields() {
		r.static = c.OfView(ends, r.static)
	}
	if c.reaches[written] = r; r.root == nil {
		return c.asSet(r)
	}
	return c.asOne(r)
}

func (c *compiler) binding(written ir.Expr, node *ir.Mapped, of operand, bound view.Bound) typed {
	if err := bound.Faults.Err(); err != nil {
		return c.faulty(err)
	}
	c.faults.Add(bound.Faults...)
	node.Path, node.Types = bound.Path, bound.Types
	return c.reaching(written, node, of, bound.View)
}

// mapped compiles a name with arguments, or one that has been bound before.
func (c *compiler) mapped(e *ir.Mapped) typed {
	var of operand
	if e.Of != nil {
		of = c.compiled(e.Of, c.wanting(e.Of, typeinfo.Entities))
	}
	if e.Path != nil {
		return c.reaching(e, e, of, nil)
	}
	if t, ok := c.viewAttribute(e, e.Of, of, view.Link{Name: e.Name, Args: e.Args}); ok {
		return t
	}
	return c.faulty(c.views().Hint(view.NoArguments(e.Name), c.subject(of), e.Name))
}

// viewPopulation compiles a name, if it is a view's. An enumeration's item gives way only to a view with just its capitals.
func (c *compiler) viewPopulation(e *ir.Ident) (typed, bool) {
	entity := c.views().Entity(e.Name)
	if entity == nil {
		return typed{}, false
	}
	if items, _ := c.schema.Enumerations(e.Name.Key()); len(items) > 0 && entity.Name.Text != e.Name.Text {
		return typed{}, false
	}
	return c.viewTest(e, nil, operand{}, entity), true
}

func (c *compiler) viewTest(written, of ir.Expr, compiled operand, entity *ir.LibraryEntity) typed {
	at := ir.At{Span: written.Pos()}
	node := &ir.Mapped{At: at, Of: of, Entity: ir.Name{Text: cmp.Or(c.views().Spelling(entity), entity.Name.Text), Span: at.Span}}
	return c.binding(written, node, compiled, c.Views().Test(entity, at))
}

// viewGroup compiles Of\Entity, if either is of a view.
func (c *compiler) viewGroup(e *ir.Group, of operand) (typed, bool) {
	if entity := c.views().Entity(e.Entity); entity != nil {
		return c.viewTest(e, e.Of, of, entity), true
	}
	entity := c.schema.Entity(e.Entity.Text)
	if of.reach == nil || entity == nil {
		return typed{}, false
	}
	names := []ir.Name{typeinfo.NameOf(entity, e.Entity.Span)}
	node := &ir.Mapped{At: e.At, Of: e.Of, Entity: e.Entity, Path: ir.Path{&ir.Type{At: e.At, Entities: names}}, Types: names}
	return c.reaching(e, node, of, nil), true
}

func (c *compiler) subject(of operand) view.Subject {
	on := view.Subject{Types: of.static.Entities(c.schema), View: c.ViewOf(of.static)}
	on.Named = of.reach != nil && of.reach.node.Name.Text == "" && on.View != nil
	return on
}

// viewAttribute compiles a name after a dot, if it is a view's or follows one.
func (c *compiler) viewAttribute(written, owner ir.Expr, of operand, link view.Link) (typed, bool) {
	scope := c.views()
	if scope == nil {
		return typed{}, false
	}
	on, node := c.subject(of), &ir.Mapped{At: ir.At{Span: written.Pos()}, Of: owner, Name: link.Name, Args: link.Args}
	meaning := scope.Resolve(on, link.Name, link.Args != nil)
	switch name, isName := owner.(*ir.Ident); {
	case meaning == nil:
		// An aggregate keeps its shape, and so needs one owner.
		if of.reach == nil || link.Args != nil || !view.IsFlat(on.Types, link.Name) {
			return typed{}, false
		}
	case meaning.Group != nil:
		return c.viewTest(written, owner, of, meaning.Group), true
	case meaning.Known && on.Named && view.IsOpen(on.View) && !view.Declares(on.View, link.Text):
		// Such an attribute implies its view.
		node.Of, node.Entity, of = of.reach.node.Of, of.reach.node.Entity, of.reach.from
	case meaning.Known:
		node.Implied = true
		if own := (ir.Name{Text: scope.Spelling(on.View), Span: link.Span}); own.Text != "" && !meaning.OrSchema {
			// After SELF the view's name is written out, so it is tested here too.
			node.Entity, meaning.Known = own, !isName || name.Name.Key() != ir.Self
		}
	}
	return c.binding(written, node, of, c.Views().Attribute(on, meaning, link)), true
}

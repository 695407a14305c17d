package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// computedDefinitions returns those of a DERIVE or INVERSE attribute that no table maps. They call the attributes that the ARM names.
func (m *Mapping) computedDefinitions(owner *element, a *schema.Attribute) []*ir.LibraryAttribute {
	b, at := newBinder(m.schema, m, true), ir.At{Span: a.Name.Span}
	var paths []ir.Path
	faults := b.attempt(func() {
		if a.Kind == schema.Inverse {
			paths = []ir.Path{b.inverseOf(a)}
		} else if c, ok := b.chain(owner, a.Formula); ok {
			paths = c.paths
		} else {
			paths = b.formula(owner, a)
		}
	})
	return definitionsOf(&ir.LibraryAttribute{At: at, Name: a.Name}, paths, faults)
}

// usable returns the definitions of an attribute that the ARM names, and fails with their error.
func (b *binder) usable(e *element, name ir.Name) []*ir.LibraryAttribute {
	entity := b.mapping.entity(e)
	if !view.Declares(view.Load(entity), name.Text) {
		fail(view.NoAttribute(entity, name))
	}
	definitions := b.mapping.definitions(e, name)
	fail(faultsOf(definitions).Err())
	return definitions
}

func (b *binder) armEntity(name ir.Name) *element {
	e := b.mapping.named(name)
	if e == nil {
		fail(diag.Errorf(name.Span, diag.UnknownEntity, "no ARM that is loaded has an entity %q", name.Text).
			WithHint("give its module's arm.exp with --arm"))
	}
	return e
}

func (b *binder) call(e *element, step ir.Step) *ir.Call {
	return b.views.Call(b.views.In(b.mapping.Library, e.name), step, nil)
}

func (b *binder) inverseOf(a *schema.Attribute) ir.Path {
	member := a.Type
	if member.Kind.IsAggregate() {
		member = member.Element
	}
	user := b.armEntity(member.Name)
	fail(b.mapping.population(user).err())
	if !slices.ContainsFunc(b.usable(user, a.Inverts.Name), func(d *ir.LibraryAttribute) bool { return !d.Value }) {
		fail(diag.Errorf(a.Inverts.Name.Span, diag.AttributeKind, "%s.%s is mapped to values, so it has no inverse",
			user.name.Text, a.Inverts.Name.Text))
	}
	through := ir.Attribute{Entity: ir.Name{Text: user.name.Text, Span: member.Name.Span}, Name: a.Inverts.Name}
	return ir.Path{b.call(user, &ir.Inv{At: ir.At{Span: a.Name.Span}, Attribute: through})}
}

// A chain is a formula that only follows attributes. Its paths end on instances, on values, or one on each.
type chain struct {
	paths []ir.Path
	// on is what the instances are, or nil. qualifier is a supertype of it that has just been named.
	on, qualifier *element
}

func (b *binder) chain(self *element, formula ir.Expr) (chain, bool) {
	switch e := formula.(type) { //nolint:gochecksumtype // Only these forms follow attributes.
	case *ir.Ident:
		start := chain{paths: []ir.Path{nil}, on: self}
		if e.Name.Key() == ir.Self {
			return start, true
		} else if self.inForce(e.Name.Text) != nil {
			return b.along(start, e.Name), true
		}
	case *ir.Dot:
		if c, ok := b.chain(self, e.Of); ok && c.on != nil {
			return b.along(c, e.Name), true
		}
	case *ir.Group:
		c, ok := b.chain(self, e.Of)
		if !ok || c.on == nil {
			break
		}
		if c.qualifier = b.armEntity(e.Entity); !c.on.isA(c.qualifier) {
			test := b.call(c.qualifier, &ir.Type{At: e.At, Entities: []ir.Name{{Text: c.qualifier.name.Text, Span: e.Entity.Span}}})
			c.on, c.paths = c.qualifier, []ir.Path{append(slices.Clip(c.paths[0]), test)}
		}
		return c, true
	}
	return chain{}, false
}

func (b *binder) along(c chain, name ir.Name) (next chain) {
	owner := c.on
	if c.qualifier != nil && len(owner.sources(name.Text)) > 1 {
		owner = c.qualifier
	}
	at, named := ir.At{Span: name.Span}, ir.Attribute{Entity: ir.Name{Text: owner.name.Text, Span: name.Span}, Name: name}
	definitions := b.usable(owner, name)
	if slices.ContainsFunc(definitions, func(d *ir.LibraryAttribute) bool { return !d.Value }) {
		next.on = b.mapping.target(owner, name.Text)
		next.paths = append(next.paths, append(slices.Clip(c.paths[0]), b.call(owner, &ir.Fwd{At: at, Attribute: named})))
	}
	if slices.ContainsFunc(definitions, func(d *ir.LibraryAttribute) bool { return d.Value }) {
		val := &ir.Val{At: at, Attribute: named, Output: ir.Values}
		next.paths = append(next.paths, append(slices.Clip(c.paths[0]), b.call(owner, val)))
	}
	return next
}

// formula returns a step that evaluates the formula, for each entity of the schema that its owner can be.
func (b *binder) formula(owner *element, a *schema.Attribute) (paths []ir.Path) {
	all := b.mapping.population(owner)
	fail(all.err())
	formula, at := b.inViews(owner, a.Formula, nil), ir.At{Span: a.Name.Span}
	holds := b.mapping.spec.arm.Range(a.Type)
	for _, e := range all.oneOf {
		named := ir.Attribute{Entity: typeinfo.NameOf(e, at.Span), Name: a.Name, Formula: formula}
		if len(holds.Entities) > 0 {
			paths = append(paths, ir.Path{&ir.Fwd{At: at, Attribute: named}})
		}
		if len(holds.Values) > 0 || len(holds.Entities) == 0 {
			paths = append(paths, ir.Path{&ir.Val{At: at, Attribute: named, Output: ir.Values}})
		}
	}
	return paths
}

// inViews returns a formula as a query would write it. What asks about the ARM's own types or functions cannot be said of a file.
func (b *binder) inViews(self *element, formula ir.Expr, variables []string) ir.Expr {
	spelled := func(e *element, at diag.Span) ir.Name { return b.spelled(b.views.In(b.mapping.Library, e.name), at) }
	refuse := func(name ir.Name) {
		fail(diag.Errorf(name.Span, diag.Untranslated, "no table maps this attribute, and its formula needs %s, which is not mapped", name.Text).
			WithHint("only attributes, literals, operators and the functions of EXPRESS that take values can be run"))
	}
	switch e := formula.(type) { //nolint:gochecksumtype // The others hold no names of the ARM.
	case *ir.Ident:
		if self.inForce(e.Name.Text) != nil && !slices.Contains(variables, e.Name.Key()) {
			b.usable(self, e.Name)
			of := &ir.Group{At: e.At, Of: &ir.Ident{At: e.At, Name: ir.Name{Text: "SELF", Span: e.Span}}, Entity: spelled(self, e.Span)}
			return &ir.Dot{At: e.At, Of: of, Name: e.Name}
		} else if !ir.IsReserved(e.Name.Key()) && !slices.Contains(variables, e.Name.Key()) {
			refuse(e.Name)
		}
	case *ir.Group:
		return &ir.Group{At: e.At, Of: b.inViews(self, e.Of, variables), Entity: spelled(b.armEntity(e.Entity), e.Entity.Span)}
	case *ir.Select:
		test := b.inViews(self, e.Test, append(slices.Clip(variables), e.Var.Key()))
		return &ir.Select{At: e.At, Var: e.Var, Source: b.inViews(self, e.Source, variables), Test: test}
	case *ir.Apply:
		key := e.Name.Key()
		if slices.Contains([]string{"typeof", "usedin", "rolesof"}, key) || !ir.IsReserved(key) && key != "length" && key != "value" {
			refuse(e.Name)
		}
	}
	return ir.WithOperands(formula, func(operand ir.Expr) ir.Expr { return b.inViews(self, operand, variables) })
}

// spelled returns a view's name for an expression.
func (b *binder) spelled(e *ir.LibraryEntity, at diag.Span) ir.Name {
	name := ir.Name{Text: b.views.Spelling(e), Span: at}
	if name.Text == "" {
		fail(diag.Errorf(at, diag.Untranslated, "an expression cannot name the view %s, since the schema spells an entity so", e.Name.Text).
			WithHint("give it a capital in its table"))
	}
	return name
}

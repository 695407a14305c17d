package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// names are those of a schema and of the views over it. A text that has no schema has nil.
type names struct {
	check.Environment
	*index
	mapping *refpath.Mapping
	// specification is nil if there are no tables.
	specification *refpath.Specification
}

func newNames(vocabulary compile.Vocabulary, s *schema.Schema) *names {
	if s == nil {
		return nil
	}
	env, mapping := vocabulary.Environment(s)
	return &names{env, indexOf(s), mapping, vocabulary.Specification()}
}

// meaningOf also serves for an object of a file of rules, which the schema does not list.
func (n *names) meaningOf(object schema.Object) *meaning {
	if m := n.meanings[object]; m != nil {
		return m
	}
	return objectMeaning(object)
}

// global returns what a name means by itself, or nil.
func (n *names) global(word string) *meaning {
	if n == nil {
		return nil
	}
	if e := n.Views.Entity(ir.Name{Text: word}); e != nil {
		return viewMeaning(e)
	}
	if object := n.Schema.Root.Lookup(word); object != nil {
		return n.meaningOf(object)
	}
	return nil
}

// kindOf is that of global, or else a guess.
func (n *names) kindOf(word string, otherwise Kind) Kind {
	if m := n.global(word); m != nil {
		return m.Kind
	}
	return otherwise
}

func addObjects[T schema.Object](c *choices, n *names, objects []T) {
	for _, object := range objects {
		c.add(n.meaningOf(object))
	}
}

// addSubtypes adds the direct ones first.
func (n *names) addSubtypes(c *choices, entities []*schema.Entity) {
	var direct, all []*schema.Entity
	for _, e := range entities {
		direct, all = append(direct, e.Subtypes...), append(all, e.Descendants()...)
	}
	addObjects(c, n, slices.SortedFunc(slices.Values(direct), byName))
	addObjects(c, n, slices.SortedFunc(slices.Values(all), byName))
}

// addSupertypes adds the nearest first.
func (n *names) addSupertypes(c *choices, entities []*schema.Entity) {
	for _, e := range entities {
		addObjects(c, n, e.Supertypes)
	}
	for _, e := range entities {
		for _, super := range slices.Backward(e.Lineage()[:len(e.Lineage())-1]) {
			c.add(n.meaningOf(super))
		}
	}
}

// addEntities adds those that instances of some entities can be tested for, or all if nothing is known.
func (n *names) addEntities(c *choices, known []*schema.Entity) {
	if len(known) == 0 {
		c.add(n.byKind[schema.EntityDeclaration]...)
	}
	addObjects(c, n, known)
	n.addSubtypes(c, known)
	n.addSupertypes(c, known)
}

// addSiblings adds the other subtypes of the supertypes that some entities can share a complex instance with.
func (n *names) addSiblings(c *choices, entities []*schema.Entity) {
	for _, e := range entities {
		for _, super := range slices.Backward(e.Lineage()) {
			for _, sibling := range super.Subtypes {
				if !c.labels[sibling.Name] && !typeinfo.Exclusive(e, sibling) {
					c.add(n.meaningOf(sibling))
				}
			}
		}
	}
}

// addReferrers adds the entities with an attribute that can refer to some: first those that declare it, and then those that inherit it.
func (n *names) addReferrers(c *choices, targets []*schema.Entity) {
	if len(targets) == 0 {
		n.addEntities(c, nil)
	}
	var owners []*schema.Entity
	through := map[*schema.Entity][]string{}
	for _, target := range relatives(targets) {
		for _, a := range n.referrers()[target] {
			if through[a.Entity] == nil {
				owners = append(owners, a.Entity)
			}
			if !slices.Contains(through[a.Entity], a.Name.Text) {
				through[a.Entity] = append(through[a.Entity], a.Name.Text)
			}
		}
	}
	for _, owner := range owners {
		m := *n.meaningOf(owner)
		m.Detail = "by " + strings.Join(through[owner], ", ")
		c.add(&m)
	}
	n.addSubtypes(c, owners)
}

// relatives returns some entities, then their supertypes and then their subtypes, each once.
func relatives(entities []*schema.Entity) (all []*schema.Entity) {
	seen := map[*schema.Entity]bool{}
	add := func(some ...*schema.Entity) {
		for _, e := range some {
			if !seen[e] {
				seen[e], all = true, append(all, e)
			}
		}
	}
	add(entities...)
	for _, e := range entities {
		for _, super := range slices.Backward(e.Lineage()) {
			add(super)
		}
	}
	for _, e := range entities {
		add(e.Descendants()...)
	}
	return all
}

func areRelated(these, those []*schema.Entity) bool {
	return slices.ContainsFunc(these, func(a *schema.Entity) bool {
		return slices.ContainsFunc(those, func(b *schema.Entity) bool { return a.IsA(b) || b.IsA(a) })
	})
}

// A filter picks among attributes. The nil filter takes all.
type filter func(*schema.Attribute) bool

// referringTo takes the attributes that can hold one of the targets or, if there are none, any instance.
func referringTo(targets []*schema.Entity) filter {
	return func(a *schema.Attribute) bool {
		held := typeinfo.Summarize(a.Type)
		return held.HoldsInstances() && (len(targets) == 0 || areRelated(held.Entities, targets))
	}
}

func (c *choices) addAttributes(attributes []*schema.Attribute, keep filter) {
	for _, a := range attributes {
		if !c.labels[a.Name.Text] && (keep == nil || keep(a)) {
			c.add(attributeMeaning(a))
		}
	}
}

// addOwn adds the attributes that some entities have themselves.
func (c *choices) addOwn(owners []*schema.Entity, keep filter) {
	for _, e := range owners {
		c.addAttributes(attributesOf(e), keep)
	}
}

// addOfSubtypes adds those that only some of the instances have, or all if nothing is known.
func (n *names) addOfSubtypes(c *choices, owners []*schema.Entity, keep filter) {
	if len(owners) == 0 {
		c.add(n.attributes()...)
	}
	for _, e := range owners {
		for _, sub := range e.Descendants() {
			attributes := ownAttributes(sub)
			if len(sub.Supertypes) > 1 {
				attributes = attributesOf(sub)
			}
			for _, a := range attributes {
				if !c.labels[a.Name.Text] && (keep == nil || keep(a)) {
					m := attributeMeaning(a)
					m.Detail += ", on " + sub.Name
					c.add(m)
				}
			}
		}
	}
}

// addMembers adds all that can follow a dot, in the order in which the binder looks for it.
func (n *names) addMembers(c *choices, on view.Subject, withViews bool) {
	owners := on.Types.Leaves()
	c.addOfView(on.View, !withViews)
	// After the name of a property set, any name is a property's, which no schema knows.
	if !on.Named || !view.IsOpen(on.View) {
		if c.addOwn(owners, nil); withViews {
			for _, e := range n.viewsOf(owners) {
				c.addDeclared(e, false)
			}
		}
		n.addOfSubtypes(c, owners, nil)
	}
	c.otherwise = func(word string) *meaning {
		if m := n.Views.Resolve(on, ir.Name{Text: word}, false); m != nil && m.Group != nil {
			return viewMeaning(m.Group)
		} else if m != nil {
			if found := view.Definitions(m.Owners[0], ir.Name{Text: word}); found != nil {
				return viewAttributeMeaning(m.Owners[0], found[0])
			}
		}
		return nil
	}
}

// addOfView adds the attributes of a view, which may be nil.
func (c *choices) addOfView(e *ir.LibraryEntity, withPrivate bool) {
	if e != nil {
		c.addDeclared(view.Load(e), withPrivate)
	}
}

// addDeclared leaves out what a view inherits unless it is loaded.
func (c *choices) addDeclared(e *ir.LibraryEntity, withPrivate bool) {
	for _, a := range e.Attributes {
		if (withPrivate || !a.Private) && c.admits(a.Name.Text) {
			c.add(viewAttributeMeaning(e, a))
		}
	}
}

func isWord(text string) bool { return text != "" && !strings.ContainsFunc(text, ident.EndsName) }

// viewsOf returns the views that instances of some entities may be, or all if nothing is known.
func (n *names) viewsOf(entities []*schema.Entity) (views []*ir.LibraryEntity) {
	for _, name := range n.Views.Names() {
		e := n.Views.Mapped(ir.Name{Text: name})
		if e == nil || !isWord(name) {
			continue
		}
		if len(entities) == 0 || n.mayBe(e, entities) {
			views = append(views, e)
		}
	}
	return views
}

// mayBe reports whether instances of some entities may be of a view.
func (n *names) mayBe(e *ir.LibraryEntity, entities []*schema.Entity) bool {
	work := func() viewFacts { return viewFacts{n.Views.Types(e).Leaves(), view.IsEmpty(e)} }
	var facts viewFacts
	switch home := n.Views.Home(e); {
	case home.ID.Text == ir.MappingID:
		facts = n.mapped.get(n.specification, e, work)
	case home == n.Views.BuiltIn():
		facts = n.builtIn.get(nil, e, work)
	default:
		facts = work()
	}
	return !facts.isEmpty && (facts.entities == nil || areRelated(facts.entities, entities))
}

// addViews adds those of viewsOf that a bare name means.
func (n *names) addViews(c *choices, entities []*schema.Entity) {
	for _, e := range n.viewsOf(entities) {
		if n.Views.Spelling(e) != "" {
			c.add(viewMeaning(e))
		}
	}
}

// addItems adds the items of the enumerations that a value can be, and the logicals.
func (c *choices) addItems(value typeinfo.Static) {
	all := typeinfo.Summarize(value...)
	for _, tag := range all.Tags {
		t := tag.Underlying()
		for t.Defined != nil {
			tag, t = t.Defined, t.Defined.Underlying()
		}
		for _, item := range t.Items {
			c.add(itemMeaning(tag, item))
		}
	}
	if all.Has(schema.Boolean, schema.Logical) {
		c.addWords(Keyword, "TRUE FALSE")
	}
	if all.Has(schema.Logical) {
		c.addWords(Keyword, "UNKNOWN")
	}
}

// addChoices adds the types that a value can be said to have.
func (n *names) addChoices(c *choices, of typeinfo.Summary) {
	addObjects(c, n, of.Selects)
	addObjects(c, n, of.Entities)
	addObjects(c, n, of.Tags)
}

package typeinfo

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Set is what is known of some instances: each is of one of the alternatives,
// or of a subtype. With no alternatives, nothing is known.
type Set struct {
	schema       *schema.Schema
	alternatives []*schema.Combination
}

// Of returns the set whose alternatives are the entities.
func Of(s *schema.Schema, entities ...*schema.Entity) Set {
	set := Set{schema: s}
	for _, e := range entities {
		set.add(s.Combine(e))
	}
	return set
}

// Reached returns the instances that a value with this summary can refer to.
func Reached(s *schema.Schema, summary Summary) Set {
	if summary.Open {
		return Of(s)
	}
	return Of(s, summary.Entities...)
}

func (s *Set) add(c *schema.Combination) {
	if !slices.Contains(s.alternatives, c) {
		s.alternatives = append(s.alternatives, c)
	}
}

// Known reports whether anything is known.
func (s Set) Known() bool { return len(s.alternatives) > 0 }

// Leaves returns an entity of each alternative.
func (s Set) Leaves() (leaves []*schema.Entity) {
	for _, c := range s.alternatives {
		if !slices.Contains(leaves, c.Leaves[0]) {
			leaves = append(leaves, c.Leaves[0])
		}
	}
	return leaves
}

// Union returns what is known of instances that come from any of the sets.
func Union(first Set, others ...Set) Set {
	all := Set{schema: first.schema}
	for _, set := range append([]Set{first}, others...) {
		if !set.Known() {
			return set
		}
		for _, c := range set.alternatives {
			all.add(c)
		}
	}
	return all
}

// Narrow returns what is known once the instances are also of the entities.
// An unrelated alternative would need a complex instance, and is kept only if
// it is the only one.
func (s Set) Narrow(entities ...*schema.Entity) Set {
	for _, e := range entities {
		narrowed := Set{schema: s.schema}
		for _, c := range s.alternatives {
			if len(s.alternatives) == 1 || c.Is(e) || slices.ContainsFunc(c.Leaves, e.IsA) {
				narrowed.add(s.schema.Combine(append([]*schema.Entity{e}, c.Leaves...)...))
			}
		}
		if s = narrowed; !s.Known() {
			s = Of(s.schema, e)
		}
	}
	return s
}

// Meet returns what is known of instances that are in both sets.
func (s Set) Meet(other Set) Set {
	if !other.Known() {
		return s
	}
	each := make([]Set, len(other.alternatives))
	for i, c := range other.alternatives {
		each[i] = s.Narrow(c.Leaves...)
	}
	return Union(each[0], each[1:]...)
}

// String names the first few alternatives.
func (s Set) String() string {
	const shown = 3
	var names []string
	for _, c := range s.alternatives[:min(shown, len(s.alternatives))] {
		names = append(names, c.String())
	}
	if more := len(s.alternatives) - shown; more > 0 {
		names = append(names, fmt.Sprintf("%d more", more))
	}
	return strings.Join(names, " or ")
}

// Attributes returns what a name can mean on the instances: one declaration
// for each distinct attribute. An alternative that lacks the name brings in the
// attributes of its subtypes.
func (s Set) Attributes(name ir.Name) ([]*schema.Attribute, error) {
	if len(s.alternatives) != 1 {
		return s.search(name)
	}
	known, key := support.Attached(&s.schema.Attachment, func() *searches { return new(searches) }), searchKey{s.alternatives[0], name.Text}
	found, isKnown := known.Load(key)
	if !isKnown {
		attributes, err := s.search(name)
		if err != nil {
			return nil, err
		}
		found, _ = known.LoadOrStore(key, attributes)
	}
	return slices.Clone(found.([]*schema.Attribute)), nil
}

// searches keep what a name means on one entity. A view's formula is compiled at each use, and may search hundreds of subtypes.
type searches struct{ sync.Map }

type searchKey struct {
	on   *schema.Combination
	name string
}

func (s Set) search(name ir.Name) ([]*schema.Attribute, error) {
	var search attributeSearch
	if !s.Known() {
		if err := search.among(s.schema.Entities, name); err != nil {
			return nil, err
		}
	}
	for _, c := range s.alternatives {
		if err := search.on(c, name, len(s.alternatives) == 1); err != nil {
			return nil, err
		}
	}
	if len(search.found) == 0 {
		return nil, s.unknownAttribute(name, search.allNames())
	}
	return search.found, nil
}

type attributeSearch struct {
	found    []*schema.Attribute
	names    []string
	searched []*schema.Entity
}

// on refuses an ambiguous name only for the sole alternative. Among several, it would make the name useless for the others.
func (a *attributeSearch) on(c *schema.Combination, name ir.Name, isSole bool) error {
	table, err := c.Attributes()
	if err != nil {
		return err
	}
	if named := table.Named(name.Text); len(named) > 1 && !isSole {
		for _, attribute := range named {
			a.add(attribute)
		}
		return nil
	} else if len(named) > 0 {
		attribute, err := c.Attribute(name)
		if err == nil {
			a.add(attribute)
		}
		return err
	}
	a.names = append(a.names, table.Names()...)
	for _, leaf := range c.Leaves {
		if err := a.among(leaf.Descendants(), name); err != nil {
			return err
		}
	}
	return nil
}

// among parses only the entities whose text has the name, and those that could inherit it from outside the list.
func (a *attributeSearch) among(entities []*schema.Entity, name ir.Name) error {
	a.searched = append(a.searched, entities...)
	for _, e := range entities {
		if !e.Mentions(name.Text) && (len(e.Supertypes) < 2 ||
			!slices.ContainsFunc(e.Lineage(), func(super *schema.Entity) bool { return super.Mentions(name.Text) })) {
			continue
		}
		table, err := e.Scope.Schema.Combine(e).Attributes()
		if err != nil {
			return err
		}
		for _, attribute := range table.Named(name.Text) {
			a.add(attribute)
		}
	}
	return nil
}

// allNames is for a hint.
func (a *attributeSearch) allNames() []string {
	for _, e := range a.searched {
		if body, err := e.Body(); err == nil {
			for _, own := range body.Attributes {
				a.names = append(a.names, own.Name.Text)
			}
		}
	}
	return a.names
}

// add keeps one entry for an attribute: the original, if its redeclarations differ.
func (a *attributeSearch) add(attribute *schema.Attribute) {
	switch at := slices.IndexFunc(a.found, func(known *schema.Attribute) bool { return known.Original == attribute.Original }); {
	case at < 0:
		a.found = append(a.found, attribute)
	case a.found[at] != attribute && !attribute.Entity.IsA(a.found[at].Entity):
		a.found[at] = attribute.Original
	}
}

func (s Set) unknownAttribute(name ir.Name, names []string) error {
	if !s.Known() {
		return guess.Name(diag.Errorf(name.Span, diag.UnknownAttribute, "no entity of %s has an attribute %q", s.schema.Name, name.Text),
			name.Text, names, name.Span)
	}
	fault := guess.Name(diag.Errorf(name.Span, diag.UnknownAttribute, "%s has no attribute %q", s, name.Text), name.Text, names, name.Span)
	if typed := s.ofTypeNamed(name); typed != nil && fault.Hint == "" {
		fault = guess.Words(fault.WithHint(fmt.Sprintf("did you mean %q, whose type is %s?", typed.Name.Text, typed.Type)),
			name.Text, typed.Name.Text, name.Span)
	}
	if sibling := s.onSibling(name); sibling != nil && fault.Hint == "" {
		fault.Hint = fmt.Sprintf("a complex instance could have %s; name that entity to read it", sibling)
	}
	return fault
}

// ofTypeNamed looks for an attribute that is asked for by its type, as Label for an IfcLabel.
func (s Set) ofTypeNamed(name ir.Name) *schema.Attribute {
	const shortest = 4
	table, err := s.alternatives[0].Attributes()
	if err != nil || len(name.Text) < shortest {
		return nil
	}
	for _, a := range table.All {
		if strings.HasSuffix(strings.ToLower(a.Type.String()), name.Key()) {
			return a
		}
	}
	return nil
}

// onSibling looks for the name on the other direct subtypes of the supertypes.
func (s Set) onSibling(name ir.Name) *schema.Attribute {
	for _, super := range s.alternatives[0].Leaves[0].Supertypes {
		for _, sibling := range super.Subtypes {
			if attribute, err := sibling.Attribute(name); err == nil {
				return attribute
			}
		}
	}
	return nil
}

// Resolve returns the entity and the attribute that a checked step names.
func Resolve(s *schema.Schema, a ir.Attribute) (*schema.Entity, *schema.Attribute, error) {
	e, err := s.Root.Entity(a.Entity)
	if err != nil {
		return nil, nil, err
	}
	if a.Formula != nil {
		return e, formulaOf(e, a), nil
	}
	attribute, err := e.Attribute(a.Name)
	return e, attribute, err
}

// Compared returns the summary of what a checked Val reads.
func Compared(s *schema.Schema, val *ir.Val, attribute *schema.Attribute) (Summary, error) {
	summary := Summarize(attribute.Original.Type, attribute.Type)
	if len(val.Select) == 0 {
		return summary, nil
	}
	choice, err := DefinedType(s, val.Select[len(val.Select)-1])
	if err != nil {
		return summary, err
	}
	chosen, err := Chosen(choice)
	if chosen.Depth = max(chosen.Depth, summary.Depth); choice.Underlying() != nil && choice.Underlying().Base().Kind != schema.Select {
		chosen.Tags = withUnlisted(s, chosen.Tags, summary.Tags)
	}
	return chosen, err
}

// DefinedType returns the type that a name means, or an error that suggests one.
func DefinedType(s *schema.Schema, name ir.Name) (*schema.DefinedType, error) {
	if d, ok := s.Root.Lookup(name.Text).(*schema.DefinedType); ok {
		return d, nil
	}
	return nil, guess.Name(diag.Errorf(name.Span, diag.UnknownType, "%s has no type %q", s.Name, name.Text),
		name.Text, s.Root.Names(schema.TypeDeclaration), name.Span)
}

// NameOf returns an object's key as a name at a span.
func NameOf(object schema.Object, at diag.Span) ir.Name {
	return ir.Name{Text: object.Declaration().Key, Span: at}
}

// Naming returns a step's attribute rewritten to name a declaration.
func Naming(written ir.Attribute, declaration *schema.Attribute) ir.Attribute {
	at := written.Entity.Span
	if at.Source == nil {
		at = written.Name.Span
	}
	written.Entity, written.Name.Text = NameOf(declaration.Entity, at), declaration.Name.Key()
	return written
}

// Own returns the attributes of that name which the alternatives themselves
// have, without looking at subtypes, and whether each has just one.
func (s Set) Own(name string) (found []*schema.Attribute, complete bool, err error) {
	var search attributeSearch
	complete = s.Known()
	for _, c := range s.alternatives {
		table, err := c.Attributes()
		if err != nil {
			return nil, false, err
		}
		if named := table.Named(name); len(named) == 1 {
			search.add(named[0])
		} else {
			complete = false
		}
	}
	return search.found, complete, nil
}

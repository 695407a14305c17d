package schema

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
)

// An Entity is an ENTITY declaration.
type Entity struct {
	Declared
	Supertypes []*Entity
	// Subtypes are the direct subtypes that the linked schema includes.
	Subtypes []*Entity
	// Constraints are the SUBTYPE_CONSTRAINTs that are FOR this entity.
	Constraints []*Constraint
	// Independent is clear for a second-class entity: one that the linked
	// schema only references, so that an instance exists only to be used.
	Independent bool

	lineage []*Entity
	body    once[*EntityBody]
	rules   once[[]DomainRule]
	words   once[wordFilter]
}

// An EntityBody is what an entity itself declares, but for its WHERE rules.
type EntityBody struct {
	Subtyping
	Attributes []*Attribute
	Unique     []UniqueRule
}

// A UniqueRule is one line of a UNIQUE clause.
type UniqueRule struct {
	Label      string
	Attributes []AttributeName
}

// Resolve returns the attributes that a UNIQUE rule of an entity names.
func (r UniqueRule) Resolve(e *Entity) ([]*Attribute, error) {
	attributes := make([]*Attribute, len(r.Attributes))
	for i, name := range r.Attributes {
		var err error
		if attributes[i], err = name.resolve(e.Scope, e); err != nil {
			return nil, err
		}
	}
	return attributes, nil
}

// An AttributeName is an attribute as a declaration names it. Entity may be absent.
type AttributeName struct{ Entity, Name ir.Name }

func (n AttributeName) resolve(scope *Scope, owner *Entity) (*Attribute, error) {
	if n.Entity.Text != "" {
		var err error
		if owner, err = scope.Entity(n.Entity); err != nil {
			return nil, err
		}
	}
	return owner.Attribute(n.Name)
}

// AttributeKind says where an attribute's value comes from.
type AttributeKind uint8

// The kinds of attribute.
const (
	Explicit AttributeKind = iota
	Derived
	Inverse
)

// An Attribute is one declaration or redeclaration of an attribute.
type Attribute struct {
	Name     ir.Name
	Kind     AttributeKind
	Type     *Type
	Optional bool
	// Formula is the value of a derived attribute.
	Formula ir.Expr
	// Inverts is the attribute that an inverse attribute is FOR.
	Inverts AttributeName
	// Redeclares is the SELF\entity.name that this one stands in for, if any.
	Redeclares AttributeName

	// Entity is where this declaration stands.
	Entity *Entity
	// Original is the attribute's first declaration, which may be this one.
	Original *Attribute
}

// String returns the attribute as entity.name.
func (a *Attribute) String() string { return a.Entity.Name + "." + a.Name.Text }

// Lineage returns the entity's supertypes at any depth and then the entity
// itself, in the order in which Part 21 writes their attributes.
func (e *Entity) Lineage() []*Entity { return e.lineage }

// IsA reports whether e is other or one of its subtypes.
func (e *Entity) IsA(other *Entity) bool { return slices.Contains(e.lineage, other) }

// Descendants returns the entity's subtypes at any depth.
func (e *Entity) Descendants() []*Entity {
	all, seen := []*Entity{e}, map[*Entity]bool{}
	for i := 0; i < len(all); i++ {
		for _, sub := range all[i].Subtypes {
			if !seen[sub] {
				seen[sub] = true
				all = append(all, sub)
			}
		}
	}
	return all[1:]
}

// Body returns the entity's own attributes and constraints, loading them.
func (e *Entity) Body() (*EntityBody, error) { return e.body.get(e.load) }

// Rules returns the entity's own WHERE rules.
func (e *Entity) Rules() ([]DomainRule, error) { return e.rules.get(e.domainRules) }

// Attribute returns what a name means on the entity.
func (e *Entity) Attribute(name ir.Name) (*Attribute, error) {
	return e.Scope.Schema.Combine(e).Attribute(name)
}

// Inverted returns the entity whose instances an inverse attribute holds, and
// the attribute through which they refer to its owner.
func (a *Attribute) Inverted() (*Entity, *Attribute, error) {
	member := a.Type
	if member.Kind.IsAggregate() {
		member = member.Element
	}
	user := member.Entity
	if user == nil {
		return nil, nil, diag.Errorf(a.Name.Span, diag.Structure, "the inverse attribute %s must hold instances of an entity", a)
	}
	through, err := a.Inverts.resolve(a.Entity.Scope, user)
	return user, through, err
}

func (e *Entity) load() (*EntityBody, error) {
	body, err := e.Scope.module.Parser.Entity(e.Source)
	if err != nil {
		return nil, err
	}
	inherited, err := e.Scope.Schema.tabulate(e.lineage[:len(e.lineage)-1])
	if err != nil {
		return nil, err
	}
	declared := map[string]bool{}
	for _, a := range body.Attributes {
		a.Entity, a.Original = e, a
		if err := e.Scope.resolve(a.Type); err != nil {
			return nil, err
		}
		if err := e.linkRedeclaration(a, inherited); err != nil {
			return nil, err
		}
		if a.Original == a {
			if declared[a.Name.Key()] {
				return nil, diag.Errorf(a.Name.Span, diag.Duplicate, "%s declares %q twice", e.Name, a.Name.Text)
			}
			declared[a.Name.Key()] = true
		}
	}
	return body, body.resolve(e.Scope)
}

func (e *Entity) linkRedeclaration(a *Attribute, inherited *Attributes) error {
	if a.Redeclares.Name.Text == "" {
		e.linkUnmarkedRedeclaration(a, inherited.Named(a.Name.Key()))
		return nil
	}
	var super *Entity
	named, _ := e.Scope.Lookup(a.Redeclares.Entity.Text).(*Entity)
	var names []string
	for _, ancestor := range e.lineage[:len(e.lineage)-1] {
		names = append(names, ancestor.Name)
		if ancestor == named || super == nil && ancestor.Source.Name.Key() == a.Redeclares.Entity.Key() {
			super = ancestor
		}
	}
	if super == nil {
		return guess.Name(diag.Errorf(a.Redeclares.Entity.Span, diag.UnknownEntity, "%s is not a supertype of %s",
			a.Redeclares.Entity.Text, e.Name),
			a.Redeclares.Entity.Text, names, a.Redeclares.Entity.Span)
	}
	replaced, err := super.Attribute(a.Redeclares.Name)
	if err != nil {
		return err
	}
	a.Original = replaced.Original
	return nil
}

// linkUnmarkedRedeclaration accepts an explicit attribute that repeats an
// inherited one's name without SELF\. EXPRESS forbids it, and those who write
// it mean to narrow the type.
func (e *Entity) linkUnmarkedRedeclaration(a *Attribute, inherited []*Attribute) {
	if len(inherited) != 1 || a.Kind != Explicit || inherited[0].Kind != Explicit {
		return
	}
	a.Original = inherited[0].Original
	prefix := `SELF\` + inherited[0].Entity.Name + "."
	e.Scope.Schema.Warn(diag.Warningf(a.Name.Span, diag.Nonstandard,
		"%s repeats the inherited attribute %s, and is read as its redeclaration", a, inherited[0]).
		WithHint(`write SELF\` + inherited[0].String()).
		WithFixes(diag.Fix{Title: "Write " + prefix + " before it", Certain: true, Edits: []diag.Edit{a.Name.Span.Before(prefix)}}))
}

package eval

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// combinationOf returns an entity value's type, and nil for any other value.
func (m *Machine) combinationOf(v model.Value) *schema.Combination {
	switch v.Kind() {
	case model.Instance:
		t := m.model.TypeOf(v.Index())
		m.model.Doubt(t)
		return t.Combination
	case model.Record:
		return v.Combination()
	}
	return nil
}

func (c *compiler) dot(e *ir.Dot, symbolic bool) typed {
	if t, ok := c.qualifiedItem(e); ok {
		return t
	}
	if entity := c.entityNamed(e.Of); entity != nil {
		c.rule.noteAttributeOf(entity, e)
	}
	before := len(*c.faults)
	owner := c.operand(e.Of, symbolic)
	if c.Strict && (*c.faults)[before:].Err() != nil {
		// One mistake gives one message.
		return owner
	}
	if class := owner.static.Class(); class&typeinfo.Entities == 0 {
		fault := diag.Errorf(e.Name.Span, diag.TypeMismatch, "%s has no attribute %q", class, e.Name.Text)
		if rest := textAfter(e.Name.Span); class == typeinfo.Aggregates && strings.HasPrefix(strings.TrimSpace(rest), "<>") {
			fault = fault.WithHint("in a reference path, write != for <>; in EXPRESS, test the members with QUERY")
		} else if class == typeinfo.Aggregates {
			fault = fault.WithHint("pick a member with [1], or test the members with QUERY")
		}
		return c.faulty(fault)
	}
	of := c.compiled(e.Of, owner)
	if t, ok := c.viewAttribute(e, e.Of, of, view.Link{Name: e.Name}); ok {
		return t
	}
	owners := owner.static.Entities(c.schema)
	if c.Strict {
		candidates, err := owners.Attributes(e.Name)
		if err != nil {
			return c.faulty(c.views().Hint(err, c.subject(of), e.Name))
		}
		return c.access(owner, e.Name, candidates, false)
	}
	candidates, complete, err := owners.Own(e.Name.Text)
	if err == nil && len(candidates) == 0 && !c.isDeclared(c.schema.FirstKey(e.Name.Text, true, c.isDeclared)) {
		_, err = owners.Attributes(e.Name)
	}
	if err != nil {
		return c.faulty(err)
	}
	t := c.access(owner, e.Name, candidates, true)
	if !complete {
		t.static = nil
	}
	return t
}

// isDeclared reports whether any entity has an attribute of that name. It
// parses only those whose text has the word.
func (m *Machine) isDeclared(key string) bool {
	return memoized(&m.declared, key, func() bool { return m.findDeclared(key) })
}

func (m *Machine) findDeclared(key string) bool {
	for _, e := range m.schema.Entities {
		if e.Mentions(key) {
			body, err := e.Body()
			if err != nil || slices.ContainsFunc(body.Attributes, func(a *schema.Attribute) bool { return a.Name.Key() == key }) {
				return true
			}
		}
	}
	return false
}

// An access reads a name on whatever instance it is given.
type access struct {
	machine    *Machine
	owner      code
	name       ir.Name
	candidates []*schema.Attribute
	// byName lets an instance with none of the candidates use any attribute of that name.
	byName  bool
	readers map[*schema.Combination][]reader
	// last and lastReaders save the map look-up while the type stays the same.
	last        *schema.Combination
	lastReaders []reader
}

func (c *compiler) access(owner typed, name ir.Name, candidates []*schema.Attribute, byName bool) typed {
	a := &access{
		machine: c.Machine, owner: owner.code, name: name, candidates: candidates, byName: byName, readers: map[*schema.Combination][]reader{},
	}
	if c.Strict {
		c.unit.accesses = append(c.unit.accesses, a)
	}
	return typed{c.qualifying(owner.code, a.read), typeinfo.Declared(candidates)}
}

func (a *access) meanings(combination *schema.Combination) []*schema.Attribute {
	table := must(combination.Attributes())
	found := slices.DeleteFunc(slices.Clone(a.candidates), func(candidate *schema.Attribute) bool { return table.InForce(candidate) == nil })
	if len(found) == 0 && a.byName {
		return table.Named(a.name.Text)
	}
	return found
}

// read gives an unset value for an instance that lacks the attribute. An
// instance with several of that name must not have different values for them.
func (a *access) read(owner model.Value) model.Value {
	combination := a.machine.combinationOf(owner)
	if combination == nil {
		return unset
	}
	if combination != a.last {
		readers, known := a.readers[combination]
		if !known {
			for _, attribute := range a.meanings(combination) {
				readers = append(readers, a.machine.reader(combination, attribute))
			}
			a.readers[combination] = readers
		}
		a.last, a.lastReaders = combination, readers
	}
	var value model.Value
	for _, read := range a.lastReaders {
		switch next := present(read(owner)); {
		case isUnset(next):
		case isUnset(value):
			value = next
		case a.machine.identical(value, next) != model.True:
			meanings := a.meanings(combination)
			raise(diag.Errorf(a.name.Span, diag.AmbiguousAttribute, "%s has different values for %s and %s",
				a.machine.describe(owner), meanings[0], meanings[1]).
				WithHint(`say which, as in x\` + meanings[0].String()))
		}
	}
	return value
}

// present turns a reference to nothing into an unset value.
func present(v model.Value) model.Value {
	if v.Kind() == model.Missing {
		return unset
	}
	return v
}

func (c *compiler) group(e *ir.Group, symbolic bool) typed {
	owner := c.require(c.operand(e.Of, symbolic), e.Of, typeinfo.Entities)
	if t, ok := c.viewGroup(e, c.compiled(e.Of, owner)); ok {
		return t
	}
	entity, err := c.Scope.Entity(e.Entity)
	if err != nil && !c.Strict && c.schema.Entity(e.Entity.Text) != nil {
		// A supertype that was imported implicitly has no name in its subtype's schema.
		entity, err = c.schema.Entity(e.Entity.Text), nil
	}
	if err != nil {
		return c.faulty(err)
	}
	return typed{static: typeinfo.Instances(entity), code: c.qualifying(owner.code, func(v model.Value) model.Value {
		if combination := c.combinationOf(v); combination == nil || !combination.Is(entity) {
			return unset
		}
		return v
	})}
}

func textAfter(at diag.Span) string {
	if at.Source == nil {
		return ""
	}
	return at.Source.Text()[at.End:]
}

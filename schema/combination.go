package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
)

// A Combination is the full type of an instance: one entity or, for a complex
// instance, several, with all their supertypes. Equal combinations of one
// schema are the same pointer.
type Combination struct {
	// Name is the leaves' keys, joined by "+".
	Name string
	// Leaves are the entities that have no subtype among the others, by name.
	Leaves []*Entity
	// Entities are the leaves and their supertypes, supertypes first.
	Entities []*Entity

	attributes func() (*Attributes, error)
}

// Combine returns the type of an instance that is of all the given entities.
func (s *Schema) Combine(entities ...*Entity) *Combination {
	var leaves []*Entity
	for _, e := range entities {
		isSupertype := slices.ContainsFunc(entities, func(other *Entity) bool { return other != e && other.IsA(e) })
		if !isSupertype && !slices.Contains(leaves, e) {
			leaves = append(leaves, e)
		}
	}
	slices.SortFunc(leaves, func(a, b *Entity) int { return cmp.Compare(a.Key, b.Key) })
	keys := make([]string, len(leaves))
	for i, leaf := range leaves {
		keys[i] = leaf.Key
	}
	name := strings.Join(keys, "+")

	s.mu.Lock()
	defer s.mu.Unlock()
	// Entities of different modules may share a name.
	for _, known := range s.combinations[name] {
		if slices.Equal(known.Leaves, leaves) {
			return known
		}
	}
	c := &Combination{Name: name, Leaves: leaves, Entities: mergeLineages(leaves)}
	c.attributes = sync.OnceValues(func() (*Attributes, error) { return s.tabulate(c.Entities) })
	s.combinations[name] = append(s.combinations[name], c)
	return c
}

func mergeLineages(entities []*Entity) []*Entity {
	var merged []*Entity
	for i, e := range entities {
		for _, ancestor := range e.lineage {
			if i == 0 || !slices.Contains(merged, ancestor) {
				merged = append(merged, ancestor)
			}
		}
	}
	return merged
}

// Is reports whether an instance of the combination is an e.
func (c *Combination) Is(e *Entity) bool { return slices.Contains(c.Entities, e) }

// Attributes returns the attributes of an instance, loading its entities.
func (c *Combination) Attributes() (*Attributes, error) { return c.attributes() }

// Attribute returns the declaration in force for a name. It is an error if the
// name means no attribute, or more than one.
func (c *Combination) Attribute(name ir.Name) (*Attribute, error) {
	table, err := c.Attributes()
	if err != nil {
		return nil, err
	}
	switch found := table.Named(name.Text); len(found) {
	case 0:
		return nil, guess.Name(diag.Errorf(name.Span, diag.UnknownAttribute, "%s has no attribute %q", c, name.Text),
			name.Text, table.Names(), name.Span)
	case 1:
		return found[0], nil
	default:
		return nil, diag.Errorf(name.Span, diag.AmbiguousAttribute, "%s has more than one attribute %q", c, name.Text).
			WithHint(fmt.Sprintf("say which: %s or %s", found[0], found[1]))
	}
}

// String returns the leaves' names as declared, joined by "+".
func (c *Combination) String() string {
	names := make([]string, len(c.Leaves))
	for i, leaf := range c.Leaves {
		names[i] = leaf.Name
	}
	return strings.Join(names, "+")
}

// Attributes are those of a combination, inherited ones included.
type Attributes struct {
	// All holds every declaration and redeclaration, supertypes first.
	All []*Attribute
	// Stored holds the original explicit attributes, in Part 21's order.
	Stored []*Attribute

	schema  *Schema
	inForce map[*Attribute]*Attribute
	named   map[string][]*Attribute
}

func (s *Schema) tabulate(entities []*Entity) (*Attributes, error) {
	table := &Attributes{schema: s, inForce: map[*Attribute]*Attribute{}, named: map[string][]*Attribute{}}
	for _, e := range entities {
		body, err := e.Body()
		if err != nil {
			return nil, err
		}
		for _, a := range body.Attributes {
			table.All = append(table.All, a)
			if a.Original == a && a.Kind == Explicit {
				table.Stored = append(table.Stored, a)
			}
			// Between sibling redeclarations, a derived one leaves nothing stored.
			if earlier := table.inForce[a.Original]; earlier == nil || earlier.Kind != Derived || a.Kind == Derived {
				table.inForce[a.Original] = a
			}
		}
	}
	for _, a := range table.All {
		key, current := a.Name.Key(), table.inForce[a.Original]
		if a.Original == a {
			// A subtype's own attribute hides an inherited one of the same name.
			table.named[key] = slices.DeleteFunc(table.named[key], func(other *Attribute) bool {
				return a.Entity.IsA(other.Original.Entity)
			})
		}
		if !slices.Contains(table.named[key], current) {
			table.named[key] = append(table.named[key], current)
		}
	}
	return table, nil
}

// InForce returns the declaration of a that applies here, or nil if these
// attributes do not include it.
func (t *Attributes) InForce(a *Attribute) *Attribute { return t.inForce[a.Original] }

// Named returns the declarations in force for a name. There are
// several when unrelated supertypes each declare it.
func (t *Attributes) Named(name string) []*Attribute {
	return t.named[t.schema.FirstKey(name, true, func(key string) bool { return len(t.named[key]) > 0 })]
}

// Held returns the declarations in force of the attributes whose values an instance holds.
func (t *Attributes) Held() (stored []*Attribute) {
	for _, a := range t.Stored {
		if t.InForce(a).Kind == Explicit {
			stored = append(stored, t.InForce(a))
		}
	}
	return stored
}

// Names returns every attribute name.
func (t *Attributes) Names() []string {
	names := make([]string, len(t.All))
	for i, a := range t.All {
		names[i] = a.Name.Text
	}
	return names
}

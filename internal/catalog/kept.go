package catalog

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/schema"
)

// Kept is a schema as a database keeps it.
type Kept struct {
	Name string
	// Source is the EXPRESS text of the schema, and of all that it imports.
	Source string
	// Partial is nil unless it is a built-in dictionary.
	Partial *KeptPartial
}

// KeptPartial is what is kept of a schema.Partial, as JSON.
type KeptPartial struct {
	// Open is empty unless the dictionary is from a release in which it lacked entities.
	Open    map[string]bool
	OneLeaf bool
}

// Keep returns all that is needed to read a schema again, but for the files of rules beside it.
func Keep(s *schema.Schema) (Kept, error) {
	if s.Partial != nil {
		text, err := builtin.Find(s.Name).Express()
		return Kept{Name: s.Name, Source: text, Partial: &KeptPartial{OneLeaf: s.Partial.OneLeaf}}, err
	}
	var text strings.Builder
	seen := map[*diag.Source]bool{}
	for _, module := range s.Modules() {
		source := module.Name.Span.Source
		if len(module.Declarations) > 0 {
			source = module.Declarations[0].Span.Source
		}
		if !seen[source] {
			seen[source] = true
			text.WriteString(source.Text() + "\n")
		}
	}
	return Kept{Name: s.Name, Source: text.String()}, nil
}

// A Shelved is a kept schema that is read when it is first needed.
type Shelved struct {
	// Key is the same for equal schemas only.
	Key, Name string
	Read      func() (Kept, error)
}

// Shelve offers a whole schema to later look-ups. It hides an earlier one of the same name.
func (c *Catalog) Shelve(s Shelved) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.shelved = slices.Insert(slices.DeleteFunc(c.shelved, func(other Shelved) bool { return strings.EqualFold(other.Name, s.Name) }), 0, s)
}

// Restore returns just that schema, whatever else is loaded, with any files of rules that are.
func (c *Catalog) Restore(s Shelved) (*schema.Schema, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	root, err := c.restore(s)
	if err != nil {
		return nil, err
	}
	c.warnOfRules(root)
	return c.link(root)
}

func (c *Catalog) restore(s Shelved) (*schema.Module, error) {
	return c.readOnce(s.Key, func() (*schema.Module, error) {
		kept, err := s.Read()
		if err != nil {
			return nil, err
		}
		source := diag.NewSource("stored "+kept.Name, kept.Source)
		modules, err := c.parse(source)
		if err != nil {
			return nil, err
		}
		at := slices.IndexFunc(modules, func(m *schema.Module) bool { return m.Name.Text == kept.Name })
		if at < 0 {
			return nil, diag.InFile(source.Name(), diag.Database, "the stored schema is damaged").WithHint("import its models again")
		}
		if dictionary := builtin.Find(kept.Name); kept.Partial != nil && dictionary != nil {
			dictionary.Adopt(modules[at], kept.Partial.Open)
		}
		if c.companions == nil {
			c.companions = map[*schema.Module][]*schema.Module{}
		}
		c.companions[modules[at]] = modules
		return modules[at], nil
	})
}

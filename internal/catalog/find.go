package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/suggest"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Choose makes one loaded schema the answer to every look-up.
func (c *Catalog) Choose(name string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	root := c.named(name)
	if root == nil {
		return c.missing([]ir.Name{{Text: name}})
	}
	c.chosen = root
	return nil
}

// Find returns the first of the named schemas that is loaded. Failing that it
// returns the only schema that nothing imports, and the caller should say that
// the names differ. If there is neither, the error has the code diag.MissingSchema.
func (c *Catalog) Find(names []ir.Name) (*schema.Schema, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.chosen != nil {
		return c.link(c.chosen)
	}
	for _, name := range names {
		if root := c.named(name.Text); root != nil {
			return c.link(root)
		}
	}
	if tops := c.tops(); len(tops) == 1 {
		return c.link(tops[0])
	}
	return nil, c.missing(names)
}

// Offers reports whether Find has a schema for the names.
func (c *Catalog) Offers(names []ir.Name) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.chosen != nil || slices.ContainsFunc(names, func(name ir.Name) bool { return c.named(name.Text) != nil }) || len(c.tops()) == 1
}

func (c *Catalog) named(name string) *schema.Module {
	for _, same := range []func(a, b string) bool{strings.EqualFold, schema.SameName} {
		var found []*schema.Module
		for _, m := range c.modules {
			if name != "" && same(m.Name.Text, name) {
				found = append(found, m)
			}
		}
		if len(found) > 1 {
			c.warn(diag.Warningf(found[0].Name.Span, diag.Duplicate, "%s is also declared in %s; this one is used", found[0].Name.Text, found[1].Name.Span.Source.Name()))
		}
		if len(found) > 0 {
			return found[0]
		}
	}
	return nil
}

// tops returns the schemas that are not just a part of another. Of those that
// import each other, the first stands for all.
func (c *Catalog) tops() []*schema.Module {
	byKey := map[string]*schema.Module{}
	var candidates []*schema.Module
	for _, m := range c.modules {
		if byKey[m.Name.Key()] == nil && !m.OnlyAdds() {
			byKey[m.Name.Key()], candidates = m, append(candidates, m)
		}
	}
	var tops []*schema.Module
	covered := map[*schema.Module]bool{}
	for _, m := range candidates {
		if covered[m] {
			continue
		}
		parts := map[*schema.Module]bool{m: true}
		for queue := []*schema.Module{m}; len(queue) > 0; queue = queue[1:] {
			for _, imp := range queue[0].Imports {
				if part := byKey[imp.Schema.Key()]; part != nil && !parts[part] {
					parts[part], covered[part], queue = true, true, append(queue, part)
				}
			}
		}
		tops = append(slices.DeleteFunc(tops, func(top *schema.Module) bool { return parts[top] }), m)
	}
	return tops
}

func (c *Catalog) missing(names []ir.Name) error {
	var loaded []string
	for _, m := range c.tops() {
		loaded = append(loaded, m.Name.Text)
	}
	const shown = 4
	hint := "give its EXPRESS file with --schema"
	if len(loaded) > 0 {
		hint += ", or choose a loaded one with --schema NAME: " + strings.Join(loaded[:min(shown, len(loaded))], ", ")
	}
	if len(loaded) > shown {
		hint += fmt.Sprintf(" and %d more", len(loaded)-shown)
	}
	if len(names) == 0 {
		names = []ir.Name{{}}
	}
	if names[0].Text == "" {
		return diag.Errorf(names[0].Span, diag.MissingSchema, "nothing says which schema to use").WithHint(hint)
	}
	if near := suggest.Hint(names[0].Text, loaded); near != "" {
		hint = near
	}
	return diag.Errorf(names[0].Span, diag.MissingSchema, "the schema %s is not loaded", names[0].Text).WithHint(hint)
}

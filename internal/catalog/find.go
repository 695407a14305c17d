package catalog

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Choose makes one schema the answer to every look-up.
func (c *Catalog) Choose(name string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	root := c.named(name)
	if root == nil {
		root = c.givenAs(name)
	}
	if root == nil {
		var err error
		if root, err = c.standing(name); err != nil {
			return err
		}
	}
	if root == nil {
		return c.missing([]ir.Name{{Text: name}})
	}
	c.chosen = root
	return nil
}

// Find returns the first of the named schemas that is loaded. Failing that it
// returns the main schema of those loaded, or else one that is installed or built
// in, and the caller should say if the names differ. If there is none, the error has the code diag.MissingSchema.
func (c *Catalog) Find(names []ir.Name) (*schema.Schema, error) { return c.find(names, false) }

// FindForPart21 is Find for such a file. An XSD that is given for documents beside it comes last.
func (c *Catalog) FindForPart21(names []ir.Name) (*schema.Schema, error) { return c.find(names, true) }

func (c *Catalog) find(names []ir.Name, isForPart21 bool) (*schema.Schema, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.chosen != nil {
		return c.linkConfigured(c.chosen)
	}
	for _, name := range names {
		if root := c.named(name.Text); root != nil {
			return c.linkConfigured(root)
		}
	}
	main := c.mainSchema()
	if main != nil && (!isForPart21 || !isXSD(main)) {
		return c.linkConfigured(main)
	}
	root, err := c.firstStanding(names)
	if root == nil && err == nil {
		root = main
	}
	if len(c.shelved) == 1 && len(c.modules) == 0 && (len(names) == 0 || names[0].Text == "") {
		root, err = c.restore(c.shelved[0])
	}
	if root == nil {
		return nil, cmp.Or(err, c.missing(names))
	}
	return c.linkConfigured(root)
}

func (c *Catalog) firstStanding(names []ir.Name) (*schema.Module, error) {
	for _, name := range names {
		if root, err := c.standing(name.Text); root != nil || err != nil {
			return root, err
		}
	}
	return nil, nil
}

// givenAs returns the loaded schema that has a short name, such as AP214.
func (c *Catalog) givenAs(short string) *schema.Module {
	if dictionary := builtin.Find(short); dictionary != nil {
		return c.named(dictionary.Name)
	}
	return nil
}

// Offers reports whether it is certain which schema Find has for the names.
func (c *Catalog) Offers(names []ir.Name) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.chosen != nil || slices.ContainsFunc(names, func(name ir.Name) bool { return c.named(name.Text) != nil }) || len(c.tops()) == 1 {
		return true
	}
	root, err := c.firstStanding(names)
	return root != nil || err != nil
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
			c.warn(diag.Warningf(found[0].Name.Span, diag.Duplicate, "%s is also declared in %s; this one is used",
				found[0].Name.Text, found[1].Name.Span.Source.Name()))
		}
		if len(found) > 0 {
			return found[0]
		}
	}
	return nil
}

// A top is a schema that is not just a part of another, with all that it imports.
type top struct {
	root  *schema.Module
	parts map[*schema.Module]bool
}

// tops returns them largest first. Of schemas that import each other, the first stands for all.
func (c *Catalog) tops() []top {
	byKey := map[string]*schema.Module{}
	var candidates []*schema.Module
	for _, m := range c.modules {
		if byKey[m.Name.Key()] == nil && !m.OnlyAdds() {
			byKey[m.Name.Key()], candidates = m, append(candidates, m)
		}
	}
	var tops []top
	for _, m := range candidates {
		if slices.ContainsFunc(tops, func(t top) bool { return t.parts[m] }) {
			continue
		}
		parts := map[*schema.Module]bool{m: true}
		for queue := []*schema.Module{m}; len(queue) > 0; queue = queue[1:] {
			for _, imp := range queue[0].Imports {
				if part := byKey[imp.Schema.Key()]; part != nil && !parts[part] {
					parts[part], queue = true, append(queue, part)
				}
			}
		}
		tops = append(slices.DeleteFunc(tops, func(t top) bool { return parts[t.root] }), top{m, parts})
	}
	slices.SortStableFunc(tops, func(a, b top) int { return len(b.parts) - len(a.parts) })
	return tops
}

// mainSchema returns the only top. A set of modules often has a few strays
// that nothing imports, so a top that far outweighs those is taken too.
func (c *Catalog) mainSchema() *schema.Module {
	tops := c.tops()
	if len(tops) == 0 {
		return nil
	}
	main, strays := tops[0], map[*schema.Module]bool{}
	for _, other := range tops[1:] {
		if filepath.Dir(other.root.Name.Span.Source.Name()) != filepath.Dir(main.root.Name.Span.Source.Name()) {
			return nil
		}
		for part := range other.parts {
			if !main.parts[part] {
				strays[part] = true
			}
		}
	}
	if 4*len(strays) >= len(main.parts) {
		return nil
	}
	if len(strays) > 0 {
		c.warn(diag.Warningf(main.root.Name.Span, diag.MissingSchema,
			"no loaded schema is named, so %s, which imports most of them, is used", main.root.Name.Text).
			WithHint("choose one with --schema NAME"))
	}
	return main.root
}

func (c *Catalog) missing(names []ir.Name) error {
	var loaded []string
	for _, t := range c.tops() {
		loaded = append(loaded, t.root.Name.Text)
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
	if len(loaded) == 0 && names[0].Text == "" {
		hint = "give --schema an EXPRESS file, an XSD, or a name such as AP214 or IFC4"
	}
	if names[0].Text == "" {
		return diag.Errorf(names[0].Span, diag.MissingSchema, "nothing says which schema to use").WithHint(hint)
	}
	return guess.Name(diag.Errorf(names[0].Span, diag.MissingSchema, "the schema %s is not loaded", names[0].Text).WithHint(hint),
		names[0].Text, loaded, names[0].Span)
}

package catalog

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Drafts is a catalog together with modules that are being linted, and so may have faults. It leaves the catalog as it is.
// It is for one goroutine.
type Drafts struct {
	base    *Catalog
	modules []*schema.Module
	linked  map[linking]Draft
}

type linking struct {
	root  *schema.Module
	whole bool
}

// A Draft is a schema that is linked in spite of its faults. It is nil if they are too grave.
type Draft struct {
	*schema.Schema
	Faults diag.List
}

// With returns the catalog with some more modules, which hide any that it has from the same files.
func (c *Catalog) With(modules []*schema.Module) *Drafts {
	return &Drafts{base: c, modules: modules, linked: map[linking]Draft{}}
}

// Find is that of the catalog, for a text in a folder. A draft is taken if the text names it, or if nothing else says which schema to use.
func (d *Drafts) Find(names []ir.Name, folder string) (*schema.Schema, error) {
	found, err := d.base.Find(names)
	if len(d.modules) == 0 {
		return found, err
	}
	var root *schema.Module
	d.base.mu.Lock()
	isChosen := d.base.chosen != nil
	d.base.mu.Unlock()
	all := Catalog{modules: d.nearestFirst(folder)}
	for _, name := range names {
		if root == nil && !isChosen {
			root = all.named(name.Text)
		}
	}
	switch {
	case root != nil:
	case err == nil:
		root = found.Modules()[0]
		if !slices.ContainsFunc(d.modules, func(m *schema.Module) bool {
			return m.OnlyAdds() || slices.ContainsFunc(found.Modules(), hiddenBy(m))
		}) {
			return found, nil
		}
		if at := slices.IndexFunc(d.modules, func(m *schema.Module) bool {
			return hiddenBy(m)(root) && m.Name.Key() == root.Name.Key()
		}); at >= 0 {
			root = d.modules[at]
		}
	case diag.From(err)[0].Code == diag.MissingSchema && (len(names) == 0 || names[0].Text == ""):
		near := Catalog{modules: slices.DeleteFunc(slices.Clone(d.modules), func(m *schema.Module) bool { return folderOf(m) != folder })}
		if root = cmp.Or(near.mainSchema(), all.mainSchema()); root != nil && len(root.Declarations)+len(root.Imports) == 0 {
			root = nil
		}
	}
	if root == nil {
		return nil, err
	}
	if draft := d.Link(root, found, false); draft.Schema != nil {
		return draft.Schema, nil
	}
	return found, err
}

func folderOf(m *schema.Module) string { return filepath.Dir(fileOf(m)) }

func hiddenBy(draft *schema.Module) func(*schema.Module) bool {
	file, _ := filepath.Abs(fileOf(draft))
	return func(m *schema.Module) bool {
		if filepath.Base(fileOf(m)) != filepath.Base(file) {
			return false
		}
		other, _ := filepath.Abs(fileOf(m))
		return other == file
	}
}

// nearestFirst returns the drafts, with those in a folder first.
func (d *Drafts) nearestFirst(folder string) []*schema.Module {
	var near, far []*schema.Module
	for _, m := range d.modules {
		if folderOf(m) == folder {
			near = append(near, m)
		} else {
			far = append(far, m)
		}
	}
	return append(near, far...)
}

// Link links a module with the drafts, the loaded modules, any that those name which are installed or built in, and those
// of another schema.
// whole is that of schema.LinkDraft.
func (d *Drafts) Link(root *schema.Module, other *schema.Schema, whole bool) Draft {
	if draft, done := d.linked[linking{root, whole}]; done {
		return draft
	}
	available := d.nearestFirst(folderOf(root))
	d.base.mu.Lock()
	loaded := slices.Clone(d.base.modules)
	d.base.mu.Unlock()
	if other != nil {
		loaded = append(loaded, other.Modules()...)
	}
	for i, m := range d.modules {
		if i == 0 || fileOf(m) != fileOf(d.modules[i-1]) {
			loaded = slices.DeleteFunc(loaded, hiddenBy(m))
		}
	}
	available = slices.Concat(available, loaded)
	for _, imported := range root.Imports {
		if !slices.ContainsFunc(available, func(m *schema.Module) bool { return m.Name.Key() == imported.Schema.Key() }) {
			d.base.mu.Lock()
			if m, _ := d.base.standing(imported.Schema.Text); m != nil {
				available = append(available, m)
			}
			d.base.mu.Unlock()
		}
	}
	// A file of rules for other entities, or for a schema that is not here, is no part of this one.
	keys := map[string]bool{}
	for _, m := range available {
		keys[m.Name.Key()] = true
	}
	available = slices.DeleteFunc(available, func(m *schema.Module) bool {
		return m != root && m.Name.Text == "" && slices.ContainsFunc(m.Imports, func(i schema.Import) bool { return !keys[i.Schema.Key()] })
	})
	var draft Draft
	draft.Schema, draft.Faults = schema.LinkDraft(root, available, whole)
	d.linked[linking{root, whole}] = draft
	return draft
}

// Tops returns the drafts that declare data and that no other imports, the largest first.
func (d *Drafts) Tops() (roots []*schema.Module) {
	for _, t := range (&Catalog{modules: d.modules}).tops() {
		roots = append(roots, t.root)
	}
	return roots
}

// ForRules returns the schema that a module of rules is to be checked against: the one in use, or else the
// one, of the drafts and those that are loaded, that has the most of its entities. With none, it returns the error of Find.
func (d *Drafts) ForRules(rules *schema.Module) (*schema.Schema, error) {
	d.base.mu.Lock()
	candidates := append(d.nearestFirst(folderOf(rules)), d.base.modules...)
	d.base.mu.Unlock()
	names := []ir.Name{{Span: rules.Name.Span}}
	inUse, err := d.base.Find(names)
	if err == nil || diag.From(err)[0].Code != diag.MissingSchema {
		if inUse == nil {
			return nil, err
		}
		return d.Find(names, folderOf(rules))
	}
	wanted := map[string]bool{}
	for _, declaration := range rules.Declarations {
		for _, name := range declaration.Bases {
			wanted[name.Key()] = true
		}
	}
	var best *schema.Module
	most := 0
	for _, t := range (&Catalog{modules: candidates}).tops() {
		count := 0
		for part := range t.parts {
			for _, declaration := range part.Declarations {
				if wanted[declaration.Name.Key()] {
					count++
				}
			}
		}
		if count > most {
			best, most = t.root, count
		}
	}
	if best != nil {
		if draft := d.Link(best, nil, false); draft.Schema != nil {
			return draft.Schema, nil
		}
	}
	if len(wanted) > 0 {
		return nil, err
	}
	return d.Find(names, folderOf(rules))
}

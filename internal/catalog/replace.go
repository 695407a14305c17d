package catalog

import (
	"maps"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/xsd"
	"github.com/qtrans/qtrans/schema"
)

// fileOf returns the name of the text that a module was read from.
func fileOf(m *schema.Module) string {
	if parser, isXSD := m.Parser.(*xsd.Parser); isXSD && parser.File() != "" {
		return parser.File()
	}
	if len(m.Declarations) > 0 {
		return m.Declarations[0].Span.Source.Name()
	}
	if m.Name.Span.Source != nil {
		return m.Name.Span.Source.Name()
	}
	return ""
}

// add takes the modules of one text, in place of all from that file. Texts in memory may share a name,
// so of those it replaces only the schemas of the same names.
func (c *Catalog) add(how arrival, modules ...*schema.Module) {
	c.mu.Lock()
	defer c.mu.Unlock()
	file, chosen := fileOf(modules[0]), c.chosen
	successor := func(old *schema.Module) int {
		return slices.IndexFunc(modules, func(m *schema.Module) bool { return m.Name.Text != "" && m.Name.Key() == old.Name.Key() })
	}
	isReplaced := func(m *schema.Module) bool { return fileOf(m) == file && (how != asText || successor(m) >= 0) }
	if slices.ContainsFunc(c.modules, isReplaced) {
		c.unlink(isReplaced)
	}
	if chosen != c.chosen && successor(chosen) >= 0 {
		c.chosen = modules[successor(chosen)]
	}
	c.modules, c.linked = slices.Concat(modules, c.modules), nil
}

// unlink drops some modules, and all that was made from any. Models and queries keep the schemas that they have.
func (c *Catalog) unlink(isDropped func(*schema.Module) bool) {
	if c.chosen != nil && isDropped(c.chosen) {
		c.chosen = nil
	}
	c.modules, c.linked, c.schemas, c.configured = slices.DeleteFunc(slices.Clone(c.modules), isDropped), nil, nil, nil
}

// Unload drops the schemas and rules of some files, and reports whether there were any.
func (c *Catalog) Unload(isUnloaded func(file string) bool) bool {
	c.dropWarnings(isUnloaded)
	c.mu.Lock()
	defer c.mu.Unlock()
	count := func() int { return len(c.modules) + len(c.rules) + len(c.found) }
	before := count()
	isDropped := func(m *schema.Module) bool { return m != nil && isUnloaded(fileOf(m)) }
	c.rules = slices.DeleteFunc(slices.Clone(c.rules), func(r *xsd.Rules) bool { return isUnloaded(r.File()) })
	maps.DeleteFunc(c.found, func(_ string, m *schema.Module) bool { return isDropped(m) })
	if count() < before || slices.ContainsFunc(c.modules, isDropped) {
		c.unlink(isDropped)
	}
	return count() < before
}

func (c *Catalog) dropWarnings(isAbout func(file string) bool) {
	c.warningsMu.Lock()
	defer c.warningsMu.Unlock()
	c.warnings = slices.DeleteFunc(c.warnings, func(w diag.Diagnostic) bool { return isAbout(w.File) })
	maps.DeleteFunc(c.ofXSDs, func(main string, _ diag.List) bool { return isAbout(main) })
}

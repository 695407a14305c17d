package catalog

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/xsd"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// addXSDs leaves out a file that another includes.
func (c *Catalog) addXSDs(access textfile.Files, sources []*diag.Source) (err error) {
	all := make([]*xsd.Files, len(sources))
	for i, source := range sources {
		if all[i], err = xsd.GatherWithin(access, source); err != nil {
			return err
		}
	}
	for i, files := range all {
		// Of files that include each other, the first stands for all.
		if slices.ContainsFunc(all[:i], func(other *xsd.Files) bool { return other.Includes(files) }) ||
			slices.ContainsFunc(all[i+1:], func(other *xsd.Files) bool { return other.Includes(files) && !files.Includes(other) }) {
			continue
		}
		module, err := c.moduleOf(access, sources[i].Name(), files)
		if err != nil {
			return err
		}
		c.add(asText, module)
	}
	return nil
}

// moduleOf puts its warnings in place of those from an earlier reading of the same main file.
func (c *Catalog) moduleOf(access textfile.Files, main string, files *xsd.Files) (*schema.Module, error) {
	var warnings diag.List
	module, err := support.Abandonable(access.Context(), func() (*schema.Module, error) {
		return files.Module(nil, func(warning diag.Diagnostic) { warnings.Add(warning) })
	})
	if err != nil {
		return nil, err
	}
	c.warningsMu.Lock()
	defer c.warningsMu.Unlock()
	c.warnings = slices.DeleteFunc(c.warnings, func(w diag.Diagnostic) bool { return slices.Contains(c.ofXSDs[main], w) })
	if c.ofXSDs == nil {
		c.ofXSDs = map[string]diag.List{}
	}
	c.ofXSDs[main] = warnings
	c.warnings.Add(warnings...)
	return module, nil
}

// AddRules takes in configuration rules, for each XML Schema that is looked up later.
// Those of a file take the place of any that were read from it before.
func (c *Catalog) AddRules(source *diag.Source, isFile bool) error {
	isEarlier := func(file string) bool { return isFile && file == source.Name() }
	c.dropWarnings(isEarlier)
	rules, err := xsd.ReadRules(source, c.warn)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.rules = append(slices.DeleteFunc(slices.Clone(c.rules), func(r *xsd.Rules) bool { return isEarlier(r.File()) }), rules)
	c.unlink(func(*schema.Module) bool { return false })
	return nil
}

// configure returns a module with the rules, if they are for its kind.
func (c *Catalog) configure(root *schema.Module) (*schema.Module, error) {
	parser, isXSD := root.Parser.(*xsd.Parser)
	if !isXSD {
		return root, nil
	}
	if c.configured == nil {
		c.configured = map[*schema.Module]*schema.Module{}
	}
	if c.configured[root] == nil && parser.Lacked(c.rules) != nil {
		module, err := parser.With(c.rules, c.warn)
		if err != nil {
			return nil, err
		}
		c.configured[root] = module
	}
	return cmp.Or(c.configured[root], root), nil
}

func (c *Catalog) linkConfigured(root *schema.Module) (*schema.Schema, error) {
	root, err := c.configure(root)
	if err != nil {
		return nil, err
	}
	return c.link(root)
}

// warnOfRules is for a stored model, which keeps the rules that it was imported with.
func (c *Catalog) warnOfRules(stored *schema.Module) {
	if parser, isXSD := stored.Parser.(*xsd.Parser); isXSD {
		for _, rules := range parser.Lacked(c.rules) {
			c.warn(rules.Ignored("a stored model has only the rules that it was imported with"))
		}
		c.hasStoredXML = true
	}
}

func (c *Catalog) unusedRules() (warnings diag.List) {
	for _, rules := range c.rules {
		if c.configured == nil && !c.hasStoredXML {
			warnings.Add(rules.Ignored("the rules are for an XML Schema, and none is in use"))
		}
	}
	return warnings
}

// FindFor returns the dictionary of a document: the chosen one, a loaded one, the one in its folder that it names,
// or else one that is installed or in a database. The folder is "" if it has none.
func (c *Catalog) FindFor(access textfile.Files, root xmldata.Root, folder string) (*schema.Schema, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.chosen != nil && !isXSD(c.chosen) {
		return nil, diag.Errorf(root.At, diag.SchemaMismatch, "this is XML, and %s is not an XML Schema", c.chosen.Name.Text).WithHint(giveXSD)
	}
	loaded := slices.DeleteFunc(slices.Clone(c.modules), func(m *schema.Module) bool { return !isXSD(m) })
	module, err := c.chosen, error(nil)
	if module == nil {
		module = c.declaring(loaded, root)
	}
	if module == nil {
		module, err = c.located(access, root, folder)
	}
	if module == nil && err == nil {
		loaded, err = c.standingXSDs()
		module = c.declaring(loaded, root)
	}
	if module == nil {
		return nil, cmp.Or[error](err, diag.Errorf(root.At, diag.MissingSchema,
			"this is XML, and no schema has the element <%s>", root.Name.Local).
			WithHint(giveXSD+"; if this is a query, give it first"))
	}
	return c.linkConfigured(module)
}

const giveXSD = "give its XSD with --schema"

func isXSD(m *schema.Module) bool {
	_, ok := m.Parser.(*xsd.Parser)
	return ok
}

// declaring returns the module that best suits a root, or nil.
func (c *Catalog) declaring(modules []*schema.Module, root xmldata.Root) *schema.Module {
	keep := func(suits func(*xsd.Parser) bool) []*schema.Module {
		return slices.DeleteFunc(slices.Clone(modules), func(m *schema.Module) bool { return !suits(m.Parser.(*xsd.Parser)) })
	}
	modules = keep(func(p *xsd.Parser) bool { return p.Declares(root.Name, false) })
	for _, suits := range []func(*xsd.Parser) bool{
		func(p *xsd.Parser) bool { return p.Declares(root.Name, true) },
		func(p *xsd.Parser) bool {
			return slices.ContainsFunc(root.Locations, func(location string) bool {
				return p.IsFrom(path.Base(strings.ReplaceAll(location, `\`, "/")))
			})
		},
	} {
		if better := keep(suits); len(better) > 0 {
			modules = better
		}
	}
	if len(modules) == 0 {
		return nil
	}
	// Names tend to end in their versions.
	slices.SortStableFunc(modules, func(a, b *schema.Module) int { return strings.Compare(b.Name.Key(), a.Name.Key()) })
	if last := modules[len(modules)-1]; last.Name.Key() != modules[0].Name.Key() {
		c.warn(diag.Warningf(root.At, diag.MissingSchema, "both %s and %s have the element <%s>; the first is used",
			modules[0].Name.Text, last.Name.Text, root.Name.Local).
			WithHint("choose one with --schema"))
	}
	return modules[0]
}

// located never leaves the folder: a document must not make a program read just any file.
func (c *Catalog) located(access textfile.Files, root xmldata.Root, folder string) (*schema.Module, error) {
	var modules []*schema.Module
	for _, location := range root.Locations {
		file := xmlschema.Locate(access, location, folder)
		if below, err := filepath.Rel(folder, file); folder == "" || file == "" || err != nil || !filepath.IsLocal(below) {
			continue
		}
		module, err := c.readOnce(file, func() (*schema.Module, error) {
			source, err := access.Read(file)
			if err != nil {
				return nil, err
			}
			files, err := xsd.GatherWithin(access, source)
			if err != nil {
				return nil, err
			}
			return c.moduleOf(access, file, files)
		})
		if err != nil {
			return nil, err
		}
		modules = append(modules, module)
	}
	return c.declaring(modules, root), nil
}

func (c *Catalog) standingXSDs() (modules []*schema.Module, err error) {
	installed, err := Installed()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, i := range installed {
		names = append(names, i.Name)
	}
	for _, s := range c.shelved {
		names = append(names, s.Name)
	}
	for _, name := range names {
		if !strings.HasPrefix(strings.ToLower(name), xmlschema.Prefix) {
			continue
		}
		module, err := c.standing(name)
		if err != nil {
			return nil, err
		} else if isXSD(module) {
			modules = append(modules, module)
		}
	}
	return modules, nil
}

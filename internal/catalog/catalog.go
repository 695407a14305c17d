// Package catalog finds the schema that a query or a model means: among those
// that a session has been given, those that the user has installed, those in
// its databases, and the built-in dictionaries, in that order.
package catalog

import (
	"cmp"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/xsd"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/schema"
)

// A Catalog is safe for concurrent use. The zero Catalog is empty.
type Catalog struct {
	mu sync.Mutex
	// modules has the latest first, so that it wins where names repeat.
	modules []*schema.Module
	chosen  *schema.Module
	linked  map[*schema.Module]*schema.Schema
	schemas []*schema.Schema
	// found holds the installed and built-in schemas that have been read.
	found map[string]*schema.Module
	// shelved are the whole schemas that databases hold. Once one is read, its companions are the modules kept with it.
	shelved    []Shelved
	companions map[*schema.Module][]*schema.Module
	// rules are for XML Schemas, and configured has what they make of each.
	rules        []*xsd.Rules
	configured   map[*schema.Module]*schema.Module
	hasStoredXML bool

	warningsMu sync.Mutex
	warnings   diag.List
	// ofXSDs are the warnings of each XML Schema, by its main file.
	ofXSDs map[string]diag.List
}

// Add takes in the schemas of one file.
func (c *Catalog) Add(access textfile.Files, source *diag.Source) error {
	if textfile.StartsAsXML(source.Text()) {
		return c.addXSDs(access, []*diag.Source{source})
	}
	return c.addEXPRESS(source, asText)
}

// An arrival is how a text was given.
type arrival uint8

const (
	asText arrival = iota
	asFile
	inFolder
)

// addEXPRESS takes a SCHEMA of rules that is only found in a folder to be another protocol's.
func (c *Catalog) addEXPRESS(source *diag.Source, how arrival) error {
	if how != asText {
		c.dropWarnings(func(file string) bool { return file == source.Name() })
	}
	modules, err := c.parse(source)
	if err != nil {
		return err
	}
	for _, m := range modules {
		m.Passive = how == inFolder && m.Name.Text != "" &&
			slices.ContainsFunc(m.Declarations, func(d schema.Declaration) bool { return d.Kind == schema.RuleDeclaration })
	}
	c.add(how, modules...)
	return nil
}

// parse reads EXPRESS, which may be the dictionary of an XML Schema.
func (c *Catalog) parse(source *diag.Source) ([]*schema.Module, error) {
	modules, err := expressq.ParseSchemas(source, c.warn)
	for _, module := range modules {
		err = cmp.Or(err, xsd.Restore(module))
	}
	return modules, err
}

// AddPath takes in a file, or every .exp file in or below a folder. In a folder that has none, it takes the .xsd files.
func (c *Catalog) AddPath(access textfile.Files, path string) error {
	files := []string{path}
	if access.IsFolder(path) {
		var err error
		if files, err = schemaFiles(access, path); err != nil {
			return err
		}
	}
	var xsds []*diag.Source
	for _, file := range files {
		source, err := access.Read(file)
		if err == nil && textfile.StartsAsXML(source.Text()) {
			xsds = append(xsds, source)
		} else if err == nil {
			err = c.addEXPRESS(source, map[bool]arrival{true: asFile, false: inFolder}[file == path])
		}
		if err != nil {
			return err
		}
	}
	return c.addXSDs(access, xsds)
}

func schemaFiles(access textfile.Files, folder string) ([]string, error) {
	byExtension := map[string][]string{}
	err := fs.WalkDir(access.Sub(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path, extension := filepath.Join(folder, name), strings.ToLower(filepath.Ext(name))
		if err != nil {
			return textfile.Unreadable(path, err)
		}
		// macOS leaves "._name" files beside those that it copies.
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			byExtension[extension] = append(byExtension[extension], path)
		}
		return nil
	})
	for _, extension := range []string{".exp", ".xsd"} {
		if files := byExtension[extension]; files != nil {
			return files, err
		}
	}
	return nil, cmp.Or[error](err, diag.InFile(folder, diag.MissingSchema, "the folder holds no .exp or .xsd file"))
}

func (c *Catalog) warn(warning diag.Diagnostic) {
	c.warningsMu.Lock()
	defer c.warningsMu.Unlock()
	c.warnings.Add(warning)
}

// Warnings returns those about the declarations that have been used so far.
func (c *Catalog) Warnings() diag.List {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.warningsMu.Lock()
	all := slices.Concat(c.warnings, c.unusedRules())
	c.warningsMu.Unlock()
	for _, s := range c.schemas {
		all.Add(s.Warnings()...)
	}
	return all
}

// checkWholeBelow is the size of text up to which a schema is checked whole at
// once. Schemas that people are still writing are small, and published ones,
// too large to parse on every run, are clean.
const checkWholeBelow = 32 << 10

func (c *Catalog) link(root *schema.Module) (*schema.Schema, error) {
	if s := c.linked[root]; s != nil {
		return s, nil
	}
	s, err := schema.Link(root, slices.Concat(c.companions[root], c.modules))
	if err != nil {
		return nil, err
	}
	size := 0
	for _, object := range s.Objects {
		span := object.Declaration().Source.Span
		size += span.End - span.Start
	}
	if size < checkWholeBelow && s.Partial == nil {
		if err := s.LoadAll(); err != nil {
			return nil, err
		}
	}
	if c.linked == nil {
		c.linked = map[*schema.Module]*schema.Schema{}
	}
	c.linked[root], c.schemas = s, append(c.schemas, s)
	return s, nil
}

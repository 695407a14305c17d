// Package xsd is the front end for XML Schema. It takes a schema's files and its
// configuration rules, and gives a schema.Module.
//
// The dictionary is generated EXPRESS, so all that works on a schema works on this
// one. A last remark holds the files that it came from, and so the text alone is
// enough to install the schema or to keep it in a database.
package xsd

import (
	"encoding/json"
	"encoding/xml"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

const remark = "\n-- xsd "

// origin is the JSON in the remark. It is stored, so its fields keep their names and meanings.
type origin struct {
	Files, Rules []keptFile
	Spellings    []schema.Spelling
	// Roots are the global elements.
	Roots []xml.Name
}

type keptFile struct {
	Name, Text string
	Parts      []int `json:",omitempty"`
}

// A Parser is that of a module from an XML Schema.
type Parser struct {
	schema.Parser
	kept origin
	// files are never parsed, since their trees take more memory than all that is made from them.
	files      *Files
	rules      []*Rules
	components func() (*xmlschema.Schema, error)
}

// Components implements xmlschema.Holder.
func (p *Parser) Components() (*xmlschema.Schema, error) { return p.components() }

// name returns what the schema is called, which comes from its main file's name.
func (files *Files) name() string {
	base := filepath.Base(files.all[0].source.Name())
	if at := strings.LastIndex(strings.ToLower(base), ".xsd"); at > 0 {
		base = base[:at]
	}
	return identifier(xmlschema.Prefix + base)
}

func (files *Files) dictionary(rules []*Rules, warn func(diag.Diagnostic)) (d *dictionary, err error) {
	err = attempt(func() {
		c := compile(files, warn)
		d = c.buildHierarchy().addFields(c.configure(rules))
	})
	return d, err
}

// Module returns the dictionary.
func (files *Files) Module(rules []*Rules, warn func(diag.Diagnostic)) (*schema.Module, error) {
	d, err := files.dictionary(rules, warn)
	if err != nil {
		return nil, err
	}
	text := d.express(files.name())
	components := d.Schema
	p := &Parser{
		kept: origin{Spellings: d.names.spellings}, files: files.unparsed(), rules: rules,
		components: func() (*xmlschema.Schema, error) { return components, nil },
	}
	for _, f := range files.all {
		p.kept.Files = append(p.kept.Files, keptFile{filepath.Base(f.source.Name()), f.source.Text(), f.parts})
	}
	for _, r := range rules {
		p.kept.Rules = append(p.kept.Rules, keptFile{Name: filepath.Base(r.source.Name()), Text: r.source.Text()})
	}
	for _, e := range d.Elements {
		p.kept.Roots = append(p.kept.Roots, e.Name)
	}
	var whole strings.Builder
	whole.WriteString(text + remark[1:])
	encoder := json.NewEncoder(&whole)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(p.kept)
	modules, err := expressq.ParseSchemas(diag.NewSource(files.all[0].source.Name()+" as EXPRESS", whole.String()), warn)
	if err != nil {
		return nil, err
	}
	p.attach(modules[0])
	return modules[0], nil
}

func (p *Parser) attach(m *schema.Module) {
	p.Parser, m.Parser, m.Spellings = m.Parser, p, p.kept.Spellings
}

// Restore gives a module that was read from the text of a dictionary its XML Schema again. It leaves any other alone.
func Restore(m *schema.Module) error {
	if !strings.HasPrefix(m.Name.Key(), xmlschema.Prefix) {
		return nil
	}
	source := m.Name.Span.Source
	_, kept, isKept := strings.Cut(source.Text(), remark)
	if !isKept {
		return nil
	}
	p := &Parser{files: &Files{}}
	if json.NewDecoder(strings.NewReader(kept)).Decode(&p.kept) != nil || len(p.kept.Files) == 0 {
		return diag.InFile(source.Name(), diag.Syntax, "the XML Schema in the last remark is damaged")
	}
	for _, f := range p.kept.Files {
		p.files.all = append(p.files.all, &file{source: diag.NewSource(f.Name, f.Text), parts: f.Parts})
	}
	ignore := func(diag.Diagnostic) {}
	for _, f := range p.kept.Rules {
		rules, err := ReadRules(diag.NewSource(f.Name, f.Text), ignore)
		if err != nil {
			return err
		}
		p.rules = append(p.rules, rules)
	}
	p.components = sync.OnceValues(func() (*xmlschema.Schema, error) {
		d, err := p.files.unparsed().dictionary(p.rules, ignore)
		if err != nil {
			return nil, err
		}
		return d.Schema, nil
	})
	p.attach(m)
	return nil
}

// With returns the dictionary with more rules than it has.
func (p *Parser) With(rules []*Rules, warn func(diag.Diagnostic)) (*schema.Module, error) {
	if _, err := p.components(); err != nil {
		return nil, err
	}
	return p.files.unparsed().Module(slices.Concat(p.rules, p.Lacked(rules)), warn)
}

// Lacked returns those of the rules that the dictionary has not, or nil.
func (p *Parser) Lacked(rules []*Rules) (lacked []*Rules) {
	for _, r := range rules {
		if !slices.ContainsFunc(slices.Concat(p.rules, lacked), func(own *Rules) bool { return own.source.Text() == r.source.Text() }) {
			lacked = append(lacked, r)
		}
	}
	return lacked
}

// Declares reports whether a document can have a root: by its whole name, or else by the local one.
func (p *Parser) Declares(root xml.Name, isExact bool) bool {
	return slices.ContainsFunc(p.kept.Roots, func(name xml.Name) bool { return name == root || !isExact && name.Local == root.Local })
}

// IsFrom reports whether the schema's main file has a name.
func (p *Parser) IsFrom(base string) bool { return strings.EqualFold(p.kept.Files[0].Name, base) }

// File returns the name of the main file, or "" if the schema was restored from its dictionary.
func (p *Parser) File() string {
	if p.files == nil {
		return ""
	}
	return p.files.all[0].source.Name()
}

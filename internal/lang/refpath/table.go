package refpath

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// A Table is a mapping table: it defines the entities and attributes of an
// application's model, the ARM, by reference paths over a schema.
type Table struct {
	ir.At
	// Name is that of the module, or else of the file.
	Name     ir.Name
	IsHTML   bool
	entities []*entry
}

// An entry is one ARM entity or attribute.
type entry struct {
	name ir.Name
	// target is the ARM type that an attribute's entry is for, if it says.
	target  ir.Name
	params  []ir.Name
	private bool
	// formerly is the name that a RENAMED attribute has in a supertype.
	formerly string
	// original is the module that defines an entity, if this one only adds to it.
	original ir.Name
	// supertypes are those that an entity's redeclared attributes name.
	supertypes []ir.Name
	// ways are alternatives.
	ways       []way
	attributes []*entry
}

// A way is the element column and the reference path of an entry, and a formula for what that reaches. Any may be absent.
type way struct {
	element, path, formula pathText
	// id tells a module's alternatives apart.
	id string
	// continues is the select whose path this one goes on from, if any.
	continues ir.Name
	// optional is set if it is left out of a schema that lacks any of its names, and adds if its entity is another module's.
	optional, adds bool
}

var (
	htmlTable  = support.LazyRegexp(`(?i)<t[rd][\s>]`)
	xmlTable   = support.LazyRegexp(`<mapping_table[\s>/]`)
	yamlTable  = support.LazyRegexp(`\A(?:(?:---|#|%YAML|sc:|- |\s)[^\r\n]*[\r\n]|[\r\n])*ae:(?:\s|$)`)
	queryStart = support.LazyRegexp(`<([\w.-]+:)?query(-lib)?[\s>/]`)
)

type format uint8

const (
	noTable format = iota
	moduleXML
	moduleYAML
	modulePage
	protocolHTML
)

// formatOf looks for a word before it tries a pattern, which is slow on a long text.
func formatOf(text string) format {
	switch {
	case strings.Contains(text, "ae:") && yamlTable().MatchString(text):
		return moduleYAML
	case !strings.Contains(text, "<"), strings.Contains(text, "query") && queryStart().MatchString(text):
		return noTable
	case strings.Contains(text, "<mapping_table") && xmlTable().MatchString(text):
		return moduleXML
	case (strings.Contains(text, "element:") || strings.Contains(text, "path:")) && pageLabel().MatchString(text):
		return modulePage
	case htmlTable().MatchString(text):
		return protocolHTML
	}
	return noTable
}

// IsTable reports whether a text looks like a mapping table.
func IsTable(source *diag.Source) bool { return formatOf(source.Text()) != noTable }

// ReadTable reads a table in the XML of an application module or a business object model, a module's
// mapping.yaml or published page, or the HTML of an application protocol. Its paths are parsed by Link.
func ReadTable(source *diag.Source) (*Table, error) {
	t, err := readTable(source, nil)
	if err != nil {
		return nil, err
	}
	return t, nil
}

// readTable reads ill-formed XML too, if it has somewhere to put the damage. With an error, it returns any entries that it could read.
func readTable(source *diag.Source, damage *repair.Damage) (*Table, error) {
	start := source.Span(0, 0)
	file := filepath.Base(source.Name())
	t := &Table{At: ir.At{Span: start}, Name: ir.Name{Text: strings.TrimSuffix(file, filepath.Ext(file)), Span: start}}
	var err error
	switch formatOf(source.Text()) {
	case noTable:
		return nil, diag.Errorf(start, diag.WrongKind, "this is not a mapping table").
			WithHint("it needs a <mapping_table> element, an HTML table, or in YAML the key ae")
	case moduleXML:
		err = t.readXML(source, damage)
	case moduleYAML:
		t.nameByFolder("mapping")
		err = t.readYAML(source)
	case modulePage:
		t.nameByFolder("5_mapping")
		t.IsHTML, err = true, t.readPage(source)
	case protocolHTML:
		t.IsHTML, err = true, t.readHTML(source)
	}
	if err == nil && len(t.entities) == 0 {
		err = diag.Errorf(start, diag.WrongKind, "the mapping table has no entries")
	}
	if len(t.entities) == 0 {
		return nil, err
	}
	return t, err
}

// nameByFolder names a table after its module's folder, if its file is called as every module's is.
func (t *Table) nameByFolder(usual string) {
	folder := filepath.Dir(t.Span.Source.Name())
	if filepath.Base(folder) == "sys" {
		folder = filepath.Dir(folder)
	}
	if name := filepath.Base(folder); t.Name.Text == usual && plainWord(name) {
		t.Name.Text = name
	}
}

// Slips returns the syntax errors and warnings of the table's paths. It needs no schema.
func (t *Table) Slips() (faults diag.List) {
	for w := range t.ways() {
		if !w.formula.isBlank() {
			_, found := w.formula.expression()
			faults = append(faults, found...)
		}
		if !w.path.isBlank() {
			faults = append(faults, w.slips()...)
		}
	}
	return faults
}

func (w way) slips() diag.List {
	_, found := w.path.parse()
	if w.continues.Text != "" {
		_, found = w.path.tree()
	}
	return found
}

func (t *Table) ways() iter.Seq[way] {
	return func(yield func(way) bool) {
		for _, e := range t.entities {
			for _, owner := range append([]*entry{e}, e.attributes...) {
				for _, w := range owner.ways {
					if !yield(w) {
						return
					}
				}
			}
		}
	}
}

// entity returns the entry with a name, adding it if there is none.
func (t *Table) entity(name ir.Name) *entry {
	at := slices.IndexFunc(t.entities, func(e *entry) bool { return strings.EqualFold(e.name.Text, name.Text) })
	if at < 0 {
		at, t.entities = len(t.entities), append(t.entities, &entry{name: name})
	}
	return t.entities[at]
}

func (e *entry) isFor(name, target ir.Name, params []ir.Name) bool {
	return strings.EqualFold(e.name.Text, name.Text) && strings.EqualFold(e.target.Text, target.Text) && len(e.params) == len(params)
}

// attribute returns the entry with a name, a target and so many parameters, adding it if there is none.
func (e *entry) attribute(name, target ir.Name, params []ir.Name) *entry {
	at := slices.IndexFunc(e.attributes, func(a *entry) bool { return a.isFor(name, target, params) })
	if at < 0 {
		at, e.attributes = len(e.attributes), append(e.attributes, &entry{name: name, target: target, params: params})
	}
	return e.attributes[at]
}

var (
	// signature is an attribute with parameters.
	signature     = support.LazyRegexp(`^(\w+)\( *(\w+(?: *, *\w+)*) *\)$`)
	redeclaration = support.LazyRegexp(`^(?i:SELF *\\ *)?(\w+) *\. *(\w+)(?:\s+(?i:RENAMED)\s+(\w+))?$`)
)

// written returns the entry for an attribute as a module writes it: a name, a signature or a redeclaration. It is nil if there is no name.
func (e *entry) written(name, target ir.Name) *entry {
	var params []ir.Name
	formerly := ""
	if strings.ContainsAny(name.Text, "(.") {
		if match := signature().FindStringSubmatch(name.Text); match != nil {
			name.Text = match[1]
			for param := range strings.SplitSeq(match[2], ",") {
				params = append(params, ir.Name{Text: strings.TrimSpace(param), Span: name.Span})
			}
		} else if match := redeclaration().FindStringSubmatch(name.Text); match != nil {
			if e.supertypes = append(e.supertypes, ir.Name{Text: match[1], Span: name.Span}); match[3] != "" {
				formerly = match[2]
			}
		}
	}
	if name.Text = name.Text[strings.LastIndexAny(name.Text, ". ")+1:]; name.Text == "" {
		return nil
	}
	if target.Text == "*" {
		target = ir.Name{}
	}
	a := e.attribute(name, target, params)
	a.formerly = cmp.Or(formerly, a.formerly)
	return a
}

func (e *entry) add(w way) {
	if !w.element.isBlank() || !w.path.isBlank() || !w.formula.isBlank() {
		w.element.cache, w.path.cache = &parsedText{}, &parsedText{}
		e.ways = append(e.ways, w)
	}
}

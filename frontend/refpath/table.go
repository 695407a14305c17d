package refpath

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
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
	// ways are alternatives.
	ways       []way
	attributes []*entry
}

// A way is the element column and the reference path of an entry. Either may be absent.
type way struct {
	element, path pathText
	// optional is set if it is left out of a schema that lacks any of its names.
	optional bool
}

var (
	htmlTable  = support.LazyRegexp(`(?i)<t[rd][\s>]`)
	xmlTable   = support.LazyRegexp(`<mapping_table[\s>/]`)
	queryStart = support.LazyRegexp(`<([\w.-]+:)?query(-lib)?[\s>/]`)
)

// IsTable reports whether a text looks like a mapping table.
func IsTable(source *diag.Source) bool {
	text := source.Text()
	return strings.Contains(text, "<") && (xmlTable().MatchString(text) || htmlTable().MatchString(text)) && !queryStart().MatchString(text)
}

// ReadTable reads a table in the XML of an application module or a business
// object model, or in the HTML of an application protocol. Its paths are parsed by Link.
func ReadTable(source *diag.Source) (*Table, error) {
	start := source.Span(0, 0)
	file := filepath.Base(source.Name())
	t := &Table{At: ir.At{Span: start}, Name: ir.Name{Text: strings.TrimSuffix(file, filepath.Ext(file)), Span: start}}
	var err error
	switch {
	case !IsTable(source):
		return nil, diag.Errorf(start, diag.WrongKind, "this is not a mapping table").
			WithHint("it needs a <mapping_table> element, or an HTML table")
	case xmlTable().MatchString(source.Text()):
		err = t.readXML(source)
	default:
		t.IsHTML, err = true, t.readHTML(source)
	}
	if err == nil && len(t.entities) == 0 {
		err = diag.Errorf(start, diag.WrongKind, "the mapping table has no entries")
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// Slips returns the syntax errors and warnings of the table's paths. It needs no schema.
func (t *Table) Slips() (faults diag.List) {
	for _, e := range t.entities {
		for _, owner := range append([]*entry{e}, e.attributes...) {
			for _, w := range owner.ways {
				if w.path.words() != "" {
					_, found := w.path.parse()
					faults = append(faults, found...)
				}
			}
		}
	}
	return faults
}

// entity returns the entry with a name, adding it if there is none.
func entity(entities *[]*entry, name ir.Name) *entry {
	at := slices.IndexFunc(*entities, func(e *entry) bool { return e.name.Key() == name.Key() })
	if at < 0 {
		at, *entities = len(*entities), append(*entities, &entry{name: name})
	}
	return (*entities)[at]
}

// attribute returns the entry with a name, a target and so many parameters, adding it if there is none.
func (e *entry) attribute(name, target ir.Name, params []ir.Name) *entry {
	at := slices.IndexFunc(e.attributes, func(a *entry) bool {
		return a.name.Key() == name.Key() && a.target.Key() == target.Key() && len(a.params) == len(params)
	})
	if at < 0 {
		at, e.attributes = len(e.attributes), append(e.attributes, &entry{name: name, target: target, params: params})
	}
	return e.attributes[at]
}

func (e *entry) add(w way) {
	if w.element.words() != "" || w.path.words() != "" {
		w.element.parsed, w.path.parsed = sync.OnceValues(w.element.parse), sync.OnceValues(w.path.parse)
		e.ways = append(e.ways, w)
	}
}

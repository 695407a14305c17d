// Package xmlout takes a canonical query or library and gives SDAI XML V1.1. Prefixes, attribute
// order and indentation are fixed, so that equal queries give equal text.
package xmlout

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

const (
	schemaPrefix    = "s"
	libraryPrefix   = "lib"
	extensionPrefix = "x"
)

// Write returns the XML for a document that names one schema. The diagnostics
// hold a warning with the code diag.Extension for each construct beyond V1.1.
// If they hold an error, there is no XML.
func Write(document ir.Document) ([]byte, diag.List) {
	w := &writer{libraries: map[string][]*etree.Element{}}
	tree := etree.NewDocument()
	tree.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	root := tree.CreateElement("query")
	var schemas []ir.Name
	switch d := document.(type) {
	case *ir.Query:
		schemas = d.Schemas
		w.query(root, d)
	case *ir.Library:
		root.Tag, schemas = "query-lib", d.Schemas
		w.library(root, d)
	}
	w.declare(root, schemas)
	if w.faults.Err() != nil {
		return nil, w.faults
	}
	tree.WriteSettings.CanonicalText, tree.WriteSettings.CanonicalAttrVal = true, true
	tree.IndentWithSettings(&etree.IndentSettings{Spaces: 2, PreserveLeafWhitespace: true})
	text, err := tree.WriteToBytes()
	return text, append(w.faults, diag.From(err)...)
}

type writer struct {
	// libraries holds the elements in each library's namespace. Their prefixes
	// wait until all the libraries are known.
	libraries map[string][]*etree.Element
	// extended is set if an element is in the extension namespace, and spread if an attribute is.
	extended, spread bool
	depth            int
	faults           diag.List
}

// declare puts the namespaces before the root's other attributes.
func (w *writer) declare(root *etree.Element, schemas []ir.Name) {
	others := root.Attr
	root.Attr = nil
	root.CreateAttr("xmlns", xmldoc.QueryNamespace)
	var prefixes []string
	list := func(prefix, namespace string) {
		root.CreateAttr("xmlns:"+prefix, namespace)
		prefixes = append(prefixes, prefix)
	}
	if len(schemas) > 0 {
		list(schemaPrefix, xmldoc.SchemaPrefix+schemas[0].Key())
	}
	for i, id := range slices.Sorted(maps.Keys(w.libraries)) {
		prefix := libraryPrefix
		if i > 0 {
			prefix += strconv.Itoa(i + 1)
		}
		list(prefix, xmldoc.LibraryPrefix+id)
		for _, e := range w.libraries[id] {
			e.Space = prefix
		}
	}
	if w.extended {
		list(extensionPrefix, xmldoc.ExtensionNamespace)
	} else if w.spread {
		// Left out of the list, it is a foreign attribute that other engines can skip.
		root.CreateAttr("xmlns:"+extensionPrefix, xmldoc.ExtensionNamespace)
	}
	set(root, xmldoc.PrefixList, strings.Join(prefixes, " "))
	root.Attr = append(root.Attr, others...)
}

// set writes an attribute unless its value is empty.
func set(e *etree.Element, key, value string) {
	if value != "" {
		e.CreateAttr(key, value)
	}
}

func flag(e *etree.Element, condition bool, key, value string) {
	if condition {
		e.CreateAttr(key, value)
	}
}

func joined(names []ir.Name, separator string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = name.Text
	}
	return strings.Join(texts, separator)
}

func (w *writer) query(root *etree.Element, q *ir.Query) {
	flag(root, q.Remote != nil, "context", "remote")
	set(root, "scope", string(q.Scope))
	for _, domain := range q.Domains {
		e := root.CreateElement("domain")
		for _, scope := range domain.Places {
			p := e.CreateElement(scope.Kind)
			for _, criterion := range scope.Criteria {
				w.criterion(p.CreateElement(criterion.Name), criterion)
			}
		}
	}
	for _, library := range q.Libraries {
		w.library(root.CreateElement("query-lib"), library)
	}
	for _, result := range q.Results {
		w.result(root.CreateElement("result"), result)
	}
	if q.Response != nil {
		contents(w.extension(root, "response", q.Response, "a partial model"), q.Response.Contents)
	}
}

func (w *writer) result(e *etree.Element, result *ir.Result) {
	set(e, "name", result.Name)
	flag(e, result.Distinct, "distinct", "yes")
	set(e, "entity-type-index", result.TypeIndex)
	if result.Expr != nil {
		w.text(w.extension(e, "expression", result.Expr, "an expression that is not a set of instances"), ir.ExprText(result.Expr), result.Expr)
	}
	w.path(e, result.Path)
	if result.Items != nil {
		w.items(e.CreateElement("items"), result.Items)
	}
	if result.Table != nil {
		w.table(e, result.Table)
	}
}

func (w *writer) items(e *etree.Element, items *ir.Items) {
	flag(e, items.Exclude, "instances", "exclude")
	if items.Spread > 0 {
		w.spread = true
		w.beyond(items, "one row for each distinct value; other engines give one for each instance")
		if e.CreateAttr(extensionPrefix+":rows", "each"); items.Spread < len(items.Columns) {
			e.CreateAttr(extensionPrefix+":rows", "first")
		}
	}
	for _, column := range items.Columns {
		w.branches(e, []ir.Path{column.AsColumn()})
	}
	for _, key := range items.Sort {
		last := e.ChildElements()[key.Column]
		if steps := last.ChildElements(); last.Tag == "grp" && len(steps) > 0 {
			last = steps[len(steps)-1]
		}
		flag(last, !key.Descending, "sort", "asc")
		flag(last, key.Descending, "sort", "desc")
	}
}

func (w *writer) criterion(e *etree.Element, c ir.Criterion) {
	set(e, extensionPrefix+":match", c.Match)
	set(e, extensionPrefix+":from", c.From)
	set(e, extensionPrefix+":to", c.To)
	if len(e.Attr) > 0 {
		w.extended = true
		w.beyond(c, "a pattern or a range in a domain")
	}
	if c.From+c.To == "" {
		w.text(e, c.Value, c)
	}
}

func (w *writer) library(e *etree.Element, library *ir.Library) {
	flag(e, library.Remote != nil, "context", "remote")
	flag(e, library.Remove, "idref", library.ID.Text)
	flag(e, !library.Remove, "id", library.ID.Text)
	flag(e, library.Scope == ir.SessionScope || library.Scope == ir.GlobalScope, "scope", string(library.Scope))
	flag(e, library.Remove, "remove", "yes")
	for _, entity := range library.Entities {
		parent := e.CreateElement("query-ent")
		set(parent, "name", entity.Name.Text)
		w.path(parent.CreateElement("query-type"), entity.Type)
		for _, attribute := range entity.Attributes {
			tag, label := "query-fwd", "target"
			if attribute.Value {
				tag, label = "query-val", "select"
			}
			definition := parent.CreateElement(tag)
			set(definition, "attr", attribute.Name.Text)
			set(definition, label, joined(attribute.Label, " "))
			if attribute.Private {
				w.extensionAttribute(definition, "private", "yes", attribute, "that an attribute is private")
			}
			for _, param := range attribute.Params {
				w.extension(definition, "param", attribute, "an attribute's parameters").CreateAttr("name", param.Text)
			}
			w.path(definition, attribute.Path)
		}
	}
}

// text writes the empty string as a CDATA section, since JSDAI cannot read an
// empty element.
func (w *writer) text(e *etree.Element, text string, node ir.Node) {
	switch {
	case text == "":
		e.CreateCData("")
	case !xmldoc.CanCarry(text):
		w.faults.Add(diag.Errorf(node.Pos(), diag.Unsupported, "XML cannot hold the text %q", text))
	default:
		e.SetText(text)
	}
}

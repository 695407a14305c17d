package xsd

import (
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// A key names a global declaration. Simple and complex types are of one kind.
type key struct {
	kind string
	name xml.Name
}

const typeKind = "type"

// globals are the declarations at the top of every file.
type globals struct {
	files *Files
	byKey map[key]node
	order []key
	// replaced gives what a redefinition stands in for, and still refers to by its own name.
	replaced map[node]node
	read     map[reading]bool
	// absent are the namespaces that are imported from no file.
	absent []string
	warn   func(diag.Diagnostic)
}

type reading struct {
	file      *file
	namespace string
}

const xmlAttributes = `<schema xmlns="` + xmlschema.Namespace + `" targetNamespace="` + xmlschema.XMLNamespace + `">
<attribute name="lang" type="string"/><attribute name="space" type="NCName"/>
<attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs">
<attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
</attributeGroup>
</schema>`

func collect(files *Files, warn func(diag.Diagnostic)) *globals {
	g := &globals{files: files, byKey: map[key]node{}, replaced: map[node]node{}, read: map[reading]bool{}, warn: warn}
	g.file(files.all[0], "")
	if _, isDeclared := g.byKey[key{"attribute", xml.Name{Space: xmlschema.XMLNamespace, Local: "lang"}}]; !isDeclared {
		listed := g.order
		g.file(&file{source: diag.NewSource("xml.xsd", xmlAttributes)}, "")
		g.order = append(listed, slices.DeleteFunc(g.order[len(listed):], func(k key) bool { return k.kind != "attribute" })...)
	}
	return g
}

// file collects a file's declarations. namespace serves if the file has none.
func (g *globals) file(f *file, namespace string) {
	if err := f.parse(); err != nil {
		fail(diag.From(err)[0])
	}
	doc := &document{Document: f.parsed, namespace: f.root().get("targetNamespace")}
	if _, doc.hasOpenContent = f.root().child("defaultOpenContent"); doc.namespace == "" {
		doc.namespace, doc.isChameleon = namespace, true
	}
	if g.read[reading{f, doc.namespace}] {
		return
	}
	g.read[reading{f, doc.namespace}] = true
	parts := f.parts
	for _, n := range doc.root().children() {
		if isReference(n) && (len(parts) == 0 || parts[0] >= len(g.files.all)) {
			fail(diag.Errorf(n.span(), diag.MissingSchema, "the file that this names was not kept"))
		} else if isReference(n) {
			g.reference(n, parts[0])
			parts = parts[1:]
		} else if k, ok := keyOf(n); ok {
			g.declare(k, n)
		}
	}
}

func (g *globals) reference(n node, part int) {
	switch {
	case part < 0:
		g.absent = append(g.absent, n.get("namespace"))
	case n.Tag == "import":
		g.file(g.files.all[part], "")
	default:
		g.file(g.files.all[part], n.doc.namespace)
	}
	for _, changed := range n.children() {
		k, ok := keyOf(changed)
		if original, isKnown := g.byKey[k]; ok && isKnown {
			if g.byKey[k] = changed; n.Tag == "redefine" {
				g.replaced[changed] = original
			}
		}
	}
}

func keyOf(n node) (key, bool) {
	kind := n.Tag
	switch kind {
	case "simpleType", "complexType":
		kind = typeKind
	case "element", "attribute", "group", "attributeGroup":
	case "notation", "defaultOpenContent":
		return key{}, false
	default:
		n.misplaced()
	}
	return key{kind, xml.Name{Space: n.doc.namespace, Local: n.need("name")}}, true
}

func (g *globals) declare(k key, n node) {
	first, isKnown := g.byKey[k]
	if !isKnown {
		g.byKey[k], g.order = n, append(g.order, k)
		return
	}
	line, _ := first.span().Position()
	g.warn(diag.Warningf(n.valueSpan("name"), diag.Duplicate,
		"the %s %s is also declared at %s:%d; that one is used", k.kind, k.name.Local, first.span().Source.Name(), line))
}

// find returns the declaration that one of the names in an attribute means.
func (g *globals) find(kind string, from node, attribute, written string) node {
	k := key{kind, from.qualified(attribute, written)}
	if found, ok := g.byKey[k]; ok {
		for e := from.Element; e != nil && (kind != typeKind || attribute == "base"); e = e.Parent() {
			outer := node{from.doc, e}
			if original, isRedefinition := g.replaced[outer]; isRedefinition {
				if own, _ := keyOf(outer); own == k {
					return original
				}
			}
		}
		return found
	}
	var known []string
	hint := ""
	for _, other := range g.order {
		if other.kind == kind && other.name.Local == k.name.Local {
			hint = "there is one in the namespace \"" + other.name.Space + "\""
		} else if other.kind == kind {
			known = append(known, other.name.Local)
		}
	}
	if slices.Contains(g.absent, k.name.Space) {
		hint = "no file has the namespace " + k.name.Space + ", and " + nothingIsFetched
	} else if hint == "" {
		hint = ident.Suggest(k.name.Local, known)
	}
	code := diag.UnknownName
	if kind == typeKind {
		code = diag.UnknownType
	}
	fail(diag.Errorf(from.valueSpan(attribute), code, "the schema has no %s %q", kind, written).WithHint(hint))
	return node{}
}

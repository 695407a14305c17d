package ids

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

const namespace = "http://standards.buildingsmart.org/IDS"

// XSDNamespace is that of a restriction.
const XSDNamespace = "http://www.w3.org/2001/XMLSchema"

// Parse reads a document, and reports every fault in its structure. If there are errors, the document is nil or has what could be read.
func Parse(source *diag.Source) (*Document, diag.List) {
	tree, err := xmldoc.Parse(source)
	if err != nil {
		return nil, diag.From(err)
	}
	r, root := &reader{Document: tree}, tree.Root
	if root.Tag != "ids" {
		return nil, diag.List{diag.Errorf(r.Span(root), diag.WrongKind, "the root of an IDS is <ids>, not <%s>", root.FullTag())}
	}
	if !r.isIn(root, namespace) {
		return nil, r.faults
	}
	d := &Document{at: r.at(root)}
	parts := r.children(root)
	if info := r.atMostOne(parts, "info"); info != nil {
		facts := r.children(info)
		if title := r.atMostOne(facts, "title"); title != nil {
			d.title = datatype.Trim(xmldoc.Text(title))
		}
	}
	if list := r.one(root, parts, "specifications"); list != nil {
		for _, e := range r.children(list) {
			d.specifications = append(d.specifications, r.specification(e))
		}
		if len(list.ChildElements()) == 0 {
			r.fail(r.Span(list), "<specifications> needs a <specification>")
		}
	}
	return d, r.faults
}

type reader struct {
	*xmldoc.Document
	faults diag.List
	// isDamaged is set once an error has been found in the specification that is being read.
	isDamaged bool
}

// mostFaults keeps a file that is wrong throughout from flooding the terminal.
const mostFaults = 100

func (r *reader) report(fault diag.Diagnostic) {
	isError := fault.Severity == diag.Error
	if r.isDamaged = r.isDamaged || isError; len(r.faults) < mostFaults || isError && r.faults.Err() == nil {
		r.faults.Add(fault)
	}
}

func (r *reader) fail(at diag.Span, format string, args ...any) {
	r.report(diag.Errorf(at, diag.Structure, format, args...))
}

func (r *reader) at(e *etree.Element) ir.At { return ir.At{Span: r.Span(e)} }

func (r *reader) isIn(e *etree.Element, wanted string) bool {
	declared := xmldoc.Namespace(e, e.Space)
	if declared == nil || declared.Value != wanted {
		r.report(diag.Errorf(r.Span(e), diag.Namespace, "<%s> must be in the namespace %s", e.FullTag(), wanted))
		return false
	}
	return true
}

// drafts are the names that editions before 1.0 have.
var drafts = []string{"minOccurs", "maxOccurs", "measure", "datatype", "name"}

func (r *reader) unknown(at diag.Span, what, name string, e *etree.Element, known []string) {
	fault := guess.Name(diag.Errorf(at, diag.Structure, "<%s> has no %s %q", e.FullTag(), what, name), name, known, at)
	switch {
	case fault.Hint != "":
	case slices.Contains(drafts, name):
		fault = fault.WithHint("drafts of IDS had it here, but only version 1.0 is read")
	case len(known) > 0:
		fault = fault.WithHint("it takes " + joined(known, "and"))
	}
	r.report(fault)
}

// children returns those that an element can hold. It reports all else in it, and each attribute that it cannot have.
func (r *reader) children(e *etree.Element) (known []*etree.Element) {
	names := Children(e.Tag)
	if text, ok := r.TextSpan(e); ok {
		r.fail(text, "<%s> cannot hold text, only elements such as <%s>", e.FullTag(), names[0])
	}
	r.checkAttributes(e)
	for _, child := range e.ChildElements() {
		home := namespace
		if IsOfXSD(e.Tag, child.Tag) {
			home = XSDNamespace
		}
		switch {
		case slices.Contains(names, child.Tag):
			if r.isIn(child, home) {
				known = append(known, child)
			}
		case e.Tag == "restriction" && slices.Contains(datatype.FacetNames, child.Tag):
			r.report(diag.Errorf(r.Span(child), diag.Unsupported, "IDS does not define the restriction %s", child.Tag).
				WithHint("it has enumerations, patterns, bounds and lengths"))
		default:
			r.unknown(r.Span(child), "element", child.Tag, e, names)
		}
	}
	return known
}

func (r *reader) atMostOne(children []*etree.Element, name string) (first *etree.Element) {
	for _, child := range children {
		if child.Tag == name && first != nil {
			r.fail(r.Span(child), "<%s> can have only one <%s>", child.Parent().FullTag(), name)
		} else if child.Tag == name {
			first = child
		}
	}
	return first
}

// one says nothing of a missing child where a faulty one may be meant as it.
func (r *reader) one(e *etree.Element, children []*etree.Element, name string) *etree.Element {
	child := r.atMostOne(children, name)
	if child == nil && len(children) == len(e.ChildElements()) {
		r.fail(r.Span(e), "<%s> needs %s <%s>", e.FullTag(), article(name), name)
	}
	return child
}

// checkAttributes leaves alone those with a prefix, which are not of IDS.
func (r *reader) checkAttributes(e *etree.Element) {
	names := Attributes(e.Parent().Tag, e.Tag)
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Space == "" && a.Key != "xmlns" && !slices.Contains(names, a.Key) {
			r.unknown(r.NameSpan(a), "attribute", a.Key, e, names)
		}
	}
}

// attribute returns a name with no span if there is none.
func (r *reader) attribute(e *etree.Element, name string) ir.Name {
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Space == "" && a.Key == name {
			return ir.Name{Text: a.Value, Span: r.ValueSpan(a)}
		}
	}
	return ir.Name{}
}

func isGiven(attribute ir.Name) bool { return attribute.Span.Source != nil }

func (r *reader) needed(e *etree.Element, name string) ir.Name {
	attribute := r.attribute(e, name)
	if !isGiven(attribute) {
		r.fail(r.Span(e), "<%s> needs the attribute %s", e.FullTag(), name)
	}
	return attribute
}

// words returns those of an attribute, each of which must be one of its choices.
func (r *reader) words(attribute ir.Name, choices []string) (words []ir.Name) {
	rest := attribute.Span
	for _, text := range datatype.Fields(attribute.Text) {
		word := ir.Name{Text: text, Span: attribute.Span}
		if at := strings.Index(rest.Text(), text); at >= 0 {
			word.Span.Start, word.Span.End = rest.Start+at, rest.Start+at+len(text)
			rest.Start = word.Span.End
		}
		if words = append(words, word); !slices.Contains(choices, text) {
			r.report(guess.Name(diag.Errorf(word.Span, diag.Structure, "this must be %s, not %q", joined(choices, "or"), text),
				text, choices, word.Span))
		}
	}
	if isGiven(attribute) && words == nil {
		r.fail(attribute.Span, "this must be %s", joined(choices, "or"))
	}
	return words
}

func (r *reader) specification(e *etree.Element) *specification {
	r.isDamaged = false
	s := &specification{
		At: r.at(e), name: r.needed(e, "name").Text, versions: r.words(r.needed(e, "ifcVersion"), versions),
		identifier: r.attribute(e, "identifier").Text, description: r.attribute(e, "description").Text,
		instructions: r.attribute(e, "instructions").Text,
	}
	parts := r.children(e)
	if list := r.one(e, parts, "applicability"); list != nil {
		s.cardinality = r.occurrences(list)
		for _, child := range r.children(list) {
			s.applicability = append(s.applicability, r.facet(child))
		}
		if len(list.ChildElements()) == 0 {
			r.report(diag.Warningf(r.Span(list), diag.NeverMatches, "this has no facet, so the specification applies to nothing"))
		}
	}
	if list := r.atMostOne(parts, "requirements"); list != nil {
		for _, child := range r.children(list) {
			s.requirements = append(s.requirements, r.requirement(child))
		}
	}
	if r.isDamaged {
		// Lint goes on with the other specifications.
		s.applicability, s.requirements, s.versions = nil, nil, nil
	}
	return s
}

func (r *reader) occurrences(e *etree.Element) cardinality {
	const unbounded = -1
	count := func(name string, fallback int) int {
		written := r.attribute(e, name)
		text := datatype.Trim(written.Text)
		if !isGiven(written) || text == "unbounded" && name == "maxOccurs" {
			return fallback
		}
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 {
			r.fail(written.Span, "%s must be a count, not %q", name, text)
			return fallback
		}
		return n
	}
	least, most, meant := count("minOccurs", 1), count("maxOccurs", unbounded), required
	if most == 0 {
		meant = prohibited
	} else if least == 0 {
		meant = optional
	}
	if least > 1 || most > 0 || most == 0 && least > 0 {
		r.report(diag.Warningf(r.Span(e), diag.Ignored, "IDS gives these counts no meaning, and the elements are taken to be %s", meant).
			WithHint("minOccurs and maxOccurs can be 1 and unbounded, 0 and unbounded, or 0 and 0"))
	}
	return meant
}

func (r *reader) requirement(e *etree.Element) requirement {
	read := requirement{facet: r.facet(e), cardinality: required, instructions: r.attribute(e, "instructions").Text}
	written := r.attribute(e, "cardinality")
	if words := r.words(written, Words("cardinality")); len(words) == 1 {
		read.cardinality = cardinality(words[0].Text)
	} else if words != nil {
		r.fail(written.Span, "a facet has one cardinality")
	}
	return read
}

func (r *reader) facet(e *etree.Element) facet {
	at := r.at(e)
	switch e.Tag {
	case "entity":
		return r.entity(e)
	case "partOf":
		f := &partOf{At: at, relations: relations}
		if words := r.words(r.attribute(e, "relation"), Words("relation")); words != nil {
			f.relations = relationsNamed(words)
		}
		if whole := r.one(e, r.children(e), "entity"); whole != nil {
			f.whole = r.entity(whole)
		}
		return f
	case "classification":
		parts := r.children(e)
		return &classification{At: at, system: r.constraint(r.atMostOne(parts, "system")), value: r.constraint(r.atMostOne(parts, "value"))}
	case "attribute":
		parts := r.children(e)
		return &attribute{At: at, name: r.constraint(r.one(e, parts, "name")), value: r.constraint(r.atMostOne(parts, "value"))}
	case "property":
		parts := r.children(e)
		return &property{
			At: at, set: r.constraint(r.one(e, parts, "propertySet")), name: r.constraint(r.one(e, parts, "baseName")),
			dataType: r.attribute(e, "dataType"), value: r.constraint(r.atMostOne(parts, "value")),
		}
	}
	return &material{At: at, value: r.constraint(r.atMostOne(r.children(e), "value"))}
}

func (r *reader) entity(e *etree.Element) *entity {
	parts := r.children(e)
	name, predefinedType := r.one(e, parts, "name"), r.atMostOne(parts, "predefinedType")
	return &entity{At: r.at(e), name: r.constraint(name), predefinedType: r.constraint(predefinedType)}
}

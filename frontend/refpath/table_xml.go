package refpath

import (
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// An xmlReader reads ae and aa elements, or in a business object model be and ba.
type xmlReader struct {
	*xmldoc.Document
	optional bool
}

// signature is an attribute with parameters.
var signature = support.LazyRegexp(`^(\w+)\( *(\w+(?: *, *\w+)*) *\)$`)

func (t *Table) readXML(source *diag.Source) error {
	document, err := xmldoc.Parse(source)
	if err != nil {
		return err
	}
	r := xmlReader{Document: document}
	if name := r.name(r.Root, "name"); name.Text != "" {
		t.Name = name
	}
	for _, table := range append(r.Root.FindElements(".//mapping_table"), r.Root) {
		r.optional = r.name(table, "optional").Text == "yes"
		for _, e := range children(table, "ae", "be") {
			name := r.name(e, "entity")
			if name.Text == "" {
				return diag.Errorf(r.Span(e), diag.Structure, `<%s> needs the attribute "entity"`, e.Tag)
			}
			if err := r.entity(entity(&t.entities, name), e); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r xmlReader) entity(owner *entry, e *etree.Element) error {
	r.ways(owner, e)
	for _, a := range children(e, "aa", "ba") {
		name, target := r.name(a, "attribute"), r.name(a, "assertion_to")
		if name.Text == "" && len(a.ChildElements()) == 0 {
			continue
		}
		var params []ir.Name
		if match := signature().FindStringSubmatch(name.Text); match != nil {
			name.Text = match[1]
			for param := range strings.SplitSeq(match[2], ",") {
				params = append(params, ir.Name{Text: strings.TrimSpace(param), Span: name.Span})
			}
		}
		// A redeclaration is written SELF\Supertype.name, perhaps with RENAMED and the new name.
		if name.Text = name.Text[strings.LastIndexAny(name.Text, ". ")+1:]; name.Text == "" {
			return diag.Errorf(r.Span(a), diag.Structure, `<%s> needs the attribute "attribute"`, a.Tag)
		}
		if target.Text == "*" {
			target = ir.Name{}
		}
		attribute := owner.attribute(name, target, params)
		attribute.private = r.name(a, "private").Text == "yes"
		r.ways(attribute, a)
	}
	return nil
}

func (r xmlReader) ways(to *entry, e *etree.Element) {
	var element pathText
	for _, child := range children(e, "aimelt", "mimelt", "armelt") {
		element = inTable(r.Content(child))
	}
	paths := children(e, "refpath", "refpath_extend")
	for _, path := range paths {
		to.add(way{element, inTable(r.Content(path)), r.optional})
	}
	alternatives := children(e, "alt_map")
	if len(paths) == 0 && (len(alternatives) == 0 || element.words() != "PATH") {
		to.add(way{element: element})
	}
	for _, alternative := range alternatives {
		r.ways(to, alternative)
	}
}

func (r xmlReader) name(e *etree.Element, key string) ir.Name {
	if a := e.SelectAttr(key); a != nil {
		return ir.Name{Text: strings.TrimSpace(a.Value), Span: r.ValueSpan(a)}
	}
	return ir.Name{}
}

func children(e *etree.Element, tags ...string) (found []*etree.Element) {
	for _, child := range e.ChildElements() {
		for _, tag := range tags {
			if child.Tag == tag {
				found = append(found, child)
			}
		}
	}
	return found
}

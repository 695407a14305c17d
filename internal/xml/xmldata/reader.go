package xmldata

import (
	"context"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
	"github.com/qtrans/qtrans/schema"
)

// A reader holds only the elements that are open, and those that wait for their references.
type reader struct {
	*xmlschema.Schema
	ctx         context.Context
	dictionary  *schema.Schema
	layouts     map[[2]string]*layout
	resolutions map[resolutionKey]*resolution

	documents []*document
	open      []*element
	// records are by number, from 1.
	records []string
	waiting []*element
	// identified are the elements that a stub may stand for, by number.
	identified map[uint64]*element

	warnings diag.List
	warned   map[string]bool
	// checker is nil unless the documents are being checked.
	checker *checker
}

type document struct {
	source *diag.Source
	root   uint64
	identities
}

type element struct {
	xmldoc.Tag
	record
	*resolution
	document *document
	scope    scope
	// typ is that of the declaration, unless xsi:type names another. simple is what its content is validated against.
	typ    *xmlschema.Type
	simple *datatype.Type
	isNil  bool
	// isSkipped is set in and below a wildcard that checks nothing.
	isSkipped bool
	// isStub is set if it only stands for another element, and hasStubs if a child does.
	isStub, hasStubs bool
	// roles are the further entities that stubs make it one of.
	roles []*schema.Entity
	// texts stand before each child, and after the last.
	texts      [][]byte
	references []reference
	checked
}

func newReader(ctx context.Context, dictionary *schema.Schema) (*reader, error) {
	components, err := xmlschema.Of(dictionary)
	return &reader{
		Schema: components, ctx: ctx, dictionary: dictionary,
		layouts: map[[2]string]*layout{}, resolutions: map[resolutionKey]*resolution{}, warned: map[string]bool{},
		identified: map[uint64]*element{},
	}, err
}

func (r *reader) scan(source *diag.Source) error {
	r.documents = append(r.documents, &document{source, uint64(len(r.records) + 1), identities{map[string]uint64{}, map[string]uint64{}}})
	return xmldoc.Scan(source, r)
}

// warn is for a flaw that could change an answer. Those with one key, unless it is "", are told once.
func (r *reader) warn(key string, d diag.Diagnostic) {
	// A model shows only the first few of each kind.
	const mostKept = 10_000
	if d.Severity = diag.Warning; (key == "" || !r.warned[key]) && (len(r.warnings) < mostKept || !r.warned[string(d.Code)]) {
		r.warnings, r.warned[key], r.warned[string(d.Code)] = append(r.warnings, d), true, true
	}
}

func (r *reader) parent() *element {
	if len(r.open) == 0 {
		return nil
	}
	return r.open[len(r.open)-1]
}

// Open implements xmldoc.Visitor.
func (r *reader) Open(tag xmldoc.Tag) error {
	tag.Attr, r.records = tag.Normalized(), append(r.records, "")
	e, parent := &element{Tag: tag, document: r.documents[len(r.documents)-1], texts: [][]byte{nil}}, r.parent()
	if e.number = uint64(len(r.records)); parent != nil {
		e.scope, e.isSkipped = parent.scope, parent.isSkipped
	}
	e.scope = e.scope.with(tag.Attr)
	name, isDeclared := e.scope.element(tag.Name)
	if !isDeclared {
		return undeclared(tag.NameSpan(), tag.Name)
	}
	if err := r.declare(e, name, parent); err != nil {
		return err
	}
	if parent != nil {
		r.adopt(parent, e)
		e.isStub = hasInPart28(r.open[0].Name.Local, tag, stubAttribute) && e.typ.Attribute(xml.Name{Local: stubAttribute}) != nil
		if parent.hasStubs = parent.hasStubs || e.isStub; hasInPart28(r.open[0].Name.Local, tag, "id") {
			r.identified[e.number] = e
		}
	}
	r.checker.opened(e, name, parent)
	r.open = append(r.open, e)
	if err := r.attributes(e); err != nil {
		return err
	}
	return r.ctx.Err()
}

func undeclared(at diag.Span, written xml.Name) error {
	return diag.Errorf(at, diag.Namespace, "the prefix %s is not declared", written.Space)
}

// instanceAttribute returns the text of xsi:type or xsi:nil, and how its name is written.
func (e *element) instanceAttribute(local string) (text, written string) {
	for _, a := range e.Attr {
		if a.Name.Local != local {
			continue
		}
		if name, _ := e.scope.attribute(a.Name); name == instanceName(local) {
			return strings.TrimSpace(a.Value), xmldoc.Written(a.Name)
		}
	}
	return "", ""
}

// Text implements xmldoc.Visitor.
func (r *reader) Text(_ diag.Span, data []byte) {
	e := r.parent()
	e.texts[len(e.texts)-1] = append(e.texts[len(e.texts)-1], data...)
}

// Close implements xmldoc.Visitor.
func (r *reader) Close(diag.Span) error {
	e := r.parent()
	r.open = r.open[:len(r.open)-1]
	r.checker.closed(e, r.content(e), r.parent())
	e.cells[nameCell] = p21.AppendString(nil, xmldoc.Written(e.writtenName()))
	e.cells[nilCell] = p21.AppendScalar(nil, model.BooleanValue(e.isNil))
	if e.references == nil && !e.isStub && !e.hasStubs && r.identified[e.number] == nil {
		r.records[e.number-1] = e.part21()
	} else {
		r.waiting, e.texts, e.checked = append(r.waiting, e), nil, checked{}
	}
	return nil
}

func (e *element) writtenName() xml.Name {
	if e.stray != nil {
		return xml.Name{Space: e.Name.Space, Local: e.declaration.Name.Local}
	}
	return e.Name
}

func isBlank(text string) bool { return datatype.Trim(text) == "" }

// content returns the text of an element, with its default if it is empty.
func (r *reader) content(e *element) string {
	texts := make([]string, len(e.texts))
	for i, text := range e.texts {
		texts[i] = string(text)
	}
	written, isLeaf := strings.Join(texts, ""), len(texts) == 1
	text := written
	if d := e.declaration; text == "" && isLeaf && !e.isNil && d != nil && d.Given != nil {
		text = d.Given.Text
	}
	fields := []*xmlschema.Field{e.typ.ValueField}
	if e.declaration != nil {
		fields = slices.Compact(append(fields, e.declaration.Type.ValueField))
	}
	fields = slices.DeleteFunc(fields, func(f *xmlschema.Field) bool { return f == nil })
	isGivenBack := written == "" || e.simple == nil && !e.typ.IsMixed && isBlank(written)
	if !e.isNil && (e.simple != nil || isLeaf || !isBlank(text)) {
		for _, f := range fields {
			value := r.value(e, f.Type, e.simple, text, "")
			*e.cell(f), isGivenBack = encoded(value, f.Type), isLeaf && len(fields) == 1 && datatype.TextOf(value) == written
		}
		r.relate(e, xml.Name{}, e.simple, text, "")
	}
	if !isGivenBack || (e.typ.IsMixed || e.simple != nil) && !isLeaf {
		e.cells[textCell] = textsCell(texts)
	}
	return text
}

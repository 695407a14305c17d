package xmldata

import (
	"context"
	"encoding/xml"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// A reader goes through the documents once, to build their index and to find all their flaws. It keeps no values.
type reader struct {
	*index
	ctx           context.Context
	layouts       map[*schema.Combination]*layout
	resolutions   map[resolutionKey]*resolution
	kindsByTraits map[traits]*kind
	uses          map[*xmlschema.Type]*uses
	scopes        scopes

	// open are the elements that are open. Those beyond its length are used again.
	open []*element
	// waiting are the references that had no element yet, in the order in which their own were closed.
	waiting []reference
	placed  []placedStub

	warnings diag.List
	warned   map[string]bool
	// checker is nil unless the documents are being checked.
	checker *checker
}

func newReader(ctx context.Context, dictionary *schema.Schema) (*reader, error) {
	components, err := xmlschema.Of(dictionary)
	return &reader{
		index: &index{Schema: components, dictionary: dictionary, targets: map[uint64]uint64{}}, ctx: ctx,
		layouts: map[*schema.Combination]*layout{}, resolutions: map[resolutionKey]*resolution{}, kindsByTraits: map[traits]*kind{},
		uses: map[*xmlschema.Type]*uses{}, scopes: scopes{}, warned: map[string]bool{},
	}, err
}

func (r *reader) scan(source *diag.Source) error {
	r.documents = append(r.documents, &document{
		source: source, root: r.count + 1, identities: identities{map[string]uint64{}, map[string]uint64{}},
	})
	return xmldoc.Scan(source, r)
}

// A flaw is described only if it is told, since finding its line takes longer than reading its element.
type flaw struct {
	code diag.Code
	// Flaws with one key, unless it is "", are warned of once.
	key string
}

// warn is for a flaw that could change an answer.
func (r *reader) warn(f flaw, describe func() diag.Diagnostic) {
	// A model shows only the first few of each kind.
	const mostKept = 10_000
	if (f.key == "" || !r.warned[f.key]) && (len(r.warnings) < mostKept || !r.warned[string(f.code)]) {
		d := describe()
		d.Severity = diag.Warning
		r.warnings, r.warned[f.key], r.warned[string(f.code)] = append(r.warnings, d), true, true
	}
}

// report warns of a flaw. One that makes the document invalid is also a finding of a check.
func (r *reader) report(e *element, f flaw, isInvalid bool, describe func() diag.Diagnostic) {
	if isInvalid && r.checker != nil {
		r.checker.structure(e, describe())
	}
	r.warn(f, describe)
}

func (r *reader) parent() *element {
	if len(r.open) == 0 {
		return nil
	}
	return r.open[len(r.open)-1]
}

func (r *reader) push() *element {
	depth := len(r.open)
	if depth < cap(r.open) && r.open[:depth+1][depth] != nil {
		r.open = r.open[:depth+1]
	} else {
		r.open = append(r.open, &element{})
	}
	return r.open[depth]
}

// Open implements xmldoc.Visitor.
func (r *reader) Open(tag xmldoc.Tag) (err error) {
	parent := r.parent()
	e := r.push()
	if e.reset(tag, r.add(), r.documents[len(r.documents)-1]); parent != nil {
		e.scope, e.isSkipped, parent.hasChildren = parent.scope, parent.isSkipped, true
	}
	e.scope = r.scopes.with(e.scope, e.Attr)
	name, isDeclared := e.scope.element(e.Name)
	if !isDeclared {
		return undeclared(e.NameSpan(), e.Name)
	}
	if err := r.declare(e, name, parent); err != nil {
		return err
	}
	e.markStub(parent)
	if e.kind, err = r.kindFor(e, parent); err != nil {
		return err
	}
	if parent != nil {
		r.adopt(parent, e)
	}
	r.checker.opened(e, name, parent)
	if err := r.attributes(e); err != nil {
		return err
	}
	return r.ctx.Err()
}

func undeclared(at diag.Span, written xml.Name) error {
	return diag.Errorf(at, diag.Namespace, "the prefix %s is not declared", written.Space)
}

// Text implements xmldoc.Visitor.
func (r *reader) Text(_ diag.Span, data []byte) {
	if e := r.parent(); r.needsContent(e) {
		e.text = append(e.text, data...)
	}
}

func (r *reader) needsContent(e *element) bool { return e.kind.scansContent || r.checker != nil }

// Close implements xmldoc.Visitor.
func (r *reader) Close(at diag.Span) error {
	e := r.parent()
	r.open = r.open[:len(r.open)-1]
	*r.node(e.number) = node{start: e.Start, end: at.End, size: uint32(r.count - e.number + 1), kind: e.kind.index}
	if r.needsContent(e) {
		text, isValue := e.content()
		if isValue {
			for _, f := range e.kind.contents {
				r.tryValue(e, f.Type, e.simple, text, xml.Name{})
			}
			r.relate(e, xml.Name{}, e.simple, text, "")
		}
		r.checker.closed(e, text, r.parent())
	}
	r.settle(e)
	return nil
}

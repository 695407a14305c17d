package xmldata

import (
	"cmp"
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// identities give the numbers of a document's elements: by xsd:ID, and by what a rule provides.
type identities struct{ declared, provided map[string]uint64 }

// find returns 0 if there is none.
func (known identities) find(id string) uint64 { return cmp.Or(known.declared[id], known.provided[id]) }

type reference struct {
	*xmlschema.Link
	from          uint64
	id, attribute string
}

// canRelate reports whether relate could note anything.
func canRelate(owner *xmlschema.Type, name xml.Name, t *datatype.Type) bool {
	return t.CanHold("ID") || slices.Contains(owner.IDs, name) ||
		slices.ContainsFunc(owner.Links, func(link *xmlschema.Link) bool { return link.Source == name })
}

// relate notes what an attribute, or with no name the content, identifies and refers to. The type may be nil.
func (r *reader) relate(e *element, name xml.Name, t *datatype.Type, text, written string) {
	id, owner := datatype.Trim(text), e
	if id == "" {
		return
	}
	if name.Local == "" && r.parent() != nil {
		owner = r.parent()
	}
	identify := func(known map[string]uint64, id string, mustDiffer bool) {
		if first := known[id]; first == 0 {
			known[id] = owner.number
		} else if first != owner.number {
			r.report(e, flaw{code: diag.UniqueRule}, mustDiffer, func() diag.Diagnostic {
				return diag.Errorf(e.valueSpan(written), diag.UniqueRule,
					"the ID %.60q is also that of #%d, which is what references to it reach", id, first)
			})
		}
	}
	declared := t.Atoms(text, "ID")
	for _, id := range declared {
		identify(e.document.declared, id, true)
	}
	if declared == nil && slices.Contains(e.typ.IDs, name) {
		identify(e.document.provided, id, false)
	}
	e.refer(name, t, text, written)
}

// refer adds the references that an attribute, or with no name the content, makes. The type may be nil.
func (e *element) refer(name xml.Name, t *datatype.Type, text, written string) {
	id := datatype.Trim(text)
	for _, link := range e.typ.Links {
		ids := []string{id}
		switch {
		case link.Source != name || id == "":
			continue
		case !link.IsByRule && t.CanHold("IDREF"):
			ids = t.Atoms(text, "IDREF")
		case link.Field.IsMany:
			ids = datatype.Fields(id)
		}
		for _, id := range ids {
			e.references = append(e.references, reference{link, e.number, id, written})
		}
	}
}

// settle takes an element that is closed. Its references wait unless nothing that follows could change what they reach.
func (r *reader) settle(e *element) {
	if slices.ContainsFunc(e.references, func(ref reference) bool { return e.document.declared[ref.id] == 0 }) {
		r.waiting = append(r.waiting, e.references...)
	} else if e.isStub {
		for _, ref := range e.references {
			r.noteTarget(ref, e.document.declared[ref.id])
		}
	}
}

// resolve follows the references that wait, and returns the IDs that it could not find.
func (r *reader) resolve() (unresolved map[string]bool, err error) {
	unresolved = map[string]bool{}
	var e element
	var cursor xmldoc.Cursor
	for _, ref := range r.waiting {
		if e.number != ref.from {
			r.reopen(&e, ref.from, &cursor)
		}
		if target := r.target(&e, ref); target == 0 {
			unresolved[ref.id] = true
		} else if e.isStub {
			r.noteTarget(ref, target)
		}
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
	}
	return unresolved, r.giveRoles()
}

// target returns 0, with a warning, if no element has the ID.
func (r *reader) target(e *element, ref reference) uint64 {
	if target := e.document.find(ref.id); target != 0 {
		return target
	}
	first := holder(ref.id, r.documents)
	if first < 0 {
		r.report(e, flaw{code: diag.DanglingReference}, !ref.IsByRule, func() diag.Diagnostic {
			return diag.Errorf(e.valueSpan(ref.attribute), diag.DanglingReference,
				"no element has the ID %.60q, so %s does not reach it", ref.id, ref.Field.Spelling)
		})
		return 0
	}
	if later := r.documents[first+1:]; holder(ref.id, later) >= 0 {
		r.warn(flaw{code: diag.ExternalReference}, func() diag.Diagnostic {
			return diag.Errorf(e.valueSpan(ref.attribute), diag.ExternalReference, "both %s and %s have the ID %.60q; the first is used",
				r.documents[first].source.Name(), later[holder(ref.id, later)].source.Name(), ref.id)
		})
	}
	return r.documents[first].find(ref.id)
}

// holder returns the position of the first document that has an ID, or -1.
func holder(id string, documents []*document) int {
	return slices.IndexFunc(documents, func(doc *document) bool { return doc.find(id) != 0 })
}

// find looks for an ID in a document, and then in the others. It returns 0 if none has it.
func (x *index) find(own *document, id string) uint64 {
	if target := own.find(id); target != 0 {
		return target
	} else if at := holder(id, x.documents); at >= 0 {
		return x.documents[at].find(id)
	}
	return 0
}

package xmldata

import (
	"cmp"
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// identities give the numbers of a document's elements: by xsd:ID, and by what a rule provides.
type identities struct{ declared, provided map[string]uint64 }

// find returns 0 if there is none.
func (known identities) find(id string) uint64 { return cmp.Or(known.declared[id], known.provided[id]) }

type reference struct {
	*xmlschema.Link
	id, attribute string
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
		if known[id] = cmp.Or(known[id], owner.number); known[id] != owner.number {
			fault := diag.Errorf(e.valueSpan(written), diag.UniqueRule,
				"the ID %.60q is also that of #%d, which is what references to it reach", id, known[id])
			if r.warn("", fault); mustDiffer {
				r.checker.structure(e, fault)
			}
		}
	}
	declared := t.Atoms(text, "ID")
	for _, id := range declared {
		identify(e.document.declared, id, true)
	}
	if declared == nil && slices.Contains(e.typ.IDs, name) {
		identify(e.document.provided, id, false)
	}
	for _, link := range e.typ.Links {
		ids := []string{id}
		switch {
		case link.Source != name:
			continue
		case !link.IsByRule && t.CanHold("IDREF"):
			ids = t.Atoms(text, "IDREF")
		case link.Field.IsMany:
			ids = datatype.Fields(id)
		}
		for _, id := range ids {
			e.references = append(e.references, reference{link, id, written})
		}
	}
}

// resolve finishes the elements that refer to others, and returns the IDs that it could not find.
func (r *reader) resolve() (unresolved map[string]bool, err error) {
	unresolved, stubs := map[string]bool{}, map[uint64]uint64{}
	for _, e := range r.waiting {
		if e.isStub {
			stubs[e.number] = 0
		}
		for _, ref := range e.references {
			switch target := r.target(e, ref); {
			case target == 0:
				unresolved[ref.id] = true
			case e.isStub && ref.attribute == stubAttribute:
				stubs[e.number] = target
			default:
				*e.cell(ref.Field) = appendReference(*e.cell(ref.Field), target)
			}
		}
	}
	for _, e := range r.waiting {
		if e.hasStubs {
			r.replaceStubs(e, stubs)
		}
	}
	for _, e := range r.waiting {
		finish := r.inRoles
		if e.isStub {
			finish = r.stubRecord
		}
		if r.records[e.number-1], err = finish(e); err != nil {
			return nil, err
		}
	}
	return unresolved, nil
}

// target returns 0, with a warning, if no element has the ID.
func (r *reader) target(e *element, ref reference) uint64 {
	if target := e.document.find(ref.id); target != 0 {
		return target
	}
	target := r.external(e, ref)
	if target == 0 {
		fault := diag.Errorf(e.valueSpan(ref.attribute), diag.DanglingReference,
			"no element has the ID %.60q, so %s does not reach it", ref.id, ref.Field.Spelling)
		if r.warn("", fault); !ref.IsByRule {
			r.checker.structure(e, fault)
		}
	}
	return target
}

func (r *reader) external(e *element, ref reference) uint64 {
	var first *document
	for _, other := range r.documents {
		if other.find(ref.id) == 0 {
			continue
		} else if first != nil {
			r.warn("", diag.Errorf(e.valueSpan(ref.attribute), diag.ExternalReference, "both %s and %s have the ID %.60q; the first is used",
				first.source.Name(), other.source.Name(), ref.id))
			break
		}
		first = other
	}
	if first == nil {
		return 0
	}
	return first.find(ref.id)
}

package p21

import (
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A referrer is an Archive that knows some references without their text. It reports false for all others.
type referrer interface {
	Targets(found []model.Index, i model.Index, a *schema.Attribute) ([]model.Index, bool)
}

// Targets implements model.Store, in one pass that allocates nothing.
func (s *store) Targets(found []model.Index, i model.Index, a *schema.Attribute) ([]model.Index, bool) {
	if archive, ok := s.archive.(referrer); ok {
		if more, isKnown := archive.Targets(found, i, a); isKnown {
			return more, true
		}
	}
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil || l.Complex || l.Foreign {
		return found, false
	}
	wanted, ok := table.slots[a.Original]
	var d decoder
	s.start(&d, i, l)
	if d.word(); !ok || !d.accept('(') {
		return found, false
	}
	for position := range table.attributes[0] {
		if position > 0 && !d.accept(',') {
			return found, false
		}
		if position != wanted.position && d.skipParameter() != nil {
			return found, false
		} else if position == wanted.position {
			if found, ok = d.targets(found); !ok {
				return found, false
			}
		}
	}
	return found, d.accept(')') && d.accept(';')
}

// targets reads $, a reference to an instance of the model, or lists of those.
func (d *decoder) targets(found []model.Index) (_ []model.Index, plain bool) {
	switch d.peek() {
	case '$':
		d.at++
		return found, true
	case '#':
		d.at++
		if classes[d.peek()]&digitClass == 0 || d.text[d.at-1] != '#' {
			return found, false
		}
		number, err := d.number()
		target, known := d.store.model.Find(number)
		return append(found, target), err == nil && known
	}
	if !d.accept('(') || d.descend() != nil {
		return found, false
	}
	for first := true; !d.accept(')'); first = false {
		if !first && !d.accept(',') {
			return found, false
		}
		if found, plain = d.targets(found); !plain {
			return found, false
		}
	}
	d.nesting--
	return found, true
}

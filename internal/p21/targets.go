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
	var d decoder
	declared, rest := s.seek(&d, i, a)
	if declared == nil {
		return found, false
	}
	found, plain := d.targets(found)
	return found, plain && d.endsAfter(rest)
}

// seek puts a decoder on an attribute of a simple instance, and returns its type and how many follow it. The type is nil if it cannot.
func (s *store) seek(d *decoder, i model.Index, a *schema.Attribute) (declared *schema.Type, rest int) {
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil || l.Complex || l.Foreign {
		return nil, 0
	}
	wanted, ok := table.slots[a.Original]
	s.start(d, i, l)
	if d.word(); !ok || !d.accept('(') {
		return nil, 0
	}
	for range wanted.position {
		if d.skipParameter() != nil || !d.accept(',') {
			return nil, 0
		}
	}
	return wanted.typ, len(table.attributes[0]) - wanted.position - 1
}

// endsAfter reports whether the instance has just so many more values.
func (d *decoder) endsAfter(rest int) bool {
	for range rest {
		if !d.accept(',') || d.skipParameter() != nil {
			return false
		}
	}
	return d.accept(')') && d.accept(';')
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

package p21

import (
	"slices"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// Fields decodes a whole instance in one pass, into the room of fields and in the order of its combination's stored attributes.
// It reports false, and says nothing, unless the instance has no flaw and names nothing but other instances.
func (s *store) Fields(fields []model.Value, i model.Index) ([]model.Value, bool) {
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil || l.Foreign || l.Combination == nil || l.Complex && len(l.parts) != len(l.Combination.Entities) {
		return fields, false
	}
	fields = slices.Grow(fields[:0], table.stored)[:table.stored]
	clear(fields)
	d := decoder{quiet: true}
	s.start(&d, i, l)
	for part, declarations := range table.inForce {
		if d.word(); !d.accept('(') {
			return fields, false
		}
		for position, a := range declarations {
			if position > 0 && !d.accept(',') || (d.peek() == '*') == (a.Kind == schema.Explicit) {
				return fields, false
			}
			if fields[table.fields[part][position]], err = d.value(a.Type); err != nil {
				return fields, false
			}
		}
		if !d.accept(')') {
			return fields, false
		}
	}
	return fields, !d.flawed && (l.Complex || d.accept(';'))
}

package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/schema"
)

// CouldBe reports whether instances of a type that a partial schema lacks could be
// of an entity. A complex instance lists all its entities, so its type is certain.
func (m *Model) CouldBe(t *Type, e *schema.Entity) bool {
	return t.Foreign && !t.Complex && m.Schema.IsOpen(e)
}

// Doubt records that an answer may depend on what a partial schema lacks of a type.
func (m *Model) Doubt(t *Type) {
	if t.Foreign && t.Count > 0 && m.Schema.Partial != nil {
		t.uncertain.Store(true)
	}
}

// DoubtSubtypes is Doubt for an answer that needs all the instances of an entity.
func (m *Model) DoubtSubtypes(e *schema.Entity) {
	for _, t := range m.Types {
		if m.CouldBe(t, e) {
			m.Doubt(t)
		}
	}
}

// DoubtAll is Doubt for an answer that may depend on any instance.
func (m *Model) DoubtAll() {
	for _, t := range m.Types {
		m.Doubt(t)
	}
}

// uncertainTypesWarning returns the one warning about all the types that Doubt marked, if there are any.
func (m *Model) uncertainTypesWarning() diag.List {
	const shown = 8
	uncertain := slices.DeleteFunc(slices.Clone(m.Types), func(t *Type) bool { return !t.uncertain.Load() })
	if len(uncertain) == 0 {
		return nil
	}
	slices.SortFunc(uncertain, func(a, b *Type) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Name, b.Name)) })
	var names []string
	for _, t := range uncertain[:min(shown, len(uncertain))] {
		names = append(names, fmt.Sprintf("%s (%d)", t.Name, t.Count))
	}
	if len(uncertain) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(uncertain)-shown))
	}
	warning := diag.InFile(m.Name, diag.PartialSchema,
		"the answer may be short, since the built-in dictionary lacks these types in the file: "+strings.Join(names, ", "))
	warning.Severity = diag.Warning
	return diag.List{warning.WithHint(m.Schema.Partial.Advice)}
}

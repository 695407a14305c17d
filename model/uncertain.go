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
		for _, n := range []*notes{m.notes, &m.ofRuns} {
			if n != nil && !n.doubts(t) {
				n.uncertain.Store(t, true)
			}
		}
	}
}

func (n *notes) doubts(t *Type) bool {
	_, marked := n.uncertain.Load(t)
	return marked
}

// DoubtSubtypes is Doubt for an answer that needs all the instances of an entity.
func (m *Model) DoubtSubtypes(e *schema.Entity) {
	for _, t := range m.doubtable() {
		if m.CouldBe(t, e) {
			m.Doubt(t)
		}
	}
}

// DoubtAll is Doubt for an answer that may depend on any instance.
func (m *Model) DoubtAll() {
	for _, t := range m.doubtable() {
		m.Doubt(t)
	}
}

// doubtable is nearly always empty, so that each use of an index can afford to say what it depends on.
func (m *Model) doubtable() []*Type {
	m.findForeign.Do(func() {
		if m.Schema != nil && m.Schema.Partial != nil {
			m.foreign = slices.DeleteFunc(slices.Clone(m.Types), func(t *Type) bool { return !t.Foreign })
		}
	})
	return m.foreign
}

// uncertainTypesWarning is about the types that Doubt marked: one warning for those that only the dictionary lacks, and one for those
// that the full schema lacks too, unless the reader has named them already.
func (m *Model) uncertainTypesWarning(marked *notes, hasNamedForeign bool) (warnings diag.List) {
	var lacked, foreign []*Type
	for _, t := range m.Types {
		switch {
		case !marked.doubts(t):
		case slices.ContainsFunc(strings.Split(t.Name, "+"), m.Schema.Partial.Lacks):
			lacked = append(lacked, t)
		case !hasNamedForeign:
			foreign = append(foreign, t)
		}
	}
	if lacked != nil {
		warnings.Add(m.shortAnswer(diag.PartialSchema, "the dictionary that it was imported with", lacked).WithHint(m.Schema.Partial.Advice))
	}
	if foreign != nil {
		warnings.Add(m.shortAnswer(diag.ForeignInstance, m.Schema.Name, foreign))
	}
	return warnings
}

func (m *Model) shortAnswer(code diag.Code, dictionary string, types []*Type) diag.Diagnostic {
	const shown = 8
	slices.SortFunc(types, func(a, b *Type) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Name, b.Name)) })
	var names []string
	for _, t := range types[:min(shown, len(types))] {
		names = append(names, fmt.Sprintf("%s (%d)", t.Name, t.Count))
	}
	if len(types) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(types)-shown))
	}
	message := fmt.Sprintf("the answer may be short, since %s lacks these types in the model: %s", dictionary, strings.Join(names, ", "))
	warning := diag.InFile(m.Name, code, message)
	warning.Severity = diag.Warning
	return warning
}

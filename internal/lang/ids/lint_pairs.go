package ids

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// lintBeside compares a facet with what is already known of the elements.
func (l *linter) lintBeside(r requirement, known []requirement) {
	for _, other := range known {
		if r.cardinality == required && other.cardinality == required && excludes(r.facet, other.facet) ||
			r.cardinality == required && other.cardinality == prohibited && implies(r.facet, other.facet) ||
			r.cardinality == prohibited && other.cardinality == required && implies(other.facet, r.facet) {
			line, _ := other.Pos().Position()
			if l.isRequirement {
				l.cardinality = required
			}
			l.fatal(diag.Warningf(r.Pos(), diag.Contradiction, "no element can meet both this and the facet on line %d", line))
			return
		}
	}
}

// isWithin reports whether every text that passes one constraint is sure to pass another.
func isWithin(narrow, wide *constraint) bool {
	if wide == nil || narrow == nil {
		return wide == nil
	}
	if narrow.choices != nil {
		return !slices.ContainsFunc(narrow.choices, func(choice ir.Name) bool { return !wide.accepts(choice.Text) })
	}
	texts := func(c *constraint) string { return c.words(quoted) }
	return wide.choices == nil && texts(narrow) == texts(wide)
}

// implies reports whether an element that meets one facet is sure to meet another.
func implies(narrow, wide facet) bool {
	switch n := narrow.(type) {
	case *attribute:
		w, ok := wide.(*attribute)
		return ok && isWithin(n.name, w.name) && isWithin(n.value, w.value)
	case *property:
		w, ok := wide.(*property)
		return ok && isWithin(n.set, w.set) && isWithin(n.name, w.name) && isWithin(n.value, w.value) &&
			(w.value == nil || !isGiven(w.dataType) || n.dataType.Text == w.dataType.Text)
	case *classification:
		w, ok := wide.(*classification)
		return ok && isWithin(n.system, w.system) && isWithin(n.value, w.value)
	case *material:
		w, ok := wide.(*material)
		return ok && isWithin(n.value, w.value)
	case *partOf:
		w, ok := wide.(*partOf)
		return ok && isWithin(n.whole.name, w.whole.name) && isWithin(n.whole.predefinedType, w.whole.predefinedType) &&
			!slices.ContainsFunc(n.relations, func(r relation) bool { return !slices.Contains(w.relations, r) })
	}
	return false
}

// excludes reports whether two facets ask one attribute for different values. A property or a material may have several.
func excludes(one, other facet) bool {
	a, isAttribute := one.(*attribute)
	b, isToo := other.(*attribute)
	if !isAttribute || !isToo || a.value == nil || b.value == nil {
		return false
	}
	if _, isExact := a.name.only(); !isExact || !isWithin(b.name, a.name) {
		return false
	}
	return !slices.ContainsFunc(untyped, func(t *schema.Type) bool { return a.value.overlaps(b.value, t) })
}

// overlaps reports whether a value of a simple type may pass both.
func (c *constraint) overlaps(other *constraint, t *schema.Type) bool {
	if !c.admits(t) || !other.admits(t) {
		return false
	}
	switch t.Kind {
	case schema.Real:
		return slices.ContainsFunc(c.intervals(false), func(i interval) bool {
			return slices.ContainsFunc(other.intervals(false), func(j interval) bool { return !slices.Concat(i, j).isEmpty() })
		})
	case schema.Boolean:
		return slices.ContainsFunc([]bool{true, false}, func(truth bool) bool { return c.acceptsTruth(truth) && other.acceptsTruth(truth) })
	}
	choices := slices.Concat(c.choices, other.choices)
	return choices == nil ||
		slices.ContainsFunc(choices, func(choice ir.Name) bool { return c.accepts(choice.Text) && other.accepts(choice.Text) })
}

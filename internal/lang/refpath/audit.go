package refpath

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/arm"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Strays returns a warning for each entry of a table that the ARM has no element for.
// Unless the ARM is said to be the table's, it must have one of its entities.
func (s *Specification) Strays(t *Table, isItsARM bool) (found diag.List) {
	if s.arm == nil || !isItsARM && !slices.ContainsFunc(t.entities, func(e *entry) bool { return s.arm.Lookup(e.name.Text) != nil }) {
		return nil
	}
	for _, part := range t.entities {
		e := s.find(part.name)
		if e.declared == nil {
			if s.arm.Lookup(part.name.Text) == nil {
				found = append(found, s.notInARM(part.name))
			}
			continue
		}
		for _, a := range part.attributes {
			found = append(found, s.strayAttribute(e, a)...)
		}
	}
	return found
}

func (s *Specification) notInARM(name ir.Name) diag.Diagnostic {
	var names []string
	for _, module := range s.arm.Modules {
		for _, d := range module.Declarations {
			names = append(names, d.Name.Text)
		}
	}
	return guess.Name(diag.Warningf(name.Span, diag.NotInARM, "the ARM has no entity or type %q", name.Text), name.Text, names, name.Span)
}

// isComplete reports whether the ARM has an entity and all its supertypes.
func (e *element) isComplete() bool {
	return !slices.ContainsFunc(e.lineage(), func(super *element) bool {
		return super.declared == nil || super.declared.Err() != nil || super.missing != nil
	})
}

func (s *Specification) strayAttribute(e *element, a *entry) diag.List {
	declared := e.inForce(a.name.Text)
	switch {
	case a.private || declared == nil && !e.isComplete():
		return nil
	case declared == nil:
		var names []string
		for _, super := range e.lineage() {
			for _, other := range super.declared.Attributes() {
				names = append(names, other.Name.Text)
			}
		}
		return diag.List{guess.Name(diag.Warningf(a.name.Span, diag.NotInARM, "in the ARM, %s has no attribute %q", e.name.Text, a.name.Text),
			a.name.Text, names, a.name.Span)}
	case a.target.Text == "":
		return nil
	}
	held, target := s.arm.Range(declared.Type), s.arm.Lookup(a.target.Text)
	switch {
	case target == nil && !held.Open:
		return diag.List{s.notInARM(a.target)}
	case target.IsEntity() && !held.Open && s.find(a.target).isComplete() &&
		!slices.ContainsFunc(held.Entities, func(d *arm.Declaration) bool {
			return s.find(d.Name).overlaps(s.find(a.target))
		}):
		return diag.List{diag.Warningf(a.target.Span, diag.NotInARM, "in the ARM, %s.%s is %s, which cannot be %s",
			e.name.Text, a.name.Text, declared.Type, a.target.Text)}
	}
	return nil
}

func (e *element) overlaps(other *element) bool {
	return other.isA(e) || slices.ContainsFunc(other.subtree(), func(sub *element) bool { return sub.isA(e) }) || e.isA(other)
}

// Coverage returns a warning for each entity and explicit attribute of a module that has no mapping, and a note that counts them.
func (s *Specification) Coverage(module *arm.Module) (found diag.List) {
	var entities, attributes [2]int
	count := func(counts *[2]int, isMapped bool, at ir.Name, name string) {
		if counts[1]++; isMapped {
			counts[0]++
		} else {
			found = append(found, diag.Warningf(at.Span, diag.Unmapped, "no table maps %s", name))
		}
	}
	for _, d := range module.Declarations {
		e := s.find(d.Name)
		if found = append(found, diag.From(d.Err())...); !d.IsEntity() || e.declared != d {
			continue
		}
		count(&entities, e.isMapped() || e.isCoveredBy((*element).isMapped), d.Name, d.Name.Text)
		for _, a := range d.Attributes() {
			if hasSource := func(sub *element) bool { return sub.sources(a.Name.Text) != nil }; a.Kind == schema.Explicit {
				count(&attributes, hasSource(e) || e.isCoveredBy(hasSource), a.Name, d.Name.Text+"."+a.Name.Text)
			}
		}
	}
	note := diag.Warningf(module.Name.Span, diag.Coverage, "the tables map %s and %s",
		fraction(entities, "entities"), fraction(attributes, "explicit attributes"))
	note.Severity = diag.Note
	return append(found, note)
}

func fraction(counts [2]int, what string) string {
	return fmt.Sprintf("%d of %d %s", counts[0], counts[1], what)
}

// isCoveredBy reports whether an entity has only its subtypes' instances, and each of those has a property or is so covered.
func (e *element) isCoveredBy(has func(*element) bool) bool {
	covered := map[*element]bool{}
	var isCovered func(*element) bool
	isCovered = func(super *element) bool {
		if _, known := covered[super]; !known {
			covered[super] = len(super.subtypes) > 0 && (super.declared.IsAbstract() || !super.isMapped()) &&
				!slices.ContainsFunc(super.subtypes, func(sub *element) bool { return !has(sub) && !isCovered(sub) })
		}
		return covered[super]
	}
	return isCovered(e)
}

// Misfits returns a warning for each path of a table that starts or ends on other types than its entity and its target are mapped to.
func (m *Mapping) Misfits(t *Table) (found diag.List) {
	for _, part := range t.entities {
		e := m.spec.find(part.name)
		for _, name := range part.attributeNames(e, false) {
			for _, a := range m.bindEntries(source{e, name.Key()}) {
				for _, w := range a.ways {
					if a.faults.Err() == nil && w.at().Source.Name() == t.Span.Source.Name() {
						found = slices.Concat(found, m.wrongStart(e, a, w), m.wrongEnd(e, a, w))
					}
				}
			}
		}
	}
	return found
}

// at returns where a way's text starts.
func (w way) at() diag.Span {
	texts := []pathText{w.path, w.element, w.formula}
	plain := texts[slices.IndexFunc(texts, func(text pathText) bool { return !text.isBlank() })].plain()
	start := len(plain.text) - len(strings.TrimLeft(plain.text, " \t\n"))
	line, _, _ := strings.Cut(plain.text[start:], "\n")
	return plain.span(start, start+len(line))
}

// wrongStart adds nothing where the path is known never to match, which binding it reports.
func (m *Mapping) wrongStart(e *element, a *boundEntry, w boundWay) diag.List {
	owner := m.ownerFacts(e)
	if len(owner.oneOf) == 0 || len(w.starts) == 0 || owner.fits(w.starts) || owner.excludes(w.starts) || m.subtypeFits(e, w.starts) {
		return nil
	}
	return diag.List{diag.Warningf(w.at(), diag.TypeMismatch, "the path of %s starts on %s, and %s is mapped to %s",
		a.name.Text, among(w.starts...), e.name.Text, owner)}
}

func (m *Mapping) subtypeFits(e *element, entities []*schema.Entity) bool {
	return slices.ContainsFunc(e.subtree(), func(sub *element) bool { return m.ownPopulation(sub).fits(entities) })
}

func (m *Mapping) wrongEnd(e *element, a *boundEntry, w boundWay) diag.List {
	warn := func(format string, args ...any) diag.List {
		return diag.List{diag.Warningf(w.at(), diag.TypeMismatch, "the path of %s ends on "+format, append([]any{a.name.Text}, args...)...)}
	}
	target := m.named(a.target)
	if declared := e.inForce(a.name.Text); declared != nil && a.target.Text == "" {
		held := m.spec.arm.Range(declared.Type)
		if _, hasValues := endingIn(w.steps, true); len(held.Entities) == 0 && len(held.Values) > 0 && !hasValues && w.steps.Moves() {
			return warn("%s, and the ARM has it as %s", instancesOf(w.ends), declared.Type)
		} else if held.Target != nil && len(held.Values) == 0 {
			target = m.named(held.Target.Name)
		}
	}
	if isMapped := target != nil && m.population(target).err() == nil && len(m.population(target).oneOf) > 0; !isMapped {
		return nil
	}
	switch _, hasInstances := endingIn(w.steps, false); {
	case !hasInstances && a.target.Text != "" && (!target.isUnion() || len(m.spec.arm.RangeOf(target.name).Values) == 0):
		return warn("values, and %s is mapped to %s", target.name.Text, m.population(target).typeFacts)
	case hasInstances && len(w.ends) > 0 && !m.subtypeFits(target, w.ends) && !m.isStub(e, a, w, true):
		return warn("%s, and %s is mapped to %s", instancesOf(w.ends), target.name.Text, m.population(target).typeFacts)
	}
	return nil
}

func instancesOf(entities []*schema.Entity) string {
	if len(entities) == 0 {
		return "instances"
	}
	// Of a line of supertypes, the last is what the path has come to.
	return among(slices.DeleteFunc(slices.Clone(entities), func(e *schema.Entity) bool {
		return slices.ContainsFunc(entities, func(other *schema.Entity) bool { return other != e && other.IsA(e) })
	})...).String()
}

package refpath

import (
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A population is the test for an entity's instances.
type population struct {
	path ir.Path
	typeFacts
	faults diag.List
	// borrowed is the first error of an entity that the path calls. The checker reports it, if this is used.
	borrowed diag.List
	// parts is how many of them the path was bound from.
	parts int
	// valueType is set in place of the rest if the entity is mapped to a type of values.
	valueType *schema.DefinedType
	isDone    bool
}

func (p *population) err() error { return slices.Concat(p.faults, p.borrowed).Err() }

func circular(name ir.Name) diag.Diagnostic {
	return diag.Errorf(name.Span, diag.Cycle, "%s is defined through itself", name.Text)
}

// ownPopulation binds an entity's own entries, once. Its instances are of the element column's type, and the path holds for them.
func (m *Mapping) ownPopulation(e *element) *population {
	if m.own[e] != nil {
		return m.own[e]
	}
	p, b, at := &population{}, newBinder(m.schema, m, true), ir.At{Span: e.name.Span}
	m.own[e], b.defining = p, p
	p.faults = b.attempt(func() {
		var starts []cursor
		for _, part := range e.parts {
			for _, w := range part.ways {
				if b.optional = w.optional; w.optional && b.lacksNames(w, typeFacts{}) {
					continue
				}
				var start cursor
				hasElement, hasPath := w.columns()
				if hasElement {
					b.refuseValueType(e, b.parsed(w.element))
					start = b.constraint(start, at, b.parsed(w.element))
				}
				if hasPath {
					start = b.constraint(start, at, b.parsed(w.path))
				}
				if len(start.path) > 0 {
					starts = append(starts, start)
				}
			}
		}
		if len(starts) == 0 && b.optional {
			p.path = view.Either(at, nil)
			return
		} else if len(starts) == 0 {
			fail(e.unmapped())
		}
		all := merged(cursor{at: at}, starts)
		all.view = nil
		p.path, p.typeFacts = all.path, all.typeFacts
	})
	p.parts, p.isDone = b.visits, true
	return p
}

// refuseValueType notes an element column that is only a type of values. Such an entity has no instances, but a path can name it.
func (b *binder) refuseValueType(e *element, parts sequence) {
	t, ok := parts[0].(*term)
	if !ok || len(parts) > 1 || t.attributes != nil || t.template.Text != "" {
		return
	}
	if d, ok := b.schema.Root.Lookup(t.head.Text).(*schema.DefinedType); ok && !summaryOf(d).HoldsInstances() {
		b.defining.valueType = d
		fail(diag.Errorf(t.Span, diag.Untranslated, "%s is mapped to %s, a type of values, so it has no instances", e.name.Text, d.Name).
			WithHint("read an attribute that leads to it"))
	}
}

func (e *element) unmapped() diag.Diagnostic {
	for _, part := range e.parts {
		if part.original.Text != "" {
			return diag.Errorf(part.name.Span, diag.Untranslated, "%s is mapped in the module %s, which is not loaded",
				e.name.Text, part.original.Text).WithHint("give it with --mapping too")
		}
	}
	if e.parts == nil {
		return diag.Errorf(e.name.Span, diag.Untranslated, "no table that is loaded maps %s", e.name.Text)
	}
	return noMapping(e.name)
}

// population returns an entity's own instances with those of its subtypes.
func (m *Mapping) population(e *element) *population {
	if len(e.subtypes) == 0 && !e.isUnion() {
		return m.ownPopulation(e)
	}
	if m.all[e] != nil {
		return m.all[e]
	}
	p, at := &population{}, ir.At{Span: e.name.Span}
	m.all[e] = p
	defer func() { p.isDone = true }()
	if own := m.ownPopulation(e); e.isMapped() && own.err() != nil {
		*p = *own
		return p
	}
	var members []cursor
	var leftOut []omission
	seen := map[string]bool{}
	for _, sub := range e.subtree() {
		own := m.ownPopulation(sub)
		switch {
		case !sub.isMapped():
			if sub != e && !sub.isUnion() && !sub.declared.IsAbstract() && !slices.ContainsFunc(sub.lineage(), isMappedWithin(e)) {
				leftOut = append(leftOut, omission{sub.name.Text, sub.unmapped()})
			}
		case own.valueType != nil, slices.ContainsFunc(members, func(member cursor) bool { return own.implies(m.schema, member.path) }):
		case !own.isDone:
			leftOut = append(leftOut, omission{sub.name.Text, circular(sub.name)})
		case own.err() != nil:
			leftOut = append(leftOut, omission{sub.name.Text, firstError(own.err())})
		case !seen[own.path.String()]:
			seen[own.path.String()] = true
			members, p.parts = append(members, cursor{path: own.path, typeFacts: own.typeFacts}), p.parts+own.parts
			p.faults = append(p.faults, own.faults...)
		}
	}
	switch {
	case members != nil:
		all := merged(cursor{at: at}, members)
		p.path, p.typeFacts, p.faults = all.path, all.typeFacts, append(p.faults, omitted(e.name.Text, leftOut)...)
	case leftOut != nil:
		p.faults = diag.List{leftOut[0].reason}
	case e.isUnion():
		p.path = ir.Path{&ir.Not{At: at}}
	default:
		p.faults = diag.List{e.unmapped()}
	}
	return p
}

// isMappedWithin returns the test for an entity whose own mapping counts for another's population.
func isMappedWithin(whole *element) func(*element) bool {
	return func(e *element) bool { return e.isMapped() && (e.isA(whole) || slices.Contains(whole.subtypes, e)) }
}

// implies reports whether all the instances pass a path, which it can tell only of one that tests types.
func (k typeFacts) implies(s *schema.Schema, path ir.Path) bool {
	return !slices.ContainsFunc(path, func(step ir.Step) bool {
		test, ok := step.(*ir.Type)
		return !ok || test.Exact || len(test.Entities) != 1 || !k.within([]*schema.Entity{s.Entity(test.Entities[0].Text)})
	})
}

// An omission is a part of a definition that cannot be used, while the rest can.
type omission struct {
	what   string
	reason diag.Diagnostic
}

func firstError(err error) diag.Diagnostic {
	faults := diag.From(err)
	return faults[slices.IndexFunc(faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })]
}

// omitted returns one warning for them all, at the first one's reason.
func omitted(whole string, all []omission) diag.List {
	if len(all) == 0 {
		return nil
	}
	warning, what := all[0].reason, all[0].what
	if len(all) > 1 {
		what += fmt.Sprintf(" and %d more", len(all)-1)
		warning.Hint = "lint lists the faults of a specification"
	}
	warning.Severity, warning.Code = diag.Warning, diag.Untranslated
	warning.Message = fmt.Sprintf("%s is taken without %s: %s", whole, what, warning.Message)
	return diag.List{warning}
}

// ownerFacts returns what helps to read the paths of an entity's attributes. Their definitions do not test it.
func (m *Mapping) ownerFacts(e *element) typeFacts {
	p := m.ownPopulation(e)
	if !e.isMapped() {
		p = m.population(e)
	}
	return typeFacts{oneOf: p.oneOf, named: p.named}
}

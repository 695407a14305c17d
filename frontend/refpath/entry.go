package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// These stand in the element column, and are no paths.
const (
	seePath   = "PATH"
	identical = "IDENTICAL MAPPING"
	unmapped  = "NO MAPPING"
)

func (b *binder) parsed(p pathText) sequence {
	path, faults := p.parse()
	fail(faults.Err())
	b.faults.Add(faults...)
	b.noteExtensions(path)
	return path.parts
}

// columns returns a way's element and its path, each only if it is there to be parsed.
func (w way) columns(name ir.Name) (hasElement, hasPath bool) {
	element := strings.ToUpper(w.element.words())
	hasElement, hasPath = element != "" && element != seePath &&
		element != identical && !strings.HasPrefix(element, unmapped), w.path.words() != ""
	if !hasElement && !hasPath && element != identical {
		fail(noMapping(name))
	}
	return hasElement, hasPath
}

func noMapping(name ir.Name) error {
	return diag.Errorf(name.Span, diag.Untranslated, "the table gives no mapping for %s", name.Text)
}

// bindEntity fills in an entity's type, once, and returns what its instances are.
// They are of the element column's type, and the path holds for them.
func (m *Mapping) bindEntity(e *ir.LibraryEntity) typeFacts {
	if known, begun := m.known[e]; begun {
		return known
	}
	m.known[e] = typeFacts{}
	b := newBinder(m.schema, m, true)
	e.Faults = b.attempt(func() {
		var starts []cursor
		for _, w := range m.entries[e].ways {
			var start cursor
			hasElement, hasPath := w.columns(e.Name)
			if hasElement {
				start = b.constraint(start, e.At, b.parsed(w.element))
			}
			if hasPath {
				start = b.constraint(start, e.At, b.parsed(w.path))
			}
			if len(start.path) == 0 {
				fail(noMapping(e.Name))
			}
			starts = append(starts, start)
		}
		if len(starts) == 0 {
			fail(noMapping(e.Name))
		}
		all := merged(cursor{at: e.At}, starts)
		all.view = nil
		e.Type, m.known[e] = all.path, all.typeFacts
	})
	return m.known[e]
}

// bindAttribute gives a query-val, a query-fwd or, if the paths end in both ways, one of each.
func (m *Mapping) bindAttribute(a *entry, owner typeFacts) []*ir.LibraryAttribute {
	b, at := newBinder(m.schema, m, true), ir.At{Span: a.name.Span}
	all := &ir.Combine{At: at, Op: ir.Union}
	faults := b.attempt(func() {
		// What the owner is helps to read the path, but the definition does not test it.
		if all.Branches = b.attributePaths(a, typeFacts{oneOf: owner.oneOf, named: owner.named}, nil); len(a.ways) == 0 {
			fail(noMapping(a.name))
		} else if len(all.Branches) == 0 {
			all.Branches = []ir.Path{{&ir.Not{At: at}}}
		}
	})
	definition := *a.declaration()
	definition.Faults = faults
	if faults.Err() != nil {
		// Which kind it was meant to be is unknown, so it must be found as either.
		value := definition
		value.Value = true
		return []*ir.LibraryAttribute{&definition, &value}
	}
	var definitions []*ir.LibraryAttribute
	for _, value := range []bool{false, true} {
		if path, ok := endingIn(ir.Path{all}, value); ok {
			d := definition
			d.Value, d.Path = value, path
			definitions = append(definitions, &d)
		}
	}
	return definitions
}

func (b *binder) attributePaths(a *entry, owner typeFacts, inheriting []*entry) (paths []ir.Path) {
	if slices.Contains(inheriting, a) {
		fail(diag.Errorf(a.name.Span, diag.Cycle, "%s is defined through itself", a.name.Text))
	}
	for _, w := range a.ways {
		if b.optional = w.optional; w.optional && b.lacksNames(w, owner) {
			continue
		}
		end := cursor{typeFacts: owner}
		switch hasElement, hasPath := w.columns(a.name); {
		case hasPath:
			if end = b.sequence(end, b.parsed(w.path)); hasElement {
				end = b.completed(end, w.element)
			}
		case hasElement:
			parts := b.parsed(w.element)
			if inherited := b.inherited(a, parts); inherited != nil {
				for _, other := range inherited {
					paths = append(paths, b.attributePaths(other, typeFacts{}, append(inheriting, a))...)
				}
				continue
			}
			end = b.sequence(end, parts)
		}
		paths = append(paths, b.ending(end, ir.Values))
	}
	return paths
}

// lacksNames reports whether a path names an entity or an attribute that the schema lacks.
func (b *binder) lacksNames(w way, owner typeFacts) bool {
	trial := newBinder(b.schema, b.mapping, true)
	trial.optional = true
	faults := trial.attempt(func() { trial.sequence(cursor{typeFacts: owner}, trial.parsed(w.path)) })
	return slices.ContainsFunc(faults, func(d diag.Diagnostic) bool { return d.Code == diag.UnknownEntity || d.Code == diag.UnknownAttribute })
}

// declaration returns what is known of an attribute before its paths are read.
func (e *entry) declaration() *ir.LibraryAttribute {
	a := &ir.LibraryAttribute{At: ir.At{Span: e.name.Span}, Name: e.name, Params: e.params, Private: e.private}
	if e.target.Text != "" {
		a.Label = []ir.Name{e.target}
	}
	return a
}

// completed goes on to the attribute in the element column, if the path stops at its owner.
func (b *binder) completed(end cursor, element pathText) cursor {
	if end.pending != nil || end.forks != nil {
		return end
	}
	trial, further := newBinder(b.schema, b.mapping, true), end
	faults := trial.attempt(func() {
		parts := trial.parsed(element)
		if whole := trial.sequence(end, parts); end.fits(trial.entitiesOf(parts.heads())) && trial.ending(whole, ir.Values).Yields() {
			further = whole
		}
	})
	if len(faults) > 0 {
		return end
	}
	return further
}

// inherited returns the entries that /SUPERTYPE(X)/ or /SUBTYPE(X)/ lends an attribute, if the element is only those.
func (b *binder) inherited(a *entry, parts sequence) (entries []*entry) {
	only := true
	parts.terms(func(t *term) { only = only && t.isMappingOf() && t.template.Key() != "mapping_of" })
	if !only {
		return nil
	}
	parts.terms(func(t *term) {
		b.name(cursor{}, t)
		before := len(entries)
		for _, other := range b.mapping.entries[b.view(t)].attributes {
			if other.name.Key() == a.name.Key() {
				entries = append(entries, other)
			}
		}
		if len(entries) == before {
			fail(diag.Errorf(t.head.Span, diag.UnknownAttribute, "%s has no attribute %q", t.head.Text, a.name.Text))
		}
	})
	return entries
}

// endingIn keeps the ways through a path that end in values, or else those that end on instances.
func endingIn(path ir.Path, values bool) (ir.Path, bool) {
	if !path.Yields() {
		return path, !values
	}
	last, isUnion := path[len(path)-1].(*ir.Combine)
	if !isUnion {
		return path, values
	}
	kept := &ir.Combine{At: last.At, Op: ir.Union}
	for _, branch := range last.Branches {
		if branch, ok := endingIn(branch, values); ok {
			kept.Branches = append(kept.Branches, branch)
		}
	}
	if len(kept.Branches) == 1 {
		return slices.Concat(path[:len(path)-1], kept.Branches[0]), true
	}
	return slices.Concat(path[:len(path)-1], ir.Path{kept}), len(kept.Branches) > 0
}

package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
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

// columns says whether a way has an element and a path to be parsed.
func (w way) columns() (hasElement, hasPath bool) {
	element := strings.ToUpper(w.element.words())
	return element != "" && element != seePath && element != identical && !strings.HasPrefix(element, unmapped), !w.path.isBlank()
}

func (w way) isIdentical() bool { return strings.EqualFold(w.element.words(), identical) }

func (w way) maps() bool {
	if !w.path.isBlank() || !w.formula.isBlank() {
		return true
	}
	hasElement, _ := w.columns()
	return hasElement || w.isIdentical()
}

// maps reports whether an entry gives any mapping.
func (e *entry) maps() bool { return slices.ContainsFunc(e.ways, way.maps) }

func noMapping(name ir.Name) diag.Diagnostic {
	return diag.Errorf(name.Span, diag.Untranslated, "the table gives no mapping for %s", name.Text)
}

// A boundEntry is the entry of an attribute, with its paths as steps.
type boundEntry struct {
	*entry
	ways   []boundWay
	faults diag.List
}

type boundWay struct {
	way
	steps ir.Path
	// starts are the entities that it names first, and ends those that it can end on, as far as they are known.
	starts, ends []*schema.Entity
	// base is the path that it continues, if any, and beyond the steps that it adds, if they can be told apart.
	base   *way
	beyond ir.Path
}

func (m *Mapping) bindEntries(s source) []*boundEntry {
	if known, ok := m.bound[s]; ok {
		return known
	}
	owner := m.ownerFacts(s.owner)
	var all []*boundEntry
	for _, a := range s.entries() {
		b, bound := newBinder(m.schema, m, true), &boundEntry{entry: a}
		bound.faults = b.attempt(func() {
			if !a.maps() {
				fail(noMapping(a.name))
			}
			bound.ways = b.attributeWays(s.owner, a, owner, nil)
		})
		all = append(all, bound)
	}
	m.bound[s] = all
	return all
}

// definitions gives a query-val, a query-fwd or, if the ways end in both, one of each.
func (a *boundEntry) definitions(ways []boundWay) []*ir.LibraryAttribute {
	var paths []ir.Path
	for _, w := range ways {
		paths = append(paths, w.steps)
	}
	return definitionsOf(a.declaration(), paths, a.faults)
}

func definitionsOf(declaration *ir.LibraryAttribute, paths []ir.Path, faults diag.List) (definitions []*ir.LibraryAttribute) {
	all := &ir.Combine{At: declaration.At, Op: ir.Union, Branches: paths}
	if len(paths) == 0 {
		all.Branches = []ir.Path{{&ir.Not{At: all.At}}}
	}
	for _, value := range []bool{false, true} {
		d := *declaration
		d.Value, d.Faults = value, faults
		// Which kind a faulty one was meant to be is unknown, so it must be found as either.
		found := faults.Err() != nil
		if !found {
			d.Path, found = endingIn(ir.Path{all}, value)
		}
		if found {
			definitions = append(definitions, &d)
		}
	}
	return definitions
}

func (b *binder) attributeWays(of *element, a *entry, owner typeFacts, borrowing []*entry) (ways []boundWay) {
	if slices.Contains(borrowing, a) {
		fail(circular(a.name))
	}
	for _, w := range a.ways {
		if b.optional = w.optional; !w.maps() || w.optional && b.lacksNames(w, owner) {
			continue
		}
		var parts sequence
		switch hasElement, hasPath := w.columns(); {
		case w.continues.Text != "" && hasPath:
			ways = append(ways, b.continuations(of, a, w, owner)...)
			continue
		case hasPath && w.path.isUnfinished() && of.continues(a):
			continue
		case hasPath:
			parts = b.parsed(w.path)
		case hasElement:
			parts = b.parsed(w.element)
			if lenders := b.lenders(a, parts); lenders != nil {
				for _, s := range lenders {
					for _, other := range s.entries() {
						ways = append(ways, b.attributeWays(s.owner, other, typeFacts{}, append(borrowing, a))...)
					}
				}
				continue
			}
		}
		if w.formula.isBlank() {
			ways = append(ways, b.way(w, owner, parts))
			continue
		}
		steps := b.computed(b.sequence(cursor{typeFacts: owner}, parts), w.formula, a.name, a.target.Text != "")
		ways = append(ways, boundWay{way: w, steps: steps, starts: b.entitiesOf(parts.heads())})
	}
	return ways
}

func (b *binder) way(w way, owner typeFacts, parts sequence) boundWay {
	end := b.sequence(cursor{typeFacts: owner}, parts)
	if hasElement, hasPath := w.columns(); hasElement && hasPath {
		end = b.completed(end, w.element)
	}
	return boundWay{way: w, steps: b.ending(end, ir.Values), starts: b.entitiesOf(parts.heads()), ends: end.reached()}
}

// lacksNames reports whether a path names an entity or an attribute that the schema lacks.
func (b *binder) lacksNames(w way, owner typeFacts) bool {
	if w.path.isBlank() {
		return false
	}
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

// lenders returns where /SUPERTYPE(X)/ or /SUBTYPE(X)/ says that an attribute is mapped, if the element is only those.
func (b *binder) lenders(a *entry, parts sequence) (lenders []source) {
	only := true
	parts.terms(func(t *term) { only = only && t.isMappingOf() && t.template.Key() != "mapping_of" })
	if !only {
		return nil
	}
	parts.terms(func(t *term) {
		b.name(cursor{}, t)
		found := slices.DeleteFunc(b.mapping.elementOf(b.view(t)).sources(a.name.Text), func(s source) bool { return !s.isMapped() })
		if len(found) == 0 {
			fail(diag.Errorf(t.head.Span, diag.UnknownAttribute, "%s has no attribute %q", t.head.Text, a.name.Text))
		}
		lenders = union(lenders, found)
	})
	return lenders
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

package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A module that adds a choice to a select gives only the end of the path to it.
// The start is the path of the entry whose target is that select.

// A stem is a whole path that another goes on from.
type stem struct {
	way
	parts sequence
}

// continuations binds a way after each path that it continues.
func (b *binder) continuations(of *element, a *entry, w way, owner typeFacts) (ways []boundWay) {
	b.continuing = true
	defer func() { b.continuing = false }()
	for _, s := range b.stems(of, a, w, nil) {
		parts := slices.Concat(s.parts, b.piece(w.path))
		fail(checkOperandSyntax(parts))
		bound := b.way(w, owner, parts)
		if s.parts != nil {
			bound.base = &s.way
		}
		var start ir.Path
		trial := newBinder(b.schema, b.mapping, true)
		trial.extensions = b.extensions
		faults := trial.attempt(func() { start = trial.ending(trial.sequence(cursor{typeFacts: owner}, s.parts), ir.Values) })
		if faults.Err() == nil {
			bound.beyond, _ = after(bound.steps, start)
		}
		ways = append(ways, bound)
	}
	return ways
}

func after(path, start ir.Path) (rest ir.Path, ok bool) {
	if n := len(start); n <= len(path) && path[:n].String() == start.String() {
		return path[n:], true
	}
	return nil, false
}

// joinedTo finds the path to a select that a way starts with, as it does on a published page.
func (m *Mapping) joinedTo(w boundWay, entries []*boundEntry) (base *way, beyond ir.Path) {
	for _, a := range entries {
		if m.spec.find(a.target) != nil {
			continue
		}
		for _, other := range a.ways {
			if rest, ok := after(w.steps, other.steps); ok && other.path.Span != w.path.Span && other.steps.Moves() {
				return &other.way, rest
			}
		}
	}
	return nil, nil
}

// isUnfinished reports whether a path ends on an operator.
func (p pathText) isUnfinished() bool {
	path, _ := p.tree()
	if path == nil {
		return false
	}
	end, err := operandState{}.after(path.parts)
	return err == nil && end.closed() != nil
}

// continues reports whether any path of the entity goes on from those of an entry.
func (e *element) continues(a *entry) bool {
	return a.target.Text != "" && slices.ContainsFunc(e.entries(a.name.Text), func(other *entry) bool {
		return slices.ContainsFunc(other.ways, func(w way) bool { return w.continues.Key() == a.target.Key() })
	})
}

// piece is parsed for a part of a path, whose first and last operators may lack an operand.
func (b *binder) piece(p pathText) sequence {
	path, faults := p.tree()
	fail(faults.Err())
	b.faults.Add(faults...)
	b.noteExtensions(path)
	return path.parts
}

// stems returns the paths that a way continues: all those to its select, or the one with its own alternative's id.
func (b *binder) stems(of *element, a *entry, w way, through []*entry) (stems []stem) {
	if slices.Contains(through, a) {
		fail(circular(a.name))
	}
	owner, base := b.mapping.continued(of, a, w.continues)
	if base == nil && b.startsFromOwner(of, w) {
		return []stem{{}}
	} else if base == nil {
		fail(diag.Errorf(w.continues.Span, diag.Untranslated, "this continues the path of %s.%s to %s, which no table that is loaded has",
			of.name.Text, a.name.Text, w.continues.Text).WithHint("give the module that maps it with --mapping too"))
	}
	ways := slices.DeleteFunc(slices.Clone(base.ways), func(other way) bool { return other.path.isBlank() })
	if slices.ContainsFunc(ways, func(other way) bool { return other.id == w.id }) {
		ways = slices.DeleteFunc(ways, func(other way) bool { return other.id != w.id })
	}
	if len(ways) == 0 {
		fail(diag.Errorf(w.continues.Span, diag.Untranslated, "the entry for %s has no path for this one to continue", w.continues.Text))
	}
	for _, other := range ways {
		earlier := []stem{{}}
		if other.continues.Text != "" {
			earlier = b.stems(owner, base, other, append(through, a))
		}
		for _, s := range earlier {
			if stems = append(stems, stem{other, slices.Concat(s.parts, b.piece(other.path))}); len(stems) > maxVisits {
				fail(diag.Errorf(w.continues.Span, diag.Limit, "this continues more than %d paths", maxVisits))
			}
		}
	}
	return stems
}

// continued finds an attribute's entry for a select, or for one that the select is based on. Both are nil if there is none.
func (m *Mapping) continued(of *element, a *entry, selected ir.Name) (*element, *entry) {
	targets := []string{selected.Key()}
	for _, base := range m.spec.arm.Bases(m.spec.arm.Lookup(selected.Text)) {
		targets = append(targets, base.Name.Key())
	}
	names := of.aliases(a.name.Text)
	for _, target := range targets {
		for _, owner := range of.lineage() {
			for _, name := range names {
				for _, other := range owner.entries(name) {
					if other != a && other.target.Key() == target {
						return owner, other
					}
				}
			}
		}
	}
	return nil, nil
}

// startsFromOwner reports whether a path is whole, though it is written as a continuation.
func (b *binder) startsFromOwner(of *element, w way) bool {
	first, ok := b.piece(w.path)[0].(*term)
	return ok && b.schema.Entity(first.head.Text) != nil && b.mapping.ownerFacts(of).fits(b.entitiesOf([]*term{first}))
}

// entryDefinitions returns the definitions that a source's entries give together.
func (m *Mapping) entryDefinitions(s source) (definitions []*ir.LibraryAttribute) {
	var entries []*boundEntry
	var leftOut []omission
	for _, a := range m.bindEntries(s) {
		switch {
		case !a.maps():
		case a.isForAnotherSchema():
			leftOut = append(leftOut, omission{"its path to " + a.target.Text, firstError(a.faults)})
		default:
			entries = append(entries, a)
		}
	}
	continuing := map[diag.Span][]boundWay{}
	moves := false
	for _, a := range entries {
		for _, w := range a.ways {
			if w.base == nil && w.adds && strings.Contains(w.path.words(), "*>") {
				w.base, w.beyond = m.joinedTo(w, entries)
			}
			if moves = moves || w.steps.Moves(); w.base != nil {
				continuing[w.base.path.Span] = append(continuing[w.base.path.Span], w)
			}
		}
	}
	var stub *boundEntry
	for _, a := range entries {
		var ways []boundWay
		for _, w := range a.ways {
			if m.isStub(s.owner, a, w, moves) {
				stub = a
			} else if w, counts := m.beside(a, w, continuing[w.path.Span]); counts {
				ways = append(ways, w)
			}
		}
		if len(ways) > 0 || len(a.ways) == 0 || a.faults.Err() != nil {
			definitions = append(definitions, a.definitions(ways)...)
		}
	}
	warnings := omitted(s.owner.name.Text+"."+s.entries()[0].name.Text, leftOut)
	switch {
	case definitions != nil:
	case stub != nil:
		warnings.Add(diag.Warningf(stub.name.Span, diag.NeverMatches, "the path of %s.%s never moves, and no other is loaded, so it is unset",
			s.owner.name.Text, stub.name.Text))
		definitions = stub.definitions(nil)
	default:
		return definitionsOf(s.entries()[0].declaration(), nil, diag.List{leftOut[0].reason})
	}
	return withWarnings(definitions, warnings)
}

// isForAnotherSchema reports whether a module adds a target whose entities the schema lacks, as most modules' are for any one protocol.
func (a *boundEntry) isForAnotherSchema() bool {
	return a.faults.Err() != nil && firstError(a.faults).Code == diag.UnknownEntity &&
		!slices.ContainsFunc(a.entry.ways, func(w way) bool { return w.continues.Text == "" && !w.adds })
}

// isStub reports whether a PATH that never moves only stands in for those of other entries. It is a true
// mapping if the owner can be its target, or if it says something of the owner and no other path moves.
func (m *Mapping) isStub(owner *element, a *boundEntry, w boundWay, othersMove bool) bool {
	if hasElement, hasPath := w.columns(); w.steps.Moves() || hasElement || !hasPath || w.isIdentical() ||
		w.element.isBlank() && a.target.Text == "" {
		return false
	}
	if target := m.spec.find(a.target); target != nil && a.target.Text != "" {
		if wanted := m.population(target); wanted.isDone && wanted.err() == nil && !among(w.ends...).excludes(wanted.oneOf) {
			return false
		}
	}
	return othersMove || a.target.Text != "" && m.ownerFacts(owner).implies(m.schema, w.steps)
}

// beside returns what is left of a way beside those that continue it. An instance that
// one of them only passes through is no end, and a select with no choices of its own has none.
func (m *Mapping) beside(a *boundEntry, w boundWay, continuing []boundWay) (_ boundWay, counts bool) {
	if len(continuing) > 0 && m.spec.arm.Lookup(a.target.Text).IsEmptySelect() {
		return w, false
	}
	for _, other := range continuing {
		if other.beyond.Moves() && !w.steps.Yields() {
			w.steps = append(slices.Clip(w.steps), &ir.Not{At: ir.At{Span: other.path.Span}, Path: holds(other.beyond)})
		}
	}
	return w, true
}

// holds returns a path that reaches instances wherever another reaches anything.
func holds(path ir.Path) ir.Path {
	kept, _ := view.ChangeEnds(path, true, func(val *ir.Val) ir.Path {
		test := *val
		test.Output = ir.KeptInstances
		return ir.Path{&test}
	})
	return kept
}

func withWarnings(definitions []*ir.LibraryAttribute, warnings diag.List) []*ir.LibraryAttribute {
	changed := slices.Clone(definitions)
	for i, d := range definitions {
		if own := *d; len(warnings) > 0 {
			own.Faults, changed[i] = slices.Concat(d.Faults, warnings), &own
		}
	}
	return changed
}

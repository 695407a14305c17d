package xmlschema

import (
	"encoding/xml"
	"math"
	"slices"
)

// Unbounded is the Max of a particle that has none.
const Unbounded = math.MaxInt32

// A Particle is an element, a wildcard or a group of particles, with how often it occurs.
type Particle struct {
	Min, Max int
	Element  *Element
	Wildcard *Wildcard
	// Compositor is "sequence", "choice" or "all" for a group.
	Compositor string
	Parts      []*Particle
}

// A Wildcard allows the names in some namespaces, or in all but those.
type Wildcard struct {
	Namespaces []string
	IsNegated  bool
	// Process is "strict", "lax" or "skip".
	Process string
	// ExcludesNames is set if it has a notQName, which is not applied.
	ExcludesNames bool
}

// Allows reports whether the wildcard takes a name.
func (w *Wildcard) Allows(name xml.Name) bool {
	return slices.Contains(w.Namespaces, name.Space) != w.IsNegated
}

// Leaves returns the particles that are no groups, in order. The particle may be nil.
func (p *Particle) Leaves() (leaves []*Particle) {
	if p == nil {
		return nil
	} else if p.Compositor == "" {
		return []*Particle{p}
	}
	for _, part := range p.Parts {
		leaves = append(leaves, part.Leaves()...)
	}
	return leaves
}

// HasWildcard reports whether any leaf is one.
func (p *Particle) HasWildcard() bool {
	return p != nil && (p.Wildcard != nil || slices.ContainsFunc(p.Parts, (*Particle).HasWildcard))
}

// Repeated marks the local names that can occur once, with false, or more often.
func (p *Particle) Repeated() map[string]bool {
	names := map[string]bool{}
	if p == nil {
		return names
	} else if p.Element != nil {
		names[p.Element.Name.Local] = false
	}
	for _, part := range p.Parts {
		for name, isRepeated := range part.Repeated() {
			wasRepeated, isKnown := names[name]
			names[name] = isRepeated || wasRepeated || isKnown && p.Compositor != "choice"
		}
	}
	for name := range names {
		names[name] = names[name] || p.Max > 1
	}
	return names
}

// A Child is an element of a document. It has no Declaration if the schema has none for it.
type Child struct {
	Name        xml.Name
	Declaration *Element
}

// Takes reports whether a leaf matches a child.
func (p *Particle) Takes(c Child) bool {
	if p.Wildcard != nil {
		return p.Wildcard.Allows(c.Name)
	}
	return p.Element.Name == c.Name || c.Declaration != nil && c.Declaration.StandsFor(p.Element) && !p.Element.Blocks(c.Declaration)
}

// A Mismatch is the first child that cannot stand where it does. At is their count if one is missing at the end.
type Mismatch struct {
	At       int
	Expected []string
	// IsUnevaluated is set if matching was given up.
	IsUnevaluated bool
}

// Match returns nil if the children fit the particle, which may be nil.
//
// It follows the set of positions that can be reached, so it needs no automaton, whatever the counts.
func (p *Particle) Match(children []Child) *Mismatch {
	const stepsPerChild = 20_000
	m := &matcher{children: children, budget: stepsPerChild * (len(children) + 50)}
	ends := []int{0}
	if p != nil {
		ends = m.repeat(p, ends)
	}
	if slices.Contains(ends, len(children)) {
		return nil
	}
	m.IsUnevaluated = m.budget < 0
	return &m.Mismatch
}

type matcher struct {
	Mismatch
	children []Child
	budget   int
}

func (m *matcher) repeat(p *Particle, from []int) []int {
	for range p.Min {
		next := m.once(p, from)
		if slices.Equal(next, from) {
			break
		}
		from = next
	}
	if p.Min == p.Max || len(from) == 0 {
		return from
	}
	// A position that was reached in fewer turns can go at least as far.
	reached, seen := slices.Clone(from), map[int]bool{}
	for turn := p.Min; turn < p.Max && len(from) > 0; turn++ {
		for _, at := range from {
			seen[at] = true
		}
		from = slices.DeleteFunc(slices.Clone(m.once(p, from)), func(at int) bool { return seen[at] })
		reached = append(reached, from...)
	}
	return distinct(reached)
}

func distinct(positions []int) []int {
	slices.Sort(positions)
	return slices.Compact(positions)
}

func (m *matcher) once(p *Particle, from []int) (to []int) {
	if m.budget -= len(from); len(from) == 0 || m.budget < 0 {
		return nil
	}
	switch p.Compositor {
	case "sequence":
		for _, part := range p.Parts {
			from = m.repeat(part, from)
		}
		return from
	case "choice":
		for _, part := range p.Parts {
			to = append(to, m.repeat(part, from)...)
		}
	case "all":
		for _, at := range from {
			to = append(to, m.inAnyOrder(p.Leaves(), at)...)
		}
	default:
		for _, at := range from {
			if m.takes(p, at) {
				to = append(to, at+1)
			}
		}
	}
	return distinct(to)
}

func (m *matcher) takes(leaf *Particle, at int) bool {
	if at < len(m.children) && leaf.Takes(m.children[at]) {
		if at+1 > m.At {
			m.At, m.Expected = at+1, m.Expected[:0]
		}
		return true
	}
	if at == m.At && leaf.Element != nil && !slices.Contains(m.Expected, leaf.Element.Name.Local) {
		m.Expected = append(m.Expected, leaf.Element.Name.Local)
	}
	return false
}

func (m *matcher) inAnyOrder(leaves []*Particle, at int) []int {
	counts := map[*Particle]int{}
	for {
		next := slices.IndexFunc(leaves, func(leaf *Particle) bool { return counts[leaf] < leaf.Max && m.takes(leaf, at) })
		if next < 0 {
			break
		}
		counts[leaves[next]]++
		at++
	}
	if slices.ContainsFunc(leaves, func(leaf *Particle) bool { return counts[leaf] < leaf.Min }) {
		return nil
	}
	return []int{at}
}

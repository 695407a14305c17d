package eval

import (
	"errors"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A QUERY inside another, over the same long aggregate each time, is a join,
// and testing every pair takes quadratic time. Real schemas hide the joining
// condition inside recursive functions, where no rewrite of the text finds it.
//
// So a conjunct is first run once with a symbol for the variable: a member
// that is related to nothing. Where the symbol, or an attribute of it, is
// compared with a real value, the answer is "different", and the members for
// which that would be wrong are looked up in an index and noted. Every other
// member would have run exactly as the symbol did. If the conjunct did not come
// out TRUE, only the noted members need testing. Any other use of the symbol
// abandons the probe.

// A join is what a selection knows of the aggregate that it last ran on.
type join struct {
	members []model.Value
	root    *symbol
	symbols []*symbol
	// misses counts, for each conjunct, the probes in a row that were of no use.
	misses []int
	calls  map[probedKey]*probedCalls
}

// A symbol stands for the value that a chain of qualifiers gives on any member.
type symbol struct {
	value    model.Value
	parent   *symbol
	qualify  func(model.Value) model.Value
	children map[*func(model.Value) model.Value]*symbol
	// values indexes the members by that value, and contents by its members.
	values, contents *symbolIndex
}

type symbolIndex struct {
	positions map[memberKey][]int
	// irregular are the members that no look-up speaks for.
	irregular []int
	kind      schema.Kind
}

// A probe is one run with a symbol.
type probe struct {
	*join
	// noted has, from the position from on, the members of the call in progress. Those before are its callers'.
	noted []int
	from  int
	// lists keeps a long list of positions, known by its first, from being noted twice.
	lists map[*int]bool
}

// apart returns, in order, what a call notes by itself. That holds only until more is noted.
func (p *probe) apart(call func() model.Value) (value model.Value, noted []int) {
	from, lists := p.from, p.lists
	p.from, p.lists = len(p.noted), nil
	value = call()
	noted = p.noted[p.from:]
	p.noted, p.from, p.lists = p.noted[:p.from], from, lists
	slices.Sort(noted)
	return value, slices.Compact(noted)
}

const (
	probeFrom = 8
	maxMisses = 8
)

var errAbandoned = errors.New("the probe is abandoned")

func abandonProbe() { raise(errAbandoned) }

// isSymbol borrows the kind Constant, which never gets past a reader.
func isSymbol(v model.Value) bool { return v.Kind() == model.Constant }

// candidates returns the positions of the only members that can pass, if a probe finds them.
func (s *selection) candidates(f *frame, members []model.Value) (positions []int, narrowed bool) {
	m, j := s.machine, s.join
	if len(members) < probeFrom || m.probe != nil {
		return nil, false
	}
	if j == nil || len(j.members) != len(members) || &j.members[0] != &members[0] {
		s.join = &join{members: members}
		return nil, false
	}
	if j.root == nil {
		j.root, j.misses = j.newSymbol(nil, nil), make([]int, len(s.conjuncts))
	}
	// An index is built by ordinary evaluation, which may run this selection again.
	defer func() { s.join, m.probe = j, nil }()
	for i, conjunct := range s.conjuncts {
		if j.misses[i] >= maxMisses {
			continue
		}
		m.probe = &probe{join: j}
		f.vars[s.slot] = j.root.value
		outcome := model.True
		if err := m.attempt(func() { outcome = conjunct(f) }); err == nil && outcome != model.True && len(m.probe.noted) < len(members) {
			j.misses[i] = 0
			slices.Sort(m.probe.noted)
			return slices.Compact(m.probe.noted), true
		}
		j.misses[i]++
	}
	return nil, false
}

func (j *join) newSymbol(parent *symbol, qualify func(model.Value) model.Value) *symbol {
	s := &symbol{value: model.ConstantValue(strconv.Itoa(len(j.symbols))), parent: parent, qualify: qualify}
	j.symbols = append(j.symbols, s)
	return s
}

func (p *probe) symbolOf(v model.Value) *symbol {
	at, _ := strconv.Atoi(v.Text())
	return p.symbols[at]
}

// qualifying compiles a qualifier, which on a symbol gives another symbol.
func (c *compiler) qualifying(owner code, qualify func(model.Value) model.Value) code {
	const maxSymbols = 64
	m := c.Machine
	return func(f *frame) model.Value {
		v := owner(f)
		if !isSymbol(v) {
			return qualify(v)
		}
		parent := m.probe.symbolOf(v)
		if parent.children[&qualify] == nil {
			if len(m.probe.symbols) >= maxSymbols {
				abandonProbe()
			}
			if parent.children == nil {
				parent.children = map[*func(model.Value) model.Value]*symbol{}
			}
			parent.children[&qualify] = m.probe.newSymbol(parent, qualify)
		}
		return parent.children[&qualify].value
	}
}

func (s *symbol) on(member model.Value) model.Value {
	if s.parent == nil {
		return present(member)
	}
	return s.qualify(s.parent.on(member))
}

// index returns a symbol's index of values or of contents, and notes its irregular members.
func (p *probe) index(v model.Value, contents bool) *symbolIndex {
	s := p.symbolOf(v)
	slot := &s.values
	if contents {
		slot = &s.contents
	}
	if *slot == nil {
		index := &symbolIndex{positions: map[memberKey][]int{}}
		for at, member := range p.members {
			index.add(at, s.on(member), contents)
		}
		*slot = index
	}
	p.add((*slot).irregular)
	return *slot
}

func (x *symbolIndex) add(at int, v model.Value, contents bool) {
	values, regular := []model.Value{v}, true
	if contents {
		if regular = v.Kind() == model.Aggregate; regular && x.kind == "" {
			x.kind = v.Shape().Kind
		}
		values, regular = v.Members(), regular && v.Shape().Kind == x.kind
	}
	for _, value := range values {
		key, ok := keyOf(value)
		x.positions[key], regular = append(x.positions[key], at), regular && ok
	}
	if !regular {
		x.irregular = append(x.irregular, at)
	}
}

// note adds the members whose indexed value is one of values.
func (p *probe) note(index *symbolIndex, values ...model.Value) {
	for _, v := range values {
		key, ok := keyOf(v)
		if !ok {
			abandonProbe()
		}
		p.add(index.positions[key])
	}
}

func (p *probe) add(positions []int) {
	const few = 4
	if len(positions) == 0 || len(positions) > few && p.lists[&positions[0]] {
		return
	}
	if len(p.noted)-p.from > 16*len(p.members) {
		abandonProbe()
	}
	if len(positions) <= few {
		for _, at := range positions {
			if recent := p.noted[max(p.from, len(p.noted)-2*few):]; !slices.Contains(recent, at) {
				p.noted = append(p.noted, at)
			}
		}
		return
	}
	if p.lists == nil {
		p.lists = map[*int]bool{}
	}
	p.lists[&positions[0]], p.noted = true, append(p.noted, positions...)
}

// split tells the symbol from the real operand. Two symbols end the probe.
func split(a, b model.Value) (symbol, known model.Value) {
	if isSymbol(b) {
		a, b = b, a
	}
	if isSymbol(b) {
		abandonProbe()
	}
	return a, b
}

func (p *probe) equal(a, b model.Value, byValue bool) model.Truth {
	symbol, known := split(a, b)
	if isUnset(known) {
		return model.Unknown
	}
	if byValue && known.IsEntity() {
		abandonProbe()
	}
	p.note(p.index(symbol, false), known)
	return model.False
}

func (p *probe) member(element, collection model.Value) model.Truth {
	switch symbol, known := split(element, collection); {
	case isUnset(known):
		return model.Unknown
	case isSymbol(collection):
		p.note(p.index(symbol, true), known)
	case known.Kind() == model.Aggregate:
		p.note(p.index(symbol, false), known.Members()...)
	default:
		abandonProbe()
	}
	return model.False
}

func (p *probe) intersect(a, b model.Value) model.Value {
	symbol, known := split(a, b)
	if known.Kind() != model.Aggregate || !known.Shape().IsUnordered() {
		abandonProbe()
	}
	index := p.index(symbol, true)
	if index.kind != schema.Set && index.kind != schema.Bag {
		abandonProbe()
	}
	if p.note(index, known.Members()...); index.kind == schema.Set {
		return aggregate(schema.Set, nil)
	}
	return aggregate(known.Shape().Kind, nil)
}

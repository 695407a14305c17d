package pathrepair

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/internal/front/repair"
)

// The costs of edits.
const (
	undoubling = 5
	insertion  = 10
	exchange   = 11
	deletion   = 13
	// rewording is added where a whole name or value is dropped.
	rewording = 6
	// adjoining is for a sign that touches a string with no last quote, and so may stand for that.
	adjoining = 4
	// imbalance is what each bracket that the counts show to lack a partner is expected to cost.
	imbalance = 6
)

// The readings that are followed are the cheapest widest, and cost at most margin more than the best.
const widest, narrowest, margin = 48, 4, 17

var spares = []Sign{
	{Kind: Name}, {Kind: Dot}, {Kind: Compare}, {Kind: Relate}, {Kind: Forward}, {Kind: Backward}, {Kind: Value},
	{Kind: Open, Bracket: Brace}, {Kind: Open, Bracket: Round}, {Kind: Open, Bracket: Square},
	{Kind: Close, Bracket: Brace}, {Kind: Close, Bracket: Round}, {Kind: Close, Bracket: Square}, {Kind: Close, Bracket: Angle},
}

// An attempt is a reading with the edits that led to it, the last first.
type attempt struct {
	reading
	edits *editList
	cost  int
	// outlook adds what the brackets still to come will cost.
	outlook int
	// enclosed counts the signs in each bracket. Of two attempts that cost the same, that with the wider brackets is taken.
	enclosed int
}

type editList struct {
	Edit
	before *editList
}

func likelier(a, b attempt) int { return cmp.Or(a.outlook-b.outlook, b.enclosed-a.enclosed) }

// A beam has the best attempt for each reading of the signs before an index.
type beam struct {
	attempts []attempt
	indexes  map[reading]int
	best     int
}

type search struct {
	text
	suspects
	mayEndOpen bool
	budget     *repair.Budget
	frames     map[frame]*frame
}

// Repair returns the edits, in order, after which the signs are a path. With mayEndOpen, its last operator needs no operand.
// The last sign must be the End. It reports false if it finds none.
func Repair(signs []Sign, mayEndOpen bool, budget *repair.Budget) (edits []Edit, ok bool) {
	s := &search{text: newText(signs), mayEndOpen: mayEndOpen, budget: budget, frames: map[frame]*frame{}}
	s.suspect()
	if edits, ok = s.run(); !ok {
		s.suspectAll()
		if edits, ok = s.run(); !ok {
			return nil, false
		}
	}
	return s.withPartners(s.needed(edits)), true
}

func (s *search) run() (edits []Edit, ok bool) {
	signs := s.signs
	beams := make([]beam, len(signs)+1)
	s.offer(&beams[0], attempt{reading: reading{gap: LineBreak}}, 0, nil)
	for at := range signs {
		s.insert(&beams[at], at)
		attempts := s.pruned(&beams[at])
		for _, a := range attempts {
			if next, ok := s.take(a, &signs[at], at, at+1); ok {
				s.offer(&beams[at+1], next, at+1, nil)
			}
		}
		for _, a := range attempts {
			s.replace(beams, a, at)
		}
		beams[at] = beam{}
	}
	done := s.pruned(&beams[len(signs)])
	if len(done) == 0 {
		return nil, false
	}
	for e := done[0].edits; e != nil; e = e.before {
		edits = append(edits, e.Edit)
	}
	slices.Reverse(edits)
	return edits, true
}

// offer adds an attempt, with one more edit unless that is nil.
func (s *search) offer(b *beam, a attempt, at int, edit *Edit) {
	a.outlook = a.cost + imbalance*s.unpaired(a.stack, at)
	if b.indexes == nil {
		b.indexes, b.best = map[reading]int{}, a.outlook
	} else if b.best = min(b.best, a.outlook); a.outlook > b.best+margin {
		return
	}
	i, isKnown := b.indexes[a.reading]
	if isKnown && likelier(a, b.attempts[i]) >= 0 {
		return
	} else if edit != nil {
		a.edits = &editList{*edit, a.edits}
	}
	if isKnown {
		b.attempts[i] = a
	} else {
		b.indexes[a.reading], b.attempts = len(b.attempts), append(b.attempts, a)
	}
}

func (s *search) pruned(b *beam) []attempt {
	attempts, width := slices.DeleteFunc(slices.Clone(b.attempts), func(a attempt) bool { return a.outlook > b.best+margin }), widest
	if *s.budget -= repair.Budget(len(attempts)); *s.budget <= 0 {
		width = narrowest
	}
	slices.SortStableFunc(attempts, likelier)
	return attempts[:min(len(attempts), width)]
}

// isHopeless reports whether an edit can be spared, since no balancing of brackets could bring it within the margin.
func isHopeless(b *beam, a attempt, cost int, touchesBrackets bool) bool {
	return b.indexes != nil && max(a.cost, a.outlook-when(touchesBrackets, 2*imbalance))+cost > b.best+margin
}

// take reads a sign in place of the written ones from one index up to another.
func (s *search) take(a attempt, sign *Sign, from, to int) (_ attempt, ok bool) {
	var names place
	isWritten, r := sign == &s.signs[from], a.reading
	if isWritten {
		names = s.names[from]
	} else if sign.Kind == Open {
		names = s.names[to]
	}
	if a.reading, ok = s.after(r, sign, names); !ok {
		return a, false
	}
	a.cost += s.oddity(&r, sign, names, isWritten && s.isBare(from))
	if r.gap >= LineBreak && sign.Kind != End && s.isIndented {
		if a.lineLevels = min(r.stack.levels(), a.stack.levels()); from > 0 {
			a.cost += ofIndent(int(a.lineLevels-r.lineLevels), s.signs[from].Indent-s.signs[from-1].Indent)
		}
	}
	if a.enclosed += int(a.stack.levels()); to < len(s.signs) {
		a.gap = s.signs[to].Gap
	}
	return a, true
}

// insert adds the attempts that put signs in before an index: one, or at the end as many as it takes.
func (s *search) insert(b *beam, at int) {
	if s.signs[at].Kind == End {
		attempts := s.pruned(b)
		*b = beam{}
		for _, a := range attempts {
			s.finish(b, a, at)
		}
		return
	}
	if !s.isNear[at] && !s.isUnbalanced {
		return
	}
	for _, a := range s.pruned(b) {
		for i := range spares {
			if s.allows(&spares[i], at) && !isHopeless(b, a, insertion, spares[i].Kind >= Open) {
				s.put(a, spares[i], at, insertion, func(next attempt, edit *Edit) { s.offer(b, next, at, edit) })
			}
		}
		if a.last == Name && s.isNear[at] {
			s.put(a, Sign{Kind: Attribute}, at, s.costOfAttribute(at-1), func(next attempt, edit *Edit) { s.offer(b, next, at, edit) })
		}
	}
}

// finish gives an attempt what it still lacks.
func (s *search) finish(b *beam, a attempt, at int) {
	for {
		spare := Sign{Kind: Name}
		if a.stack != nil {
			spare = Sign{Kind: Close, Bracket: a.stack.bracket}
		} else if _, ok := s.after(a.reading, &s.signs[at], place{}); ok {
			s.offer(b, a, at, nil)
			return
		}
		if _, ok := s.after(a.reading, &spare, place{}); !ok && spare.Kind == Close {
			spare = Sign{Kind: Name}
		}
		cost := insertion
		if a.gap = None; a.inTerm() && a.cameBack && !a.hasAttribute {
			spare, cost = Sign{Kind: Attribute}, s.costOfAttribute(at-1)
		} else if spare.Kind == Name && a.last.IsOperator() && a.last != Compare {
			a.gap, spare.Gap = LineBreak, LineBreak
		}
		a, _ = s.take(a, &spare, at, at)
		a.cost, a.edits = a.cost+cost, &editList{Edit{From: at, To: at, Put: spare}, a.edits}
	}
}

// put yields the ways to put a spare into the gap before an index: at its start, at its end, or on a line of its own.
func (s *search) put(a attempt, spare Sign, at, cost int, yield func(attempt, *Edit)) {
	gap, beside := a.gap, None
	if spare.Kind.IsOperator() || a.last.IsOperator() && spare.Kind != Close {
		beside = Blank
	}
	try := func(before, after Gap) {
		a.gap, spare.Gap = before, before
		if next, ok := s.take(a, &spare, at, at); ok {
			next.gap, next.cost = after, next.cost+cost
			yield(next, &Edit{From: at, To: at, Put: spare})
		}
	}
	if spare.Kind != Open && at > 0 {
		try(min(beside, gap), gap)
	}
	if spare.Kind != Close && spare.Kind != Attribute && (gap != None || spare.Kind == Open) {
		if spare.Kind.IsOperator() || spare.Kind == Name && s.signs[at].Kind.IsOperator() {
			try(gap, Blank)
		} else {
			try(gap, None)
		}
	}
	if gap == EmptyLine && spare.Kind == Name {
		try(LineBreak, LineBreak)
	}
}

// replace adds the attempts that drop the sign at an index, or take it for another.
func (s *search) replace(beams []beam, a attempt, at int) {
	old, b := &s.signs[at], &beams[at+1]
	if old.Kind == End {
		return
	}
	isBracket, extra := old.Kind == Open || old.Kind == Close, when(old.Kind == Name || old.Kind == Value || old.Kind == Label, rewording)
	if !isBracket && (s.isDoubled(at) && old.Gap == None || s.isDoubled(at+1) && s.signs[at+1].Gap == None) {
		extra = rewording
	}
	dropped := a
	switch dropped.gap = max(a.gap, s.signs[at+1].Gap); {
	case s.isDoubled(at):
		dropped.cost += undoubling
	case at > 0 && s.signs[at-1].IsCutShort && old.Gap == None:
		dropped.cost += adjoining
	default:
		dropped.cost += deletion + extra
	}
	isSuspect := s.isNear[at] || isBracket && s.isUnbalanced
	if isSuspect {
		s.offer(b, dropped, at+1, &Edit{From: at, To: at + 1})
	}
	try := func(spare *Sign, to, cost int) {
		if !isSuspect && (extra > 0 || !s.allows(spare, at)) || isHopeless(&beams[to], a, cost, isBracket || spare.Kind >= Open || to > at+1) {
			return
		} else if next, ok := s.take(a, spare, at, to); ok {
			next.cost += cost
			s.offer(&beams[to], next, to, &Edit{From: at, To: to, Put: *spare})
		}
	}
	for i := range spares {
		if spares[i].Kind != old.Kind || spares[i].Bracket != old.Bracket {
			try(&spares[i], at+1, exchange+extra)
		}
	}
	if to := s.endOfBrokenIndex(at); to > at {
		try(&Sign{Kind: Index}, to, insertion)
	} else if to := s.endOfBrokenItem(at); to > at {
		try(&Sign{Kind: Value}, to, insertion)
	}
}

// costOfAttribute is for one that the name at an index lacks. The arrow beside it is as likely to be wrong, unless
// the name starts as another does, and so has lost its dot.
func (s *search) costOfAttribute(at int) int {
	if s.hasLostDot(at) {
		return slight
	}
	return exchange + slight
}

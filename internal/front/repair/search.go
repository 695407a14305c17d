package repair

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// An Edit drops the tokens from From up to To, and puts others in their place.
type Edit struct {
	From, To int
	Put      []lexer.Token
}

// A Budget is the steps that searches may still take. Once it is spent, the rest of a text is dropped at its next error.
type Budget int

// NewBudget returns the steps for one file: about half a second's.
func NewBudget() *Budget {
	steps := Budget(1_500_000)
	return &steps
}

// MaxFaults is the most syntax errors that are reported in one file.
const MaxFaults = 100

const (
	// beam is how many repairs are followed at once.
	beam = 3
	// Any token is edited up to near tokens before an error, and a bracket up to far. Parses are compared as far after it.
	near, far = 3, 400
	// sure is how many tokens must parse after an edit.
	sure = 2
)

// An attempt is a text with some edits, parsed as far as it goes.
type attempt struct {
	items []item
	// stacks has the one before each item, up to the first that does not fit.
	stacks       []*stack
	cost, oddity int
	isDone       bool
}

func (a *attempt) stuck() int { return len(a.stacks) - 1 }

// A change to an attempt is an Edit of its items.
type change struct {
	of       *attempt
	from, to int
	put      []item
	// left is how many items were left unparsed, and -1 if the text was accepted.
	left, cost, oddity int
}

func (c *change) len() int { return len(c.of.items) - (c.to - c.from) + len(c.put) }

func (c *change) at(i int) *item {
	switch {
	case i < c.from:
		return &c.of.items[i]
	case i < c.from+len(c.put):
		return &c.put[i-c.from]
	}
	return &c.of.items[i-len(c.put)+c.to-c.from]
}

type search struct {
	*Grammar
	budget *Budget
	// scratch is for Oddity.
	scratch []lexer.Token
}

// Repair returns the edits, in order, after which the grammar accepts the tokens. They do not include the end of the text.
func (g *Grammar) Repair(tokens []lexer.Token, budget *Budget) []Edit {
	start := &attempt{items: make([]item, len(tokens)), stacks: []*stack{{top: g.root}}}
	for i := range tokens {
		start.items[i] = g.item(&tokens[i], i)
	}
	s := &search{Grammar: g, budget: budget}
	attempts := []*attempt{s.apply(&change{of: start})}
	best := attempts[0]
	if best.isDone {
		return nil
	}
	for round := 0; len(attempts) > 0; round++ {
		var changes []*change
		for _, a := range attempts {
			if round < MaxFaults && *budget > 0 {
				changes = append(changes, s.singleEdits(a)...)
			}
		}
		if len(changes) == 0 && !best.isDone {
			changes = []*change{s.skip(attempts[0], round >= MaxFaults)}
		}
		attempts = attempts[:0]
		for _, c := range s.best(changes) {
			a := s.apply(c)
			if attempts = append(attempts, a); !best.isDone || a.isDone && a.cost+a.oddity < best.cost+best.oddity {
				best = a
			}
		}
		// One odd edit may hide two plain ones, so the search goes on while another could still do better.
		attempts = slices.DeleteFunc(attempts, func(a *attempt) bool {
			return a.isDone || round >= MaxFaults || best.isDone && a.cost+undoubling >= best.cost+best.oddity
		})
	}
	return editsOf(best.items, len(tokens))
}

// parse goes from before a change up to a limit, and returns the index of the first item that does not fit. Past the end, all did.
func (s *search) parse(c *change, limit int, visit func(*stack)) int {
	i := max(min(c.from, c.of.stuck())-lookahead, 0)
	for state, length := c.of.stacks[i], c.len(); i <= min(limit, length); i++ {
		var ahead window
		for k := 0; k < len(ahead) && i+k < length; k++ {
			ahead[k] = c.at(i + k).matches
		}
		if visit == nil {
			*s.budget--
		} else {
			visit(state)
		}
		var ok bool
		if state, ok = state.shift(ahead); !ok {
			break
		}
	}
	return i
}

func (s *search) apply(c *change) *attempt {
	a := &attempt{items: c.of.items, cost: c.cost, oddity: c.oddity,
		stacks: slices.Clone(c.of.stacks[:max(min(c.from, c.of.stuck())-lookahead, 0)])}
	a.isDone = s.parse(c, c.len(), func(state *stack) { a.stacks = append(a.stacks, state) }) > c.len()
	if c.to > c.from || c.put != nil {
		a.items = slices.Concat(a.items[:c.from], c.put, a.items[c.to:])
		*s.budget -= Budget(len(a.items) / 8)
	}
	return a
}

// The costs of edits, in the units of Oddity.
const (
	undoubling  = 1
	insertion   = 3
	deletion    = 4
	exchange    = 4
	unbalancing = 3
	// rewording is added where a word is dropped, since few stray in.
	rewording = 3
	adjoining = 1
)

// singleEdits returns the changes of one token that get past an error.
func (s *search) singleEdits(a *attempt) (found []*change) {
	stuck := a.stuck()
	try := func(from, to int, put []item, cost int, balances bool) {
		c := change{of: a, from: from, to: to, put: put, cost: a.cost + cost}
		grown := c.len() - len(a.items)
		reach := s.parse(&c, stuck+grown+far, nil)
		if c.left = c.len() - reach; c.left < 0 || c.left == 0 && (balances || from == stuck && to > from) ||
			reach >= max(stuck, to)+grown+sure {
			found = append(found, new(c))
		}
	}
	terminator := slices.IndexFunc(s.spares, func(spare item) bool { return spare.Value == s.Terminator })
	excess := make(balance, len(s.Brackets)+1)
	for _, it := range a.items {
		excess.add(it, 1)
	}
	for at := stuck; at >= max(stuck-far, 0) && *s.budget > 0; at-- {
		isNear, isWritten := at >= stuck-near, at < len(a.items) && a.items[at].index >= 0
		// Far from the error, only what brings the brackets nearer to balance is tried.
		offer := func(old item, put []item, cost int) {
			spare, to := item{}, at
			if put != nil {
				spare = put[0]
			}
			if old.Token != nil {
				to++
			}
			if old.Token != nil && s.adjoinsBroken(a.items, at, put != nil) {
				cost = min(cost, adjoining)
			} else if old.Token != nil && cost > undoubling && isWord(old.Value) {
				cost += rewording
			}
			switch harm := excess.harm(old, spare); {
			case isNear:
				try(at, to, put, cost+unbalancing*max(harm, 0), harm < 0)
			case harm < 0, harm == 0 && put != nil && spare.Value == s.Divider:
				try(at, to, put, cost, harm < 0)
			}
		}
		if isWritten && at > 0 && a.items[at-1].Value == a.items[at].Value {
			offer(a.items[at], nil, undoubling)
		} else if isWritten {
			offer(a.items[at], nil, deletion)
		}
		for i, spare := range s.spares {
			if offer(item{}, s.spares[i:i+1], insertion); isWritten {
				offer(a.items[at], s.spares[i:i+1], costOfExchange(a.items[at], spare))
			}
			if terminator >= 0 && spare.bracket < 0 && excess[-spare.bracket] > 0 && isWord(spare.Value) {
				offer(item{}, []item{spare, s.spares[terminator]}, insertion)
			}
		}
	}
	return found
}

func isWord(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(first) || unicode.IsDigit(first) || first == '\''
}

// adjoinsBroken reports whether an edit is of a broken token, or drops a sign beside one.
func (s *search) adjoinsBroken(items []item, at int, isExchange bool) bool {
	isBroken := func(i int) bool { return s.Broken != 0 && i >= 0 && i < len(items) && items[i].Type == s.Broken }
	return isBroken(at) || !isExchange && !isWord(items[at].Value) && (isBroken(at-1) || isBroken(at+1))
}

// A balance has, for each kind of bracket, how many more open than close.
type balance []int

func (b balance) add(it item, times int) {
	if it.bracket > 0 {
		b[it.bracket] += times
	} else if it.bracket < 0 {
		b[-it.bracket] -= times
	}
}

// harm returns how much further from balance it is to put one item for another.
func (b balance) harm(old, put item) (harm int) {
	if old.bracket == 0 && put.bracket == 0 {
		return 0
	}
	for _, direction := range []int{-1, 1} {
		for _, count := range b {
			harm += direction * max(count, -count)
		}
		b.add(old, direction)
		b.add(put, -direction)
	}
	return harm
}

func costOfExchange(old, spare item) int {
	switch {
	case len(old.Value) == 2*len(spare.Value) && old.Value == spare.Value+spare.Value:
		return undoubling
	case (old.bracket == 0) != (spare.bracket == 0):
		return exchange + 1
	}
	return exchange
}

// best returns the likeliest of the changes that get furthest, and then the cheapest of the others.
func (s *search) best(changes []*change) []*change {
	slices.SortStableFunc(changes, func(a, b *change) int { return cmp.Or(a.left-b.left, a.cost-b.cost) })
	const clear = 5
	for _, c := range changes {
		// One that stops within a few tokens has not mended anything.
		if c.oddity = far; s.Oddity == nil {
			c.oddity = 0
		} else if *s.budget > 0 && (c.left <= max(changes[0].left, 0) || c.cost == c.of.cost+undoubling || c.len()-c.left > c.of.stuck()+clear) {
			s.scratch = s.scratch[:0]
			for i := max(c.of.stuck()-2*far, 0); i < min(c.of.stuck()+far, c.len()); i++ {
				s.scratch = append(s.scratch, *c.at(i).Token)
			}
			c.oddity, *s.budget = 2*s.Oddity(s.scratch), *s.budget-Budget(len(s.scratch)/4)
		}
	}
	likelier := func(a, b *change) int { return a.cost + a.oddity - b.cost - b.oddity }
	slices.SortStableFunc(changes, func(a, b *change) int { return cmp.Or(a.left-b.left, likelier(a, b)) })
	furthest := min(beam, len(changes))
	others := slices.DeleteFunc(changes[furthest:], func(c *change) bool { return c.left == changes[0].left || c.oddity == far })
	slices.SortStableFunc(others, func(a, b *change) int { return cmp.Or(a.cost-b.cost, a.oddity-b.oddity) })
	return changes[:furthest+min(beam, len(others))]
}

// skip is for an error that no one edit mends. It drops the fewest tokens after which the parse can go on, once some rules are finished.
func (s *search) skip(a *attempt, toEnd bool) *change {
	stuck := a.stuck()
	var ending []item
	for state := a.stacks[stuck]; state != nil; state = state.below {
		if longer, ok := s.finish(state.top, ending); ok {
			ending = longer
		}
	}
	for to := stuck; to < len(a.items) && !toEnd && *s.budget > 0; to++ {
		for length := range len(ending) + 1 {
			c := &change{of: a, from: stuck, to: to, put: ending[:length], cost: a.cost}
			if enough := min(stuck+length+sure, c.len()); s.parse(c, enough, nil) > enough {
				return c
			}
		}
	}
	return &change{of: a, from: stuck, to: len(a.items), put: ending}
}

func editsOf(items []item, count int) (edits []Edit) {
	var next Edit
	for _, it := range append(slices.Clip(items), item{index: count}) {
		if it.index < 0 {
			next.Put = append(next.Put, *it.Token)
			continue
		}
		if next.To = it.index; next.To > next.From || next.Put != nil {
			edits = append(edits, next)
		}
		next = Edit{From: it.index + 1}
	}
	return edits
}

// Apply returns the tokens as edited. place gives the position of those that an edit puts in.
func Apply(tokens []lexer.Token, edits []Edit, place func(Edit) lexer.Position) []lexer.Token {
	edited, next := make([]lexer.Token, 0, len(tokens)), 0
	for _, e := range edits {
		edited, next = append(edited, tokens[next:e.From]...), e.To
		for _, token := range e.Put {
			token.Pos = place(e)
			edited = append(edited, token)
		}
	}
	return append(edited, tokens[next:]...)
}

package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
)

// This file decides which calls are answered from memory.

// memo is made on first use, since most machines call no function.
func (m *Machine) memo() *Memo {
	if m.Memo == nil {
		m.Memo = NewMemo(m.model)
	}
	return m.Memo
}

// results returns one of a function's tables. All but the first are for further second arguments.
func (fn *function) results(way int) *memoTable {
	if fn.tables[way] == nil {
		fn.tables[way] = fn.unit.machine.memo().table(memoSubject{function: fn.body, way: way})
	}
	return fn.tables[way]
}

// recallingOne compiles a call with one argument.
func (k *call) recallingOne() code {
	fn, arg := k.function, k.args[0]
	return func(f *frame) model.Value {
		v := arg(f)
		if v.Kind() != model.Instance {
			return fn.apply(k.at, v)
		}
		if e, known := fn.results(0).get(v.Index()); known {
			return e.value()
		}
		result, _ := fn.results(0).put(v.Index(), fn.apply(k.at, v), nil)
		return result
	}
}

// A pairKey names the result of a function on two instances.
type pairKey struct {
	function      *function
	first, second model.Index
}

// mostPairs bounds the results on pairs, which can be far more than those on single instances.
const mostPairs = 1 << 19

// recallingTwo compiles a call with two arguments.
func (k *call) recallingTwo() code {
	fn, m := k.function, k.function.unit.machine
	return func(f *frame) model.Value {
		first, second := k.args[0](f), k.args[1](f)
		switch isFirst, isSecond := first.Kind() == model.Instance, second.Kind() == model.Instance; {
		case isFirst && isSecond:
			return m.recallPair(fn, k.at, first, second)
		case isFirst && isSymbol(second), isSecond && isSymbol(first):
			return m.recallProbed(fn, k.at, first, second)
		}
		return fn.apply(k.at, first, second)
	}
}

// recallPair keeps a few results for each first instance in the memo. Most functions are never asked for more.
func (m *Machine) recallPair(fn *function, at diag.Span, first, second model.Value) model.Value {
	key, way := pairKey{fn, first.Index(), second.Index()}, 0
	for ; way < len(fn.tables); way++ {
		if e, isTaken := fn.results(way).get(key.first); !isTaken {
			break
		} else if e.asked[0] == key.second {
			return e.value()
		}
	}
	result, known := m.pairs[key]
	if known {
		return result
	}
	for result = fn.apply(at, first, second); way < len(fn.tables); way++ {
		if kept, ok := fn.results(way).put(key.first, result, []model.Index{key.second}); ok {
			return kept
		}
	}
	if m.pairs == nil || len(m.pairs) >= mostPairs {
		m.pairs = map[pairKey]model.Value{}
	}
	m.pairs[key] = result
	return result
}

// A probedKey names the calls of a function on a symbol and any instance.
type probedKey struct {
	function    *function
	symbol      *symbol
	symbolFirst bool
}

// A probedCall is the result of one, with the members that were noted on the way to it.
type probedCall struct {
	value model.Value
	noted []int
}

type probedCalls struct {
	// pages keep neighbours together, as they are met together.
	pages map[model.Index]*[memoPageSize]*probedCall
	// last is shared with the next call that is alike, as most are.
	last *probedCall
}

func (m *Machine) recallProbed(fn *function, at diag.Span, first, second model.Value) model.Value {
	p, instance, symbol := m.probe, first, second
	if isSymbol(first) {
		instance, symbol = second, first
	}
	calls := memoized(&p.calls, probedKey{fn, p.symbolOf(symbol), isSymbol(first)}, func() *probedCalls { return &probedCalls{} })
	if len(calls.pages) >= mostPairs/8 {
		clear(calls.pages)
	}
	page := memoized(&calls.pages, instance.Index()/memoPageSize, func() *[memoPageSize]*probedCall { return new([memoPageSize]*probedCall) })
	call := page[instance.Index()%memoPageSize]
	if call == nil {
		value, noted := p.apart(func() model.Value { return fn.apply(at, first, second) })
		if calls.last == nil || calls.last.value != value || !slices.Equal(calls.last.noted, noted) {
			calls.last = &probedCall{value, slices.Clone(noted)}
		}
		call, page[instance.Index()%memoPageSize] = calls.last, calls.last
	}
	p.add(call.noted)
	return call.value
}

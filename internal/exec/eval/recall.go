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

func (fn *function) results() *memoTable {
	if fn.table == nil {
		fn.table = fn.unit.machine.memo().table(memoSubject{function: fn.body})
	}
	return fn.table
}

// recallingOne compiles a call with one argument.
func (k *call) recallingOne() code {
	fn, arg := k.function, k.args[0]
	return func(f *frame) model.Value {
		v := arg(f)
		if v.Kind() != model.Instance {
			return fn.apply(k.at, v)
		}
		if e, known := fn.results().get(v.Index()); known {
			return e.value()
		}
		result, _ := fn.table.put(v.Index(), fn.apply(k.at, v), nil)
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

// recallPair keeps one result for each first instance in the memo. Most functions are never asked for a second.
func (m *Machine) recallPair(fn *function, at diag.Span, first, second model.Value) model.Value {
	e, isTaken := fn.results().get(first.Index())
	if isTaken && e.asked[0] == second.Index() {
		return e.value()
	}
	key := pairKey{fn, first.Index(), second.Index()}
	result, known := m.pairs[key]
	if known {
		return result
	}
	if result = fn.apply(at, first, second); !isTaken {
		if kept, ok := fn.table.put(key.first, result, []model.Index{key.second}); ok {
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
	byInstance map[model.Index]*probedCall
	// last is shared with the next call that is alike, as most are.
	last *probedCall
}

func (m *Machine) recallProbed(fn *function, at diag.Span, first, second model.Value) model.Value {
	p, instance, symbol := m.probe, first, second
	if isSymbol(first) {
		instance, symbol = second, first
	}
	calls := memoized(&p.calls, probedKey{fn, p.symbolOf(symbol), isSymbol(first)}, func() *probedCalls { return &probedCalls{} })
	if len(calls.byInstance) >= mostPairs {
		clear(calls.byInstance)
	}
	call := memoized(&calls.byInstance, instance.Index(), func() *probedCall {
		value, noted := p.apart(func() model.Value { return fn.apply(at, first, second) })
		if calls.last == nil || calls.last.value != value || !slices.Equal(calls.last.noted, noted) {
			calls.last = &probedCall{value, slices.Clone(noted)}
		}
		return calls.last
	})
	p.add(call.noted)
	return call.value
}

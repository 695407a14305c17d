package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
)

// This file decides which calls are answered from memory.

// memoTable is made on first use, since most machines call no function.
func (m *Machine) memoTable(subject memoSubject) *memoTable {
	if m.Memo == nil {
		m.Memo = NewMemo(m.model)
	}
	return m.Memo.table(subject)
}

func (fn *function) results() *memoTable {
	if fn.table == nil {
		fn.table = fn.unit.machine.memoTable(memoSubject{function: fn.body})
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
		return fn.table.put(v.Index(), fn.apply(k.at, v), nil)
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
			if len(m.pairs) >= mostPairs {
				clear(m.pairs)
			}
			return memoized(&m.pairs, pairKey{fn, first.Index(), second.Index()}, func() model.Value { return fn.apply(k.at, first, second) })
		case isFirst && isSymbol(second), isSecond && isSymbol(first):
			return m.recallProbed(fn, k.at, first, second)
		}
		return fn.apply(k.at, first, second)
	}
}

// A probedKey names the result of a function on an instance and a symbol.
type probedKey struct {
	function    *function
	symbol      *symbol
	instance    model.Index
	symbolFirst bool
}

// A probedCall is that result, with the members that were noted on the way to it.
type probedCall struct {
	value model.Value
	noted []int
}

func (m *Machine) recallProbed(fn *function, at diag.Span, first, second model.Value) model.Value {
	outer, instance, symbol := m.probe, first, second
	if isSymbol(first) {
		instance, symbol = second, first
	}
	if len(outer.calls) >= mostPairs {
		clear(outer.calls)
	}
	call := memoized(&outer.calls, probedKey{fn, outer.symbolOf(symbol), instance.Index(), isSymbol(first)}, func() probedCall {
		// A probe notes a member only once, so the call needs one of its own.
		m.probe = &probe{join: outer.join}
		value := fn.apply(at, first, second)
		slices.Sort(m.probe.noted)
		return probedCall{value, slices.Compact(m.probe.noted)}
	})
	m.probe = outer
	outer.add(call.noted)
	return call.value
}

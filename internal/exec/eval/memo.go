package eval

import (
	"slices"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A memoKey names the result of a function or attribute on up to two instances.
type memoKey struct {
	function  *function
	attribute *schema.Attribute
	first     model.Index
	second    model.Index
}

// A memo holds results, which is sound because EXPRESS functions change nothing
// outside themselves. Those on one instance are shared between rules. Those on
// two can be far more, so they are kept apart and cannot push the others out.
type memo struct{ singles, pairs map[memoKey]model.Value }

// The bounds on a memo's tables. Starting one afresh costs only time.
const (
	leastRoom       = 1 << 19
	roomPerInstance = 8
	mostRoom        = 1 << 23
)

func (m *Machine) remember(key memoKey, compute func() model.Value) model.Value {
	table, room := &m.remembered.singles, min(max(leastRoom, roomPerInstance*m.model.Len()), mostRoom)
	if key.function != nil && key.first != key.second {
		table, room = &m.remembered.pairs, leastRoom
	}
	if len(*table) >= room {
		clear(*table)
	}
	return memoized(table, key, compute)
}

func memoized[K comparable, V any](known *map[K]V, key K, compute func() V) V {
	value, ok := (*known)[key]
	if !ok {
		if value = compute(); *known == nil {
			*known = map[K]V{}
		}
		(*known)[key] = value
	}
	return value
}

// A probedKey names the result of a function on an instance and a symbol.
type probedKey struct {
	function    *function
	instance    model.Index
	symbol      *symbol
	symbolFirst bool
}

// A probedCall is that result, with the members that were noted on the way to it.
type probedCall struct {
	value model.Value
	noted []int
}

// rememberCall runs a function of one or two arguments, unless its result is known.
func (m *Machine) rememberCall(fn *function, first, last model.Value, invoke func() model.Value) model.Value {
	instance, other := first, last
	if isSymbol(first) {
		instance, other = last, first
	}
	switch {
	case instance.Kind() != model.Instance:
	case other.Kind() == model.Instance:
		return m.remember(memoKey{function: fn, first: first.Index(), second: last.Index()}, invoke)
	case isSymbol(other):
		return m.rememberProbed(probedKey{fn, instance.Index(), m.probe.symbolOf(other), isSymbol(first)}, invoke)
	}
	return invoke()
}

func (m *Machine) rememberProbed(key probedKey, invoke func() model.Value) model.Value {
	outer := m.probe
	if len(outer.calls) >= leastRoom {
		clear(outer.calls)
	}
	call := memoized(&outer.calls, key, func() probedCall {
		// A probe notes a member only once, so the call needs one of its own.
		m.probe = &probe{join: outer.join}
		value := invoke()
		slices.Sort(m.probe.noted)
		return probedCall{value, slices.Compact(m.probe.noted)}
	})
	m.probe = outer
	outer.add(call.noted)
	return call.value
}

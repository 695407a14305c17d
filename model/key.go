package model

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"
)

// Key returns bytes that two values of one model share just when they are the
// same. Numbers go by value, instances by identity, and records by content.
func (v Value) Key() string { return string(v.appendKey(nil)) }

func (v Value) appendKey(key []byte) []byte {
	switch v.kind {
	case Boolean:
		v.kind = Logical
	case Real:
		if x := v.Float(); x == math.Trunc(x) && math.Abs(x) < 1<<63 {
			v = IntegerValue(int64(x))
		}
	case Record:
		v.text = v.more.combination.Name
	}
	key = binary.AppendUvarint(append(key, byte(v.kind)), v.bits)
	key = append(binary.AppendUvarint(key, uint64(len(v.text))), v.text...)
	key = binary.AppendUvarint(key, uint64(len(v.Members())))
	members := v.Members()
	if v.kind == Aggregate && v.Shape().IsUnordered() {
		members = slices.SortedFunc(slices.Values(members), Order)
	}
	for _, member := range members {
		key = member.appendKey(key)
	}
	return key
}

// Order is a total order for listing values of one model: by kind, and within a
// kind by number, text or members.
func Order(a, b Value) int {
	if a.IsNumber() && b.IsNumber() {
		return CompareNumbers(a, b)
	}
	if a.kind == Record && b.kind == Record {
		a.text, b.text = a.more.combination.Name, b.more.combination.Name
	}
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.bits, b.bits), cmp.Compare(a.text, b.text),
		slices.CompareFunc(a.Members(), b.Members(), Order))
}

// Detached returns a copy that shares no memory with the model's source.
func (v Value) Detached() Value {
	v.text = strings.Clone(v.text)
	if v.more != nil {
		more := *v.more
		more.members = make([]Value, len(more.members))
		for i, member := range v.more.members {
			more.members[i] = member.Detached()
		}
		v.more = &more
	}
	return v
}

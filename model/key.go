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
	kind := v.Kind()
	switch kind {
	case Boolean:
		kind = Logical
	case Real:
		if x := v.Float(); x == math.Trunc(x) && math.Abs(x) < 1<<63 {
			kind, v = Integer, IntegerValue(int64(x))
		}
	}
	key = binary.AppendUvarint(append(key, byte(kind)), v.payload())
	key = append(binary.AppendUvarint(key, uint64(len(v.label()))), v.label()...)
	key = binary.AppendUvarint(key, uint64(len(v.Members())))
	members := v.Members()
	if v.Kind() == Aggregate && v.Shape().IsUnordered() {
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
	if order := cmp.Or(cmp.Compare(a.Kind(), b.Kind()), cmp.Compare(a.payload(), b.payload())); order != 0 {
		return order
	}
	if order := strings.Compare(a.label(), b.label()); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Members(), b.Members(), Order)
}

// label is the value's text, or the name of a record's type.
func (v Value) label() string {
	if v.Kind() == Record {
		return v.Combination().Name
	}
	return v.Text()
}

// Detached returns a copy that shares no memory with the model's source.
func (v Value) Detached() Value {
	switch {
	case v.hasText():
		v.text = strings.Clone(v.text)
	case v.Kind() == Record:
		v.form = &form{Record, v.Tag(), detached(v.Members()), new(*v.form.structure)}
	case v.Kind() == Aggregate:
		v.form = v.WithMembers(detached(v.Members())).form
	}
	return v
}

func detached(values []Value) []Value {
	copies := make([]Value, len(values))
	for i, v := range values {
		copies[i] = v.Detached()
	}
	return copies
}

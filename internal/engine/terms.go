package engine

import (
	"cmp"
	"encoding/binary"
	"strconv"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A term is the value of a goal's variable: an instance's index or, after those, an index in terms.
type term = uint32

// noTerm stands for an unset value, and a reference to nothing.
const noTerm = ^term(0)

type termEntry struct {
	value model.Value
	// class is the first term that equals this one, as 1 does 1.0, and a string an item of the same text.
	class   term
	members []term
}

// terms numbers values, so that tuples are cheap to keep and compare.
type terms struct {
	source         *model.Model
	first          term
	entries        []termEntry
	exact, classes map[termKey]term
}

type termKey struct {
	kind model.Kind
	text string
}

func newTerms(m *model.Model) terms {
	return terms{source: m, first: term(m.Len()), exact: map[termKey]term{}, classes: map[termKey]term{}}
}

func (t *terms) isInstance(x term) bool { return x < t.first }

func (t *terms) value(x term) model.Value {
	if t.isInstance(x) {
		return model.InstanceValue(x)
	}
	return t.entries[x-t.first].value
}

func (t *terms) class(x term) term {
	if t.isInstance(x) || x == noTerm {
		return x
	}
	return t.entries[x-t.first].class
}

func (t *terms) members(x term) []term {
	if t.isInstance(x) {
		return nil
	}
	return t.entries[x-t.first].members
}

func (t *terms) word(text string) term { return t.of(model.StringValue(text)) }

func (t *terms) of(v model.Value) term {
	exact, members := termKey{kind: v.Kind()}, []term(nil)
	switch v.Kind() {
	case model.Unset, model.Missing:
		return noTerm
	case model.Instance:
		return v.Index()
	case model.Aggregate:
		members = make([]term, len(v.Members()))
		for i, member := range v.Members() {
			members[i] = t.of(member)
		}
		exact.text = string(appendTerms(nil, members, func(x term) term { return x }))
	case model.Record, model.Integer, model.Real:
		exact.text = v.Key()
	default:
		exact.text = v.ScalarText()
	}
	if x, known := t.exact[exact]; known {
		return x
	}
	x, class := t.first+term(len(t.entries)), termKey{model.String, exact.text}
	switch v.Kind() {
	case model.Aggregate:
		class = termKey{model.Aggregate, string(appendTerms(nil, members, t.class))}
	case model.Record, model.Integer, model.Real:
		class.kind = model.Record
	}
	if _, known := t.classes[class]; !known {
		t.classes[class] = x
	}
	t.exact[exact], t.entries = x, append(t.entries, termEntry{v, t.classes[class], members})
	return x
}

func appendTerms(key []byte, tuple []term, as func(term) term) []byte {
	for _, x := range tuple {
		key = binary.LittleEndian.AppendUint32(key, as(x))
	}
	return key
}

// constant gives an instance that the model lacks a value that equals only itself.
func (t *terms) constant(written ir.Term) model.Value {
	switch written.Kind {
	case ir.NumberTerm:
		return literal.Number(written.Text)
	case ir.InstanceTerm:
		number, _ := strconv.ParseUint(written.Text, 10, 64)
		if i, found := t.source.Find(number); found {
			return model.InstanceValue(i)
		}
		return model.StringValue("\x00#" + written.Text)
	case ir.ListTerm:
		members := make([]model.Value, len(written.Members))
		for i, member := range written.Members {
			members[i] = t.constant(member)
		}
		return model.ListValue(members)
	}
	return model.StringValue(written.Text)
}

// precedes orders numbers, then words and instances by their text, and then the rest.
func (t *terms) precedes(a, b term) bool {
	rank := func(v model.Value) (int, string) {
		switch {
		case v.IsNumber():
			return 0, ""
		case v.Kind() == model.Instance:
			return 1, "#" + strconv.FormatUint(t.source.Number(v.Index()), 10)
		case v.Kind() == model.Aggregate || v.Kind() == model.Record:
			return 2, ""
		}
		return 1, v.ScalarText()
	}
	rankA, textA := rank(t.value(a))
	rankB, textB := rank(t.value(b))
	return t.class(a) != t.class(b) && cmp.Or(rankA-rankB, cmp.Compare(textA, textB), model.Order(t.value(a), t.value(b))) < 0
}

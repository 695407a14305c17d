package schema

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/support/ident"
)

// Mentions reports whether the entity could declare an attribute: whether its text has that word, in any case.
func (e *Entity) Mentions(word string) bool {
	return e.hasWord(e.Scope.Schema.FirstKey(word, true, e.hasWord))
}

// A wordFilter has a bit for each word of a text. An editor asks every entity for some word at each key, and nearly all lack it.
type wordFilter [4]uint64

// bitOf is the same for any case of a word.
func bitOf(word string) (at int, bit uint64) {
	hash := uint32(len(word))
	for i := range len(word) {
		if word[i] < utf8.RuneSelf {
			hash = (hash ^ uint32(word[i]|0x20)) * 16777619
		}
	}
	return int(hash >> 30), 1 << (hash >> 24 & 63)
}

// headWords are those before the entity's rules.
func (e *Entity) headWords() iter.Seq[string] {
	head := e.Source.Span
	if e.Source.RulesAt > 0 {
		head.End = e.Source.RulesAt
	}
	return strings.FieldsFuncSeq(head.Text(), ident.EndsName)
}

func (e *Entity) filterWords() (filter wordFilter, _ error) {
	for word := range e.headWords() {
		at, bit := bitOf(word)
		filter[at] |= bit
	}
	return filter, nil
}

func (e *Entity) hasWord(word string) bool {
	filter, _ := e.words.get(e.filterWords)
	if at, bit := bitOf(word); filter[at]&bit == 0 {
		return false
	}
	for found := range e.headWords() {
		if len(found) == len(word) && strings.EqualFold(found, word) {
			return true
		}
	}
	return false
}

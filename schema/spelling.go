package schema

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/support/ident"
)

// A Spelling is a name that EXPRESS cannot declare, such as "Type" or "a-b", and the key that stands for it.
type Spelling struct {
	Text, Key string
	// OfAttribute is clear for an entity or type.
	OfAttribute bool
}

type word struct {
	lower       string
	ofAttribute bool
}

// spellings are found by their texts in lower case, and the first for each key also by that.
type spellings struct {
	byText map[word][]Spelling
	byKey  map[word]string
}

func indexSpellings(all []Spelling) spellings {
	index := spellings{map[word][]Spelling{}, map[word]string{}}
	for _, s := range all {
		text, key := word{strings.ToLower(s.Text), s.OfAttribute}, word{s.Key, s.OfAttribute}
		if index.byText[text] = append(index.byText[text], s); index.byKey[key] == "" && ident.TypePrefix(s.Text) == 0 {
			index.byKey[key] = text.lower
		}
	}
	return index
}

// isAlone reports whether no other name differs from one only in case. One that EXPRESS could declare has a spelling only if some does.
func (index spellings) isAlone(w word) bool {
	return len(index.byText[w]) == 1 && !ident.IsName(w.lower)
}

func (index spellings) exact(name string, ofAttribute bool) string {
	for _, spelling := range index.byText[word{strings.ToLower(name), ofAttribute}] {
		if spelling.Text == name {
			return spelling.Key
		}
	}
	return name
}

// Caseless returns a name that means the same in any case: the name itself, or else its key.
func (s *Schema) Caseless(name string, ofAttribute bool) string {
	if s.spellings.isAlone(word{strings.ToLower(name), ofAttribute}) {
		return name
	}
	return s.spellings.exact(name, ofAttribute)
}

// Written returns a key, or several joined by "+", as the data spells it in lower case, wherever that means nothing else.
func (s *Schema) Written(name string, ofAttribute bool) string {
	if len(s.spellings.byKey) == 0 {
		return name
	}
	keys := strings.Split(name, "+")
	for i, key := range keys {
		if text := s.spellings.byKey[word{key, ofAttribute}]; s.spellings.isAlone(word{text, ofAttribute}) {
			keys[i] = text
		}
	}
	return strings.Join(keys, "+")
}

// Spelt returns a declared name as the schema's author has it, wherever that means nothing else.
func (s *Schema) Spelt(name string, ofAttribute bool) string {
	key := strings.ToLower(name)
	for _, spelling := range s.spellings.byText[word{s.spellings.byKey[word{key, ofAttribute}], ofAttribute}] {
		if spelling.Key == key {
			return spelling.Text
		}
	}
	return name
}

// FirstKey returns the first key that a name can mean, and that passes a test: by its
// exact spelling, as a key, or by its spelling in any case.
func (s *Schema) FirstKey(name string, ofAttribute bool, exists func(key string) bool) string {
	key := strings.ToLower(name)
	if len(s.spellings.byText) == 0 {
		return key
	}
	text := cmp.Or(s.spellings.byKey[word{key, ofAttribute}], key)
	keys := []string{strings.ToLower(s.spellings.exact(name, ofAttribute)), key, text}
	for _, spelling := range s.spellings.byText[word{text, ofAttribute}] {
		keys = append(keys, spelling.Key)
	}
	if keys = slices.Compact(keys); len(keys) == 1 {
		return key
	}
	return keys[max(slices.IndexFunc(keys, exists), 0)]
}

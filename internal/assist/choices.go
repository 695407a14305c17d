package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// choices are the meanings that the word from start to end can have, best first.
type choices struct {
	start, end int
	meanings   []*meaning
	// signs are what a name can hold here beside letters, digits and underscores.
	signs  string
	labels map[string]bool
	// otherwise, unless it is nil, explains a word that is written although it would not be offered.
	otherwise func(word string) *meaning
}

// wordAt returns no choices yet, for the name that touches an offset. It may also hold the bytes of extra.
func wordAt(text string, offset int, extra string) *choices {
	inWord := func(b byte) bool { return !ident.EndsName(rune(b)) || strings.IndexByte(extra, b) >= 0 }
	c := &choices{start: offset, end: offset, signs: extra}
	for c.start > 0 && inWord(text[c.start-1]) {
		c.start--
	}
	for c.end < len(text) && inWord(text[c.end]) {
		c.end++
	}
	return c
}

// admits reports whether a name can be written here.
func (c *choices) admits(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool { return ident.EndsName(r) && !strings.ContainsRune(c.signs, r) })
}

// add keeps the first meaning of each label.
func (c *choices) add(meanings ...*meaning) {
	if c.labels == nil {
		c.labels = make(map[string]bool, len(meanings))
	}
	for _, m := range meanings {
		if m != nil && m.Label != "" && !c.labels[m.Label] {
			c.labels[m.Label], c.meanings = true, append(c.meanings, m)
		}
	}
}

// addWords adds those of a list that is separated by blanks.
func (c *choices) addWords(kind Kind, words string) {
	for word := range strings.FieldsSeq(words) {
		c.add(&meaning{Candidate: Candidate{Label: word, Kind: kind}})
	}
}

// respell changes each label, for a place that has its own convention of case.
func (c *choices) respell(spell func(string) string) {
	all := c.meanings
	c.meanings, c.labels = nil, nil
	for _, m := range all {
		own := *m
		own.Label = spell(m.Label)
		c.add(&own)
	}
}

// find returns the meaning of a word, or nil. Case is ignored, but between a view and an entity it decides.
func (c *choices) find(word string) *meaning {
	if word == "" {
		return nil
	}
	at := slices.IndexFunc(c.meanings, func(m *meaning) bool { return strings.EqualFold(m.Label, word) })
	if exact := slices.IndexFunc(c.meanings, func(m *meaning) bool { return m.Label == word }); exact >= 0 && c.meanings[at].Kind != Variable {
		at = exact
	}
	if at >= 0 {
		return c.meanings[at]
	} else if c.otherwise != nil {
		return c.otherwise(word)
	}
	return nil
}

// lexemes are those of one text, in order.
type lexemes []draft.Lexeme

// before returns those that end at or before an offset.
func (ls lexemes) before(offset int) lexemes {
	at, _ := slices.BinarySearchFunc(ls, offset+1, func(l draft.Lexeme, end int) int { return l.End - end })
	return ls[:at]
}

// around returns the string or the comment that an offset is inside, or nil.
func (ls lexemes) around(offset int) *draft.Lexeme {
	if at := len(ls.before(offset - 1)); at < len(ls) {
		l := &ls[at]
		if (l.Class == draft.String || l.Class == draft.Comment) && l.Start < offset && (offset < l.End || l.IsOpen) {
			return l
		}
	}
	return nil
}

// code returns them without the comments.
func (ls lexemes) code() lexemes {
	return slices.DeleteFunc(slices.Clone(ls), func(l draft.Lexeme) bool { return l.Class == draft.Comment })
}

// at returns the zero Lexeme outside the list.
func (ls lexemes) at(i int) draft.Lexeme {
	if i < 0 || i >= len(ls) {
		return draft.Lexeme{}
	}
	return ls[i]
}

// is reports whether a lexeme is one of some signs or words, and not a string that holds one.
func (ls lexemes) is(i int, texts ...string) bool {
	l := ls.at(i)
	return l.Class != draft.String && slices.Contains(texts, l.Text)
}

// opening returns the index of the bracket that is open before the lexeme at i, or -1.
func (ls lexemes) opening(i int) int {
	for depth := 0; i > 0; {
		if i--; ls.is(i, ")", "]", "}") {
			depth++
		} else if ls.is(i, "(", "[", "{") {
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return -1
}

// next returns the index of the first of some signs from i on, outside any brackets that open there. Failing
// that, it is the index of the bracket that closes the one around them, or else the length.
func (ls lexemes) next(i int, signs ...string) int {
	for depth := 0; i < len(ls); i++ {
		switch {
		case depth == 0 && ls.is(i, signs...):
			return i
		case ls.is(i, "(", "[", "{"):
			depth++
		case ls.is(i, ")", "]", "}"):
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return len(ls)
}

var kindOfClass = map[draft.Class]Kind{
	draft.Keyword: Keyword, draft.Variable: Variable, draft.Call: Function, draft.Item: Item, draft.String: String,
	draft.Number: Number, draft.Comment: Comment, draft.Operator: Operator,
}

// tokens asks for the kind of each name, by its index.
func (ls lexemes) tokens(kindOf func(int) Kind) []Token {
	all := make([]Token, 0, len(ls))
	for i, l := range ls {
		kind := kindOfClass[l.Class]
		if l.Class == draft.Name {
			kind = kindOf(i)
		}
		all = append(all, Token{l.Start, l.End, kind})
	}
	return all
}

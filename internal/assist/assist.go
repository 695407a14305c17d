// Package assist helps someone who is writing a query, a library, a mapping table or a schema. It takes a text
// that need not parse, and gives completions, hover texts, definitions, tokens and symbols. It knows no editor's protocol.
//
// Each syntax answers one question: what can the name at an offset mean? It cuts the text there, mends what is
// before, and asks the product's own binder what it has reached. Completion lists the answers, and hover and
// definition pick the one that is written. All offsets are bytes of the text.
package assist

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
)

// A Kind is the sort of a candidate, a token or a symbol.
type Kind string

// The kinds.
const (
	Keyword   Kind = "keyword"
	Entity    Kind = "entity"
	Type      Kind = "type"
	Attribute Kind = "attribute"
	// Item is one of an enumeration.
	Item Kind = "item"
	View Kind = "view"
	// Function is also a procedure, a rule or a predicate.
	Function Kind = "function"
	// Variable is also a constant, a parameter or a result.
	Variable Kind = "variable"
	String   Kind = "string"
	Number   Kind = "number"
	Comment  Kind = "comment"
	Operator Kind = "operator"
	// Tag is the name of an XML element, and TagAttribute that of one of its attributes.
	Tag          Kind = "tag"
	TagAttribute Kind = "tagAttribute"
	// Module is a schema or a library.
	Module Kind = "module"
)

// Kinds are all the kinds.
var Kinds = []Kind{
	Keyword, Entity, Type, Attribute, Item, View, Function, Variable, String, Number, Comment, Operator, Tag, TagAttribute, Module,
}

// A Completion is what can be written in place of the word from Start to End.
type Completion struct {
	Start, End int
	// Candidates have the best first. They are not filtered by the letters of the word.
	Candidates []Candidate
}

// A Candidate is a name, with a few words on what it is.
type Candidate struct {
	Label, Detail string
	Kind          Kind
}

// A Hover describes the name from Start to End. Code is EXPRESS or a path, and Note is plain text. One may be empty.
type Hover struct {
	Start, End int
	Code, Note string
}

// A Token is a stretch of text to be coloured. A comment or a string may span lines.
type Token struct {
	Start, End int
	Kind       Kind
}

// A Symbol is something that the text defines. Its name, which is never empty, lies within it.
type Symbol struct {
	Name, Detail                   string
	Kind                           Kind
	Start, End, NameStart, NameEnd int
	Children                       []Symbol
}

// A Document is one version of a text. It is safe for concurrent use. The zero Document offers nothing.
type Document struct {
	// mu is needed since views are bound as they are used.
	mu   sync.Mutex
	text string
	// language is nil unless the text is ours.
	language language
}

// A language is a text as its syntax reads it.
type language interface {
	// choices returns what the word that touches an offset can mean.
	choices(offset int) *choices
	tokens() []Token
	symbols() []Symbol
}

// IsOurs is false for XML, HTML or YAML that is no query, library or mapping table.
func (d *Document) IsOurs() bool { return d.language != nil }

// Complete returns what can be written at an offset.
func (d *Document) Complete(offset int) Completion {
	if offset = min(max(offset, 0), len(d.text)); d.language == nil {
		return Completion{Start: offset, End: offset}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	c := d.language.choices(offset)
	completion := Completion{Start: c.start, End: c.end, Candidates: make([]Candidate, len(c.meanings))}
	for i, m := range c.meanings {
		completion.Candidates[i] = m.Candidate
	}
	return completion
}

// Hover describes the name at an offset.
func (d *Document) Hover(offset int) (Hover, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	c, m := d.written(offset)
	if m == nil {
		return Hover{}, false
	}
	code, note := m.describe()
	return Hover{Start: c.start, End: c.end, Code: code, Note: note}, code != "" || note != ""
}

// Definition returns where the name at an offset is defined. The source of a built-in dictionary or library is no file.
func (d *Document) Definition(offset int) (diag.Span, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if _, m := d.written(offset); m != nil {
		return m.at, m.at.Source != nil
	}
	return diag.Span{}, false
}

// written returns the meaning of the word at an offset, or nil.
func (d *Document) written(offset int) (*choices, *meaning) {
	if d.language == nil || offset < 0 || offset > len(d.text) {
		return nil, nil
	}
	c := d.language.choices(offset)
	return c, c.find(d.text[c.start:c.end])
}

// Tokens returns them in order. They do not overlap, and brackets and separators have none.
func (d *Document) Tokens() []Token {
	if d.language == nil {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	all := d.language.tokens()
	slices.SortStableFunc(all, func(a, b Token) int { return a.Start - b.Start })
	// A table may use one cell for several entries.
	kept, end := all[:0], 0
	for _, t := range all {
		if t.Kind != "" && t.Start >= end && t.End > t.Start {
			kept, end = append(kept, t), t.End
		}
	}
	return kept
}

// Symbols returns what the text defines, in order.
func (d *Document) Symbols() []Symbol {
	if d.language == nil {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.language.symbols()
}

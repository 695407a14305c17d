// Package literal takes the text in a comparison and gives a test on values. SDAI XML does
// not say what type its literals have, so each is read by the value it meets.
package literal

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Literal is a text with all its readings.
type Literal struct {
	text string
	// word is the text as a name: trimmed, in lower case, without the dots of .T.
	word string
	// number is unset if the text is not one.
	number model.Value
	// position is the text as an item's position, from 1, or 0.
	position int
}

// Read returns the literal for values with the given summary. A number stands
// for an item's position only where it cannot be meant as a number.
func Read(text string, against typeinfo.Summary) Literal {
	trimmed := strings.TrimSpace(text)
	l := Literal{text: text, word: strings.ToLower(trimmed), number: Number(trimmed)}
	if len(l.word) > 2 && strings.HasPrefix(l.word, ".") && strings.HasSuffix(l.word, ".") {
		l.word = l.word[1 : len(l.word)-1]
	}
	if l.number.Kind() == model.Integer && l.number.Int() > 0 && !against.HasNumbers() {
		l.position = int(l.number.Int())
	}
	return l
}

// Number returns the integer or real that text spells, or an unset value.
func Number(text string) model.Value {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return model.IntegerValue(n)
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "0123456789+-.eE") == "" {
		return model.RealValue(x)
	}
	return model.Value{}
}

// logicals are the values of a LOGICAL in JSDAI's order.
var logicals = []model.Truth{model.False, model.True, model.Unknown}

func (l Literal) truth(kind schema.Kind) (model.Truth, bool) {
	for i, truth := range logicals {
		name := truth.String()
		if l.word == name || l.word == name[:1] || kind == schema.Logical && l.position == i+1 {
			return truth, kind == schema.Logical || truth != model.Unknown
		}
	}
	return model.Unknown, false
}

// item returns the index of the enumeration item that the literal means, or -1.
func (l Literal) item(items []string) int {
	if l.position > 0 && l.position <= len(items) {
		return l.position - 1
	}
	return slices.Index(items, l.word)
}

// Item returns the literal as an enumeration item's name, and as its position from 1, which is 0 if it is none.
func (l Literal) Item() (name string, position int) { return l.word, l.position }

func (l Literal) bits() string { return strings.TrimPrefix(l.word, "%") }

// Equals reports whether a value, which is not an aggregate, equals the literal.
func (l Literal) Equals(v model.Value) bool {
	switch v.Kind() {
	case model.String:
		return v.Text() == l.text
	case model.Integer, model.Real:
		return l.number.IsNumber() && model.CompareNumbers(v, l.number) == 0
	case model.Boolean:
		truth, ok := l.truth(schema.Boolean)
		return ok && truth == v.Truth()
	case model.Logical:
		truth, ok := l.truth(schema.Logical)
		return ok && truth == v.Truth()
	case model.Binary:
		return v.Text() == l.bits()
	case model.Enum:
		if l.position == 0 || v.Tag() == nil {
			return v.Text() == l.word
		}
		items := v.Tag().Underlying().Base().Items
		return l.position <= len(items) && items[l.position-1] == v.Text()
	}
	return false
}

// Spelling returns the one text for the literal as a value of a scalar type,
// or false if it is no such value.
func (l Literal) Spelling(t *schema.Type) (string, bool) {
	switch t.Kind {
	case schema.Integer, schema.Real, schema.Number:
		return l.numberSpelling(t.Kind)
	case schema.Boolean, schema.Logical:
		truth, ok := l.truth(t.Kind)
		return truth.String(), ok
	case schema.Enumeration:
		at := l.item(t.Items)
		if at < 0 {
			return "", false
		}
		return t.Items[at], true
	case schema.Binary:
		return l.bits(), strings.Trim(l.bits(), "01") == ""
	}
	return l.text, true
}

func (l Literal) numberSpelling(kind schema.Kind) (string, bool) {
	if !l.number.IsNumber() {
		return "", false
	}
	x := l.number.Float()
	if x == 0 {
		x = 0 // not -0
	}
	exactlyReal := model.CompareNumbers(model.RealValue(x), l.number) == 0
	switch {
	case l.number.Kind() == model.Integer && (kind == schema.Integer || !exactlyReal):
		return strconv.FormatInt(l.number.Int(), 10), true
	case kind != schema.Integer:
		return model.FormatReal(x), true
	}
	return strconv.FormatInt(int64(x), 10), x == math.Trunc(x) && math.Abs(x) < 1<<63
}

package ids

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/model"
)

// A phrase says what a facet asks of an element.
type phrase struct {
	verb   verb
	object string
	// condition is when an optional facet must hold.
	condition string
}

type verb struct{ infinitive, plural string }

var (
	be   = verb{"be", "are"}
	have = verb{"have", "have"}
)

// demand completes "it".
func (p phrase) demand(c cardinality) string {
	text := p.verb.infinitive + " " + p.object
	switch c {
	case prohibited:
		return "must not " + text
	case optional:
		return "must " + text + ", if it " + p.condition
	}
	return "must " + text
}

// appliesTo completes "elements that".
func (s *specification) appliesTo() string {
	var parts []string
	for _, f := range s.applicability {
		p := f.phrase()
		parts = append(parts, p.verb.plural+" "+p.object)
	}
	if parts == nil {
		return "meet an applicability with no facet"
	}
	return strings.Join(parts, ", and ")
}

func joined(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// shortened counts the end of a long list.
func shortened(words []string) []string {
	const most = 8
	if len(words) <= most {
		return words
	}
	return append(words[:most-2:most-2], counted(len(words)-(most-2), "other"))
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func article(noun string) string {
	if strings.IndexAny(noun, "aeiouAEIOU") == 0 {
		return "an"
	}
	return "a"
}

func withArticle(noun string) string { return article(noun) + " " + noun }

func bare(text string) string { return text }

// quoted leaves backslashes alone, which a pattern has many of.
func quoted(text string) string {
	const longest = 200
	if letters := []rune(text); len(letters) > longest {
		text = string(letters[:longest]) + "…"
	}
	return `"` + text + `"`
}

// shown spells a value as an IDS would.
func shown(v model.Value) string {
	switch v.Kind() { //nolint:exhaustive // The others are spelt as in a row.
	case model.String:
		return quoted(v.Text())
	case model.Enum:
		return strings.ToUpper(v.Text())
	case model.Real:
		return strconv.FormatFloat(v.Float(), 'g', 15, 64)
	}
	return v.ScalarText()
}

func listed(values []model.Value, show func(model.Value) string) string {
	var texts []string
	seen := map[string]bool{}
	for _, v := range values {
		if text := show(v); !seen[text] {
			seen[text], texts = true, append(texts, text)
		}
	}
	return joined(shortened(texts), "and")
}

// compared spells a value that a constraint was tried on.
func (c *constraint) compared(v model.Value) string {
	if c != nil && len(c.intervals(false)) > 0 && v.IsNumber() && units.IsMeasure(v.Tag()) {
		return shown(v) + " in SI units"
	}
	return shown(v)
}

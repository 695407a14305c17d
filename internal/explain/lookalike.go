package explain

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// lookalikes says which of the values that a step met look like a string that it asks for, and are not it.
func lookalikes(step ir.Step, tallies []engine.Tally) (remarks []string) {
	const most = 3
	for _, wanted := range stringsOf(step) {
		for _, tally := range tallies {
			found, how := tally.Value.Text(), "invisible characters"
			if tally.Value.Kind() != model.String || found == wanted || visible(found) != visible(wanted) || len(remarks) == most {
				continue
			}
			if norm.NFKC.String(found) == norm.NFKC.String(wanted) && !strings.ContainsFunc(found+wanted, isOddBlank) {
				how = "Unicode form"
			}
			remarks = append(remarks, fmt.Sprintf("the query's %+q and the model's %+q differ only in %s", wanted, found, how))
		}
	}
	return remarks
}

func stringsOf(step ir.Step) (texts []string) {
	if val, ok := step.(*ir.Val); ok {
		for _, c := range ir.Comparisons(val.Test) {
			texts = append(texts, c.Text)
		}
	}
	if filter, ok := step.(*ir.Filter); ok {
		for pending := []ir.Expr{filter.Test}; len(pending) > 0; pending = append(pending[1:], ir.Operands(pending[0])...) {
			if literal, ok := pending[0].(*ir.Literal); ok && literal.Kind == ir.StringLiteral {
				texts = append(texts, literal.Text)
			}
		}
	}
	return texts
}

func isOddBlank(r rune) bool { return r != ' ' && unicode.IsSpace(r) }

// visible returns a text as it looks: in one form, without the characters that take no room, and with single blanks inside only.
func visible(text string) string {
	return strings.Join(strings.Fields(norm.NFKC.String(strings.Map(func(r rune) rune {
		if !unicode.IsSpace(r) && unicode.In(r, unicode.Cf, unicode.Cc, unicode.Variation_Selector) {
			return -1
		}
		return r
	}, text))), " ")
}

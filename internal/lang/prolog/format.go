package prolog

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/layout"
)

// Format puts each clause, and each goal of a rule, on a line of its own. It keeps comments, and one empty line where there were any.
func Format(source *diag.Source) (string, error) {
	tokens, faults := scan(source)
	lines := layout.For(source.Text())
	var previous lexer.Token
	// wanted is the break that waits for any comment on the same line.
	end, depth, inRule, wanted, isPrefix := 0, 0, false, 0, false
	for _, t := range tokens {
		breaks := layout.Breaks(source.Text()[end:t.Pos.Offset])
		end = t.Pos.Offset + len(t.Value)
		if t.Type != commentToken || breaks > 0 {
			if lines.Break(wanted); wanted > 0 && !inRule || t.Type == commentToken {
				lines.Break(breaks)
			}
			wanted = 0
		}
		indent := 0
		if inRule {
			indent = 2 + depth
		}
		if t.Type == commentToken {
			if lines.Add(t.Value, indent, true); t.Value[0] == '%' || breaks > 0 || t.Pos.Offset == tokens[0].Pos.Offset {
				wanted = 1
			}
			continue
		}
		isTight := t.Type == endToken && previous.Type != operatorToken || slices.Contains([]string{",", ")", "]", "|"}, t.Value) ||
			previous.Type == functorToken || nesting(previous) > 0 || previous.Value == "|" || isPrefix && t.Type != operatorToken
		lines.Add(t.Value, indent, !isTight)
		isPrefix = t.Value == "-" && (previous.Type == operatorToken || nesting(previous) > 0 || previous.Value == "is")
		switch depth += nesting(t); {
		case t.Type == endToken:
			inRule, wanted = false, 1
		case depth == 0 && (t.Value == ":-" && previous.Value != "" && previous.Type != endToken || inRule && (t.Value == "," || t.Value == ";")):
			inRule, wanted = true, 1
		}
		previous = t
	}
	return lines.String(), faults.Err()
}

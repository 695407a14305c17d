package check

import (
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
)

func isSpeltLikeInstance(term ir.Term) bool {
	digits, hasSign := strings.CutPrefix(term.Text, "#")
	return term.Kind == ir.WordTerm && hasSign && digits != "" && strings.Trim(digits, "0123456789") == ""
}

// asInstance adds a hint and a guess to the fault of a string that is spelt like an instance.
func asInstance(fault diag.Diagnostic, term ir.Term) diag.Diagnostic {
	if !isSpeltLikeInstance(term) {
		return fault
	}
	atom := "'" + term.Text + "'"
	return guess.Words(fault.WithHint("double quotes make a string; the instance is "+atom), term.Span.Text(), atom, term.Span)
}

func swapping(a, b diag.Span) diag.Fix {
	if a.Start > b.Start {
		a, b = b, a
	}
	if a.Source != b.Source || a.End > b.Start {
		return diag.Fix{}
	}
	return diag.Fix{Title: "Swap " + a.Text() + " and " + b.Text(), Edits: []diag.Edit{a.Replace(b.Text()), b.Replace(a.Text())}}
}

// quoteGuesses quotes each name that is suggested in place of a bare atom, if a capital would make it a variable.
func quoteGuesses(faults diag.List, clause *ir.Clause) {
	for i, fault := range faults {
		fixes := fault.Fixes()
		if len(fixes) != 1 || len(fixes[0].Edits) != 1 {
			continue
		}
		edit := &fixes[0].Edits[0]
		for _, atom := range clause.Body {
			for _, arg := range atom.Args {
				if arg.Kind == ir.WordTerm && arg.Span.Text() == arg.Text && arg.Span.Replace(edit.Text) == *edit && needsQuotes(edit.Text) {
					edit.Text = "'" + edit.Text + "'"
				}
			}
		}
		faults[i] = fault.WithFixes(fixes...)
	}
}

func needsQuotes(name string) bool {
	return name != "" && name[0] != '\'' && (!unicode.IsLower(rune(name[0])) || strings.ContainsFunc(name, ident.EndsName))
}

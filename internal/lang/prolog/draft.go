package prolog

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/draft"
)

var lexemeClasses = map[lexer.TokenType]draft.Class{
	variableToken: draft.Variable, wordToken: draft.Name, functorToken: draft.Call, textToken: draft.String, numberToken: draft.Number,
	operatorToken: draft.Operator, punctuationToken: draft.Symbol, endToken: draft.Symbol, commentToken: draft.Comment,
}

// Lexemes cuts up a text, whatever faults it has. A quoted atom is a name, and keeps its quotes. It serves editors.
func Lexemes(source *diag.Source) (all []draft.Lexeme) {
	tokens, _ := scan(source)
	for _, t := range tokens {
		l := draft.Lexeme{Class: lexemeClasses[t.Type], Text: t.Value, Start: t.Pos.Offset, End: t.Pos.Offset + len(t.Value)}
		switch l.IsOpen = t.Type == faultyToken || strings.HasPrefix(l.Text, "%"); {
		case l.Text == ",":
			l.Class = draft.Symbol
		case t.Type != faultyToken:
		case strings.HasPrefix(l.Text, "/*"):
			l.Class = draft.Comment
		case strings.HasPrefix(l.Text, "'"):
			l.Class = draft.Name
		case strings.HasPrefix(l.Text, `"`):
			l.Class = draft.String
		default:
			continue
		}
		all = append(all, l)
	}
	return all
}

// BuiltIns returns the predicates that need no clauses, each as name/arity.
func BuiltIns() []string { return slices.Clone(builtIns) }

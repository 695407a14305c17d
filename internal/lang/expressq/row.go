package expressq

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
)

// maxTerms bounds the depth of the tree that one flat run of operators, signs or qualifiers makes.
const maxTerms = 10_000

// A row is such a run. It is counted as the text is cut, since the grammar would take a hundred times as long to reach its end.
type row struct {
	start               int
	operators, affixes  int
	isBegun, hasOperand bool
}

func (s *scanner) count(token lexer.Token) error {
	depth := s.nesting
	for len(s.rows) <= depth {
		s.rows = append(s.rows, row{})
	}
	s.rows = s.rows[:depth+1]
	r := &s.rows[depth]
	if !r.isBegun {
		*r = row{start: token.Pos.Offset, isBegun: true}
	}
	if token.Type != symbolToken && token.Type != keywordToken {
		r.hasOperand = true
		return nil
	}
	switch token.Value {
	case "=", "<>", "<", "<=", ">", ">=", ":=:", ":<>:", "IN", "LIKE", "+", "-", "*", "/", "||", "**", "DIV", "MOD", "AND", "OR", "XOR", "NOT":
		if r.hasOperand {
			r.operators, r.affixes, r.hasOperand = r.operators+1, 0, false
		} else {
			r.affixes++
		}
	case ".", `\`:
		r.affixes, r.hasOperand = r.affixes+1, true
	case "[":
		// After an operand it opens an index, and otherwise an aggregate.
		if *r, r = (row{}), &s.rows[depth-1]; r.hasOperand {
			r.affixes++
		}
	case ")", "]", "}", "?", "SELF", "ENTITY", "TRUE", "FALSE", "UNKNOWN":
		r.hasOperand = true
	case "(", "{", ",", ";", ":", "|", ":=", "<*", "THEN", "OF", "TO", "BY", "WHILE", "UNTIL":
		*r = row{}
	}
	if r.operators > maxTerms || r.affixes > maxTerms {
		return diag.Errorf(s.source.Span(r.start, r.start+1), diag.Limit, "the expression has more than %d terms in a row", maxTerms)
	}
	return nil
}

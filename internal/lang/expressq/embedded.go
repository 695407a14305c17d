package expressq

import (
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// An embedded is an expression inside a declaration. Most are one token, as bounds
// are, so the large grammar of expressions is built only for one that is not.
type embedded struct{ tree *expression }

var embeddedProduction = newProduction[embeddedExpression]()

type embeddedExpression struct {
	Value *expression `parser:"@@"`
}

// Parse implements participle.Parseable.
func (e *embedded) Parse(tokens *lexer.PeekingLexer) error {
	if e.tree = singleToken(tokens); e.tree != nil {
		return nil
	}
	whole, err := embeddedProduction().ParseFromLexer(tokens, participle.AllowTrailing(true))
	if err == nil {
		e.tree = whole.Value
	}
	return err
}

// singleToken consumes a name, an integer or ? that no more of an expression follows. Otherwise it returns nil.
func singleToken(tokens *lexer.PeekingLexer) *expression {
	start := tokens.MakeCheckpoint()
	token, p := *tokens.Next(), &primary{}
	switch next := tokens.Peek(); {
	case !next.EOF() && (next.Type != symbolToken || len(next.Value) > 1 || !strings.Contains(":]);", next.Value)):
	case token.Type == identToken:
		p.Name = token
	case token.Type == integerToken, token.Value == "?":
		p.Literal = token
	}
	if p.Pos = token.Pos; p.Name.Value+p.Literal.Value == "" {
		tokens.LoadCheckpoint(start)
		return nil
	}
	return &expression{First: &operand{Primary: p}}
}

func (e *embedded) optional() *expression {
	if e == nil {
		return nil
	}
	return e.tree
}

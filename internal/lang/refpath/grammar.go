package refpath

import (
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/front/habit"
)

// The grammar is flat, since an operator and its operands need not stand in the
// same brackets. checkOperandSyntax matches them up afterwards.

type pathSyntax struct {
	Parts []*partSyntax `parser:"@@*"`
}

type partSyntax struct {
	Label    *lexer.Token `parser:"  @Label"`
	Operator *lexer.Token `parser:"| @Operator"`
	Literal  *lexer.Token `parser:"| @(String | Item | Number | Param)"`
	Term     *termSyntax  `parser:"| @@"`
	Group    *groupSyntax `parser:"| @@"`
}

type termSyntax struct {
	Template   *templateSyntax    `parser:"( @@"`
	Exact      *lexer.Token       `parser:"| '|':Symbol @Name '|':Symbol"`
	Head       *nameSyntax        `parser:"| @@ )"`
	Attributes []*attributeSyntax `parser:"( '.':Symbol @@ )*"`
}

type attributeSyntax struct {
	List      []*nameSyntax  `parser:"  '(':Symbol @@ ( ',':Symbol @@ )* ')':Symbol"`
	Name      lexer.Token    `parser:"| @Name"`
	Arguments []*valueSyntax `parser:"  ( Arguments @@ ( ',':Symbol @@ )* ')':Symbol )?"`
	Indexes   []*indexSyntax `parser:"  @@*"`
}

type valueSyntax struct {
	Value lexer.Token `parser:"@(String | Param)"`
}

type nameSyntax struct {
	Name    lexer.Token    `parser:"@Name"`
	Indexes []*indexSyntax `parser:"@@*"`
}

type indexSyntax struct {
	Index lexer.Token `parser:"@Index"`
}

type templateSyntax struct {
	Name      lexer.Token       `parser:"@Template '(':Symbol"`
	Arguments []*argumentSyntax `parser:"@@ ( ',':Symbol @@ )* ')':Symbol '/':Symbol?"`
}

type argumentSyntax struct {
	Template *templateSyntax `parser:"  @@"`
	Word     *lexer.Token    `parser:"| @(Name | String)"`
}

type groupSyntax struct {
	Mark  *lexer.Token `parser:"@('!':Symbol | '*':Symbol)?"`
	Open  lexer.Token  `parser:"@('{':Symbol | '(':Symbol | '[':Symbol | '<':Symbol)"`
	Body  *pathSyntax  `parser:"@@?"`
	Close lexer.Token  `parser:"@('}':Symbol | ')':Symbol | ']':Symbol | '>':Symbol)"`
	Star  bool         `parser:"@'*':Symbol?"`
}

// definition only names the tokens: the scanner has made them already.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": nameToken, "Template": templateToken, "Index": indexToken, "String": stringToken, "Item": itemToken,
		"Number": numberToken, "Operator": operatorToken, "Label": labelToken, "Symbol": symbolToken,
		"Param": paramToken, "Arguments": argumentsToken,
	}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

var pathParser = sync.OnceValue(func() *participle.Parser[pathSyntax] {
	return participle.MustBuild[pathSyntax](participle.Lexer(definition{}), participle.UseLookahead(0))
})

type tokenList []lexer.Token

func (l *tokenList) Next() (lexer.Token, error) {
	token := (*l)[0]
	*l = (*l)[1:]
	return token, nil
}

func spanOf(source *diag.Source, token lexer.Token) diag.Span {
	return source.Span(token.Pos.Offset, token.Pos.Column)
}

func parseTokens(source *diag.Source, tokens tokenList) (*pathSyntax, error) {
	if err := checkBrackets(source, tokens); err != nil {
		return nil, err
	}
	tree, err := grammar.Parse(source, pathParser(), &tokens)
	if fault, ok := errors.AsType[participle.Error](err); ok {
		at := spanOf(source, lexer.Token{Pos: fault.Position()})
		if at.Text() == "" {
			return nil, diag.Errorf(at, diag.Syntax, "the path ends too soon")
		}
		return nil, habit.Advised(diag.Errorf(at, diag.Syntax, "%s cannot stand here", at.Text()), at)
	}
	if err != nil {
		return nil, err
	}
	return tree, nil
}

const openers, closers = "{([<", "})]>"

// maxNesting keeps the recursive parser far from the end of the stack.
const maxNesting = 200

func checkBrackets(source *diag.Source, tokens []lexer.Token) error {
	var open []lexer.Token
	groups := 0
	for _, token := range tokens {
		at, closer := spanOf(source, token), strings.Index(closers, token.Value)
		switch {
		case !isSymbol(token):
		case strings.Contains(openers, token.Value):
			// Each is a part, and the grammar is slow enough to be spared a path that is sure to be refused.
			if groups++; groups > maxVisits {
				return diag.Errorf(at, diag.Limit, "the path has more than %d parts", maxVisits)
			}
			if open = append(open, token); len(open) > maxNesting {
				return diag.Errorf(at, diag.Limit, "brackets are nested more than %d deep", maxNesting)
			}
		case closer < 0:
		case len(open) > 0 && open[len(open)-1].Value[0] == openers[closer]:
			open = open[:len(open)-1]
		case token.Value == ">", len(open) == 0:
			return unopened(source, token)
		default:
			return mismatched(source, open[len(open)-1], token)
		}
	}
	if len(open) > 0 {
		return unclosed(source, open[len(open)-1])
	}
	return nil
}

func unclosed(source *diag.Source, opener lexer.Token) diag.Diagnostic {
	return diag.Errorf(spanOf(source, opener), diag.Syntax, "the bracket %s is never closed", opener.Value)
}

func unopened(source *diag.Source, closer lexer.Token) diag.Diagnostic {
	if closer.Value == ">" {
		return diag.Errorf(spanOf(source, closer), diag.Syntax, "> is not an operator, and closes no bracket").WithHint("write -> or =>")
	}
	return diag.Errorf(spanOf(source, closer), diag.Syntax, "this %s closes a bracket that was never opened", closer.Value)
}

func mismatched(source *diag.Source, opener, closer lexer.Token) diag.Diagnostic {
	line, _ := spanOf(source, opener).Position()
	return diag.Errorf(spanOf(source, closer), diag.Syntax, "this %s does not match the bracket %s on line %d", closer.Value,
		opener.Value, line)
}

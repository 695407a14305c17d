// Package grammar runs a Participle grammar so that it can be cancelled.
//
// The front ends' exported functions take a text and no context, and Participle takes none either.
// So the caller ties a context to the text, and the parse finds it there.
package grammar

import (
	"context"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

var watched sync.Map // *diag.Source to context.Context

// Within calls read, in which each Parse of the source ends with the context. If that has ended, its error is returned at once.
func Within[T any](ctx context.Context, source *diag.Source, read func() (T, error)) (T, error) {
	return support.Abandonable(ctx, func() (T, error) {
		defer Watch(ctx, source)()
		value, err := read()
		if ctx.Err() != nil {
			var none T
			return none, ctx.Err()
		}
		return value, err
	})
}

// Watch ties a context to a source, unless it has one, until release is called.
func Watch(ctx context.Context, source *diag.Source) (release func()) {
	if ctx.Done() == nil {
		return func() {}
	}
	if _, had := watched.LoadOrStore(source, ctx); had {
		return func() {}
	}
	return func() { watched.Delete(source) }
}

// fewTokens are parsed in a few tenths of a second at most, which is not worth the cost of tracing.
const fewTokens = 20_000

// Parse reads all the tokens, which are from the source.
func Parse[T any](source *diag.Source, parser *participle.Parser[T], from lexer.Lexer) (tree *T, err error) {
	tokens := &counter{Lexer: from}
	ctx := context.Background()
	if found, ok := watched.Load(source); ok {
		ctx = found.(context.Context)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	peeker, err := lexer.Upgrade(tokens)
	if err != nil {
		return nil, err
	}
	if tokens.count <= fewTokens || ctx.Done() == nil {
		return parser.ParseFromLexer(peeker)
	}
	if stopped := support.Catch[tracer](func() { tree, err = parser.ParseFromLexer(peeker, participle.Trace(tracer{ctx})) }); stopped != nil {
		return nil, stopped
	}
	return tree, err
}

type counter struct {
	lexer.Lexer
	count int
}

func (c *counter) Next() (lexer.Token, error) {
	c.count++
	return c.Lexer.Next()
}

// A tracer is the one hook that Participle calls as it goes.
type tracer struct{ ctx context.Context }

func (t tracer) Write(line []byte) (int, error) {
	support.Fail[tracer](t.ctx.Err())
	return len(line), nil
}

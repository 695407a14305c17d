package assist

import (
	"context"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/ir"
)

// An Input is a text, with all that its session has loaded.
type Input struct {
	Source *diag.Source
	// Syntax is the name that the user gave, if any.
	Syntax     string
	Vocabulary compile.Vocabulary
	Schemas    *catalog.Catalog
}

// Read never fails. If the context has ended, the document offers nothing.
func Read(ctx context.Context, in Input) *Document {
	text := in.Source.Text()
	if ctx.Err() != nil || strings.HasPrefix(text, "<") {
		return &Document{text: text}
	}
	return &Document{text: text, language: path{draft.Path{Span: in.Source.Span(0, len(text))}, in.namesFor(&ir.Query{})}}
}

// namesFor chooses the schema as lint does. It returns nil if there is none.
func (in Input) namesFor(outline ir.Document) *names {
	dictionary, err := in.Schemas.Find(in.Vocabulary.SchemaNames(outline))
	if err != nil {
		return nil
	}
	return newNames(in.Vocabulary, dictionary)
}

package qtrans

import (
	"context"

	"github.com/qtrans/qtrans/internal/assist"
)

// Assist reads a text for an editor, which can then ask for completions, hover texts, definitions, tokens and symbols.
// The text need not parse, and its schema is the one that Lint would use. One that cannot be read offers nothing.
func (s *Session) Assist(ctx context.Context, in Input) *assist.Document {
	source, err := s.admit(in).WithContext(ctx).text()
	if err != nil {
		return &assist.Document{}
	}
	return assist.Read(ctx, assist.Input{Source: source, Syntax: string(in.syntax), Vocabulary: s.currentVocabulary(), Schemas: &s.schemas})
}

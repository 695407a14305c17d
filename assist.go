package qtrans

import (
	"bytes"
	"context"
	"io"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// Assist reads a text for an editor, which can then ask for completions, hover texts, definitions, tokens and symbols.
// The text need not parse, and its schema is the one that Lint would use. One that cannot be read offers nothing.
func (s *Session) Assist(ctx context.Context, in Input) *assist.Document {
	source, err := s.admit(in).WithContext(ctx).draft()
	if err != nil {
		return &assist.Document{}
	}
	return assist.Read(ctx, assist.Input{Source: source, Syntax: string(in.syntax), Vocabulary: s.currentVocabulary(), Schemas: &s.schemas})
}

// draft does not decode a text in memory, since an editor's offsets are into that very text.
func (in Input) draft() (*diag.Source, error) {
	if in.open == nil || in.decoded != nil {
		return in.text()
	}
	text, err := io.ReadAll(io.LimitReader(in.open(), textfile.MaxText))
	if rest, isMarked := bytes.CutPrefix(text, []byte("\uFEFF")); isMarked {
		copy(text, bytes.Repeat([]byte(" "), len(text)-len(rest)))
	}
	return diag.NewSource(in.name, string(text)), err
}

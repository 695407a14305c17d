package lsp

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/internal/assist"

	"go.lsp.dev/protocol"
)

// A look is how an editor shows a kind of name.
type look struct {
	kind   assist.Kind
	token  protocol.SemanticTokenTypes
	item   protocol.CompletionItemKind
	symbol protocol.SymbolKind
}

// looks are in the order of the legend.
var looks = []look{
	{assist.Variable, protocol.SemanticTokenTypesVariable, protocol.CompletionItemKindVariable, protocol.SymbolKindVariable},
	{assist.Keyword, protocol.SemanticTokenTypesKeyword, protocol.CompletionItemKindKeyword, protocol.SymbolKindKey},
	{assist.Entity, protocol.SemanticTokenTypesClass, protocol.CompletionItemKindClass, protocol.SymbolKindClass},
	{assist.Type, protocol.SemanticTokenTypesType, protocol.CompletionItemKindStruct, protocol.SymbolKindStruct},
	{assist.Attribute, protocol.SemanticTokenTypesProperty, protocol.CompletionItemKindField, protocol.SymbolKindField},
	{assist.Item, protocol.SemanticTokenTypesEnumMember, protocol.CompletionItemKindEnumMember, protocol.SymbolKindEnumMember},
	{assist.View, protocol.SemanticTokenTypesInterface, protocol.CompletionItemKindInterface, protocol.SymbolKindInterface},
	{assist.Function, protocol.SemanticTokenTypesFunction, protocol.CompletionItemKindFunction, protocol.SymbolKindFunction},
	{assist.String, protocol.SemanticTokenTypesString, protocol.CompletionItemKindValue, protocol.SymbolKindString},
	{assist.Number, protocol.SemanticTokenTypesNumber, protocol.CompletionItemKindValue, protocol.SymbolKindNumber},
	{assist.Comment, protocol.SemanticTokenTypesComment, protocol.CompletionItemKindText, protocol.SymbolKindString},
	{assist.Operator, protocol.SemanticTokenTypesOperator, protocol.CompletionItemKindOperator, protocol.SymbolKindOperator},
	{assist.Tag, protocol.SemanticTokenTypesMacro, protocol.CompletionItemKindKeyword, protocol.SymbolKindObject},
	{assist.TagAttribute, protocol.SemanticTokenTypesParameter, protocol.CompletionItemKindProperty, protocol.SymbolKindProperty},
	{assist.Module, protocol.SemanticTokenTypesNamespace, protocol.CompletionItemKindModule, protocol.SymbolKindModule},
}

func indexOf(kind assist.Kind) int {
	return max(slices.IndexFunc(looks, func(l look) bool { return l.kind == kind }), 0)
}

func lookOf(kind assist.Kind) look { return looks[indexOf(kind)] }

func legend() protocol.SemanticTokensLegend {
	l := protocol.SemanticTokensLegend{TokenModifiers: []string{}}
	for _, look := range looks {
		l.TokenTypes = append(l.TokenTypes, string(look.token))
	}
	return l
}

// SemanticTokensFull divides a token at the ends of lines, as most clients need.
func (s *server) SemanticTokensFull(ctx context.Context, params *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	tokens := &protocol.SemanticTokens{Data: []uint32{}}
	d, a := s.requested(ctx, params.TextDocument)
	if d == nil {
		return tokens, nil
	}
	// Each position is counted from the one before, so that a long line costs no more than many short ones.
	lastLine, lastStart := 1, 0
	for _, t := range a.assistant().Tokens() {
		for start := t.Start; start < t.End; {
			line := d.index.LineAt(start)
			lineStart, text := d.index.Line(line)
			if end := min(t.End, lineStart+len(text)); end > start {
				moved := d.count(d.text[max(lastStart, lineStart):start])
				if line == 1 && len(tokens.Data) == 0 {
					moved += d.mark
				}
				tokens.Data = append(tokens.Data, uint32(line-lastLine), uint32(moved), uint32(d.count(d.text[start:end])), uint32(indexOf(t.Kind)), 0)
				lastLine, lastStart = line, start
			}
			next, _ := d.index.Line(line + 1)
			start = max(next, start+1)
		}
	}
	return tokens, ctx.Err()
}

package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/assist"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// requested returns nil for a document that is not open, or not ours. Later messages are read from here on.
func (s *server) requested(ctx context.Context, name protocol.TextDocumentIdentifier) (*document, *analysis) {
	d := s.document(name.URI)
	if admitNext(ctx); d == nil {
		return nil, nil
	}
	if a := s.current(d); a.assistant().IsOurs() {
		return d, a
	}
	return nil, nil
}

func (s *server) Completion(ctx context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	d, a := s.requested(ctx, params.TextDocument)
	if d == nil {
		return list, nil
	}
	cursor := d.offset(params.Position)
	completion := a.assistant().Complete(cursor)
	word, candidates := d.between(completion.Start, completion.End), completion.Candidates
	if list.IsIncomplete = len(candidates) > mostCandidates; list.IsIncomplete {
		candidates = likeliest(candidates, d.text[min(completion.Start, cursor):cursor])
	}
	for i, c := range candidates {
		item := protocol.CompletionItem{
			Label: c.Label, Kind: lookOf(c.Kind).item, TextEdit: &protocol.TextEdit{Range: word, NewText: c.Label},
			SortText: protocol.NewOptional(fmt.Sprintf("%05d", i)),
		}
		if c.Detail != "" {
			item.Detail.Set(c.Detail)
		}
		list.Items = append(list.Items, item)
	}
	return list, ctx.Err()
}

// mostCandidates bounds an answer, since sending all the names of a large schema takes far longer than finding them.
// The client asks again as more is typed.
const mostCandidates = 200

// likeliest takes first those that start with what is typed, then those that hold it, and then those that hold its letters in order.
func likeliest(candidates []assist.Candidate, typed string) []assist.Candidate {
	var ranks [3][]assist.Candidate
	typed = strings.ToLower(typed)
	for _, c := range candidates {
		switch label := strings.ToLower(c.Label); {
		case strings.HasPrefix(label, typed):
			ranks[0] = append(ranks[0], c)
		case strings.Contains(label, typed):
			ranks[1] = append(ranks[1], c)
		case holdsInOrder(label, typed):
			ranks[2] = append(ranks[2], c)
		}
	}
	all := slices.Concat(ranks[:]...)
	return all[:min(len(all), mostCandidates)]
}

func holdsInOrder(label, letters string) (found bool) {
	for _, letter := range letters {
		if _, label, found = strings.Cut(label, string(letter)); !found {
			return false
		}
	}
	return true
}

func (s *server) Hover(ctx context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	d, a := s.requested(ctx, params.TextDocument)
	if d == nil {
		return nil, nil
	}
	hover, ok := a.assistant().Hover(d.offset(params.Position))
	if !ok {
		return nil, nil
	}
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.TrimSpace(hover.Code + "\n\n" + hover.Note)}
	if s.markdown {
		content.Kind, content.Value = protocol.MarkupKindMarkdown, asMarkdown(hover)
	}
	return &protocol.Hover{Contents: content, Range: new(d.between(hover.Start, hover.End))}, nil
}

// asMarkdown keeps a schema's text from becoming links or pictures.
func asMarkdown(hover assist.Hover) string {
	var text strings.Builder
	if hover.Code != "" {
		fence := "```"
		for strings.Contains(hover.Code, fence) {
			fence += "`"
		}
		text.WriteString(fence + "express\n" + hover.Code + "\n" + fence + "\n\n")
	}
	for _, r := range hover.Note {
		if strings.ContainsRune("\\`*_[]<>#!|~&", r) {
			text.WriteByte('\\')
		}
		text.WriteRune(r)
	}
	return strings.TrimSpace(text.String())
}

func (s *server) Definition(ctx context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	none := protocol.LocationSlice{}
	d, a := s.requested(ctx, params.TextDocument)
	if d == nil {
		return none, nil
	}
	at, ok := a.assistant().Definition(d.offset(params.Position))
	if !ok || at.Source == nil {
		return none, nil
	}
	if at.Source.Name() == d.path && at.Source.Text() == d.text {
		return protocol.LocationSlice{{URI: d.uri, Range: d.between(at.Start, at.End)}}, nil
	}
	path, err := s.builtIn.fileOf(at.Source)
	if err != nil {
		return nil, err
	}
	return protocol.LocationSlice{{URI: uri.File(path), Range: newLines(at.Source.Text(), s.units).between(at.Start, at.End)}}, nil
}

func (s *server) DocumentSymbol(ctx context.Context, params *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	d, a := s.requested(ctx, params.TextDocument)
	if d == nil {
		return protocol.DocumentSymbolSlice{}, nil
	}
	tree := d.symbols(a.assistant().Symbols())
	if s.trees {
		return protocol.DocumentSymbolSlice(tree), nil
	}
	return d.flattened(protocol.SymbolInformationSlice{}, tree, nil), nil
}

func (d *document) symbols(symbols []assist.Symbol) []protocol.DocumentSymbol {
	tree := make([]protocol.DocumentSymbol, len(symbols))
	for i, s := range symbols {
		tree[i] = protocol.DocumentSymbol{
			Name: s.Name, Detail: new(s.Detail), Kind: lookOf(s.Kind).symbol, Children: d.symbols(s.Children),
			Range: d.between(s.Start, s.End), SelectionRange: d.between(s.NameStart, s.NameEnd),
		}
	}
	return tree
}

func (d *document) flattened(
	all protocol.SymbolInformationSlice, tree []protocol.DocumentSymbol, parent *string,
) protocol.SymbolInformationSlice {
	for _, s := range tree {
		all = d.flattened(append(all, protocol.SymbolInformation{
			BaseSymbolInformation: protocol.BaseSymbolInformation{Name: s.Name, Kind: s.Kind, ContainerName: parent},
			Location:              protocol.Location{URI: d.uri, Range: s.Range},
		}), s.Children, &s.Name)
	}
	return all
}

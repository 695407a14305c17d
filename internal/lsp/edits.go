package lsp

import (
	"context"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

func (d *document) edit(edits []diag.Edit) *protocol.WorkspaceEdit {
	changes := make([]protocol.TextEdit, len(edits))
	for i, e := range edits {
		changes[i] = protocol.TextEdit{Range: d.between(d.ofColumns(e.Line, e.Column, e.EndLine, e.EndColumn)), NewText: e.Text}
	}
	return d.changed(changes...)
}

func (d *document) changed(changes ...protocol.TextEdit) *protocol.WorkspaceEdit {
	return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{d.uri: changes}}
}

func (s *server) CodeAction(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	actions := []protocol.CommandOrCodeAction{}
	d, a := s.requested(ctx, params.TextDocument)
	if d == nil {
		return actions, nil
	}
	found, err := a.lint(ctx, d)
	isWanted := func(kind protocol.CodeActionKind) bool {
		return len(params.Context.Only) == 0 || slices.ContainsFunc(params.Context.Only, func(only protocol.CodeActionKind) bool {
			return strings.HasPrefix(string(kind)+".", string(only)+".")
		})
	}
	found = slices.DeleteFunc(slices.Clone(found), func(f diag.Diagnostic) bool { return !d.has(f) })
	for _, f := range found {
		// A cursor is seldom on the very word, so its whole line counts.
		at := d.between(d.spanOf(f))
		if at.Start.Line > params.Range.End.Line || at.End.Line < params.Range.Start.Line || !isWanted(protocol.CodeActionKindQuickFix) {
			continue
		}
		for _, fix := range f.Fixes() {
			actions = append(actions, &protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(fix.Certain),
				Diagnostics: []protocol.Diagnostic{d.diagnostic(f)}, Edit: d.edit(fix.Edits),
			})
		}
	}
	isCertain := func(f diag.Diagnostic) bool {
		return slices.ContainsFunc(f.Fixes(), func(fix diag.Fix) bool { return fix.Certain })
	}
	if err != nil || !isWanted(protocol.CodeActionKindSourceFixAll) || !slices.ContainsFunc(found, isCertain) {
		return actions, err
	}
	rewrites, _, err := a.session.Fix(ctx, a.lintOptions(), d.input())
	if err == nil && rewrites[0].Fixed > 0 {
		all := d.difference(strings.TrimPrefix(string(rewrites[0].After), byteOrderMark))
		actions = append(actions, &protocol.CodeAction{
			Title: "Apply the fixes that are certain", Kind: new(protocol.CodeActionKindSourceFixAll), Edit: d.changed(all),
		})
	}
	return actions, err
}

// Formatting leaves a text with errors as it is. Its diagnostics say why.
func (s *server) Formatting(ctx context.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	edits := []protocol.TextEdit{}
	d, _ := s.requested(ctx, params.TextDocument)
	if d == nil {
		return edits, nil
	}
	if formatted, err := qtrans.Format(d.input().WithContext(ctx)); err == nil && string(formatted) != d.text {
		edits = append(edits, d.difference(string(formatted)))
	}
	return edits, ctx.Err()
}

// difference replaces only the lines from the first change to the last, so that the editor's marks elsewhere stay.
func (d *document) difference(text string) protocol.TextEdit {
	before, after := slices.Collect(strings.Lines(d.text)), slices.Collect(strings.Lines(text))
	start, end := 0, len(d.text)
	for len(before) > 0 && len(after) > 0 && before[0] == after[0] {
		start, before, after = start+len(before[0]), before[1:], after[1:]
	}
	for len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1] {
		end, before, after = end-len(before[len(before)-1]), before[:len(before)-1], after[:len(after)-1]
	}
	return protocol.TextEdit{Range: d.between(start, end), NewText: strings.Join(after, "")}
}

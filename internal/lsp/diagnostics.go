package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

func (w *workspace) lintOptions() (options qtrans.LintOptions) {
	for _, code := range w.settings.Disable {
		options.Disable = append(options.Disable, diag.Code(code))
	}
	return options
}

// lint gives nothing for a file that is not ours.
func (a *analysis) lint(ctx context.Context, d *document) (diag.List, error) {
	return a.found.Get(ctx, func() (diag.List, error) {
		if !a.assistant().IsOurs() {
			return nil, nil
		}
		found, err := a.session.Lint(ctx, a.lintOptions(), d.input())
		// What other files could do better, such as an ARM that this table leaves unmapped, is not this one's concern.
		found = slices.DeleteFunc(found, func(f diag.Diagnostic) bool { return f.Severity != diag.Error && !d.has(f) })
		// The saved version of this very file may be what could not be loaded.
		faults := slices.DeleteFunc(slices.Clone(a.faults), d.has)
		if len(faults) > 0 {
			// Names may be unknown only for want of what was not loaded.
			found = slices.DeleteFunc(found, func(f diag.Diagnostic) bool { return f.Code != diag.Syntax })
		}
		return append(faults, found...), err
	})
}

func (d *document) has(f diag.Diagnostic) bool {
	return filepath.Clean(f.File) == filepath.Clean(d.path)
}

func (s *server) publish(d *document, a *analysis) {
	found, err := a.lint(d.ctx, d)
	if err != nil {
		return
	}
	diagnostics := make([]protocol.Diagnostic, len(found))
	for i, f := range found {
		diagnostics[i] = d.diagnostic(f)
	}
	s.publishing.Lock()
	defer s.publishing.Unlock()
	d.mu.Lock()
	isCurrent := d.analysis == a && d.ctx.Err() == nil
	if d.mu.Unlock(); isCurrent {
		// If this fails, so has the connection.
		_ = s.client.PublishDiagnostics(s.ctx,
			&protocol.PublishDiagnosticsParams{URI: d.uri, Version: protocol.NewOptional(d.version), Diagnostics: diagnostics})
	}
}

var severities = map[diag.Severity]protocol.DiagnosticSeverity{
	diag.Error: protocol.DiagnosticSeverityError, diag.Warning: protocol.DiagnosticSeverityWarning,
	diag.Note: protocol.DiagnosticSeverityInformation,
}

// diagnostic puts a fault of another file, such as a schema, at the start of this one.
func (d *document) diagnostic(f diag.Diagnostic) protocol.Diagnostic {
	out := protocol.Diagnostic{Severity: severities[f.Severity], Code: protocol.String(f.Code), Source: protocol.NewOptional("qtrans")}
	message := f.Message
	if f.Hint != "" {
		message += " (" + f.Hint + ")"
	}
	switch {
	case d.has(f):
		out.Range = d.between(d.spanOf(f))
	case f.Line > 0:
		message = fmt.Sprintf("%s:%d:%d: %s", f.File, f.Line, f.Column, message)
		if path, err := filepath.Abs(f.File); err == nil {
			line := protocol.Position{Line: uint32(f.Line - 1)}
			out.RelatedInformation = []protocol.DiagnosticRelatedInformation{
				{Location: protocol.Location{URI: uri.File(path), Range: protocol.Range{Start: line, End: line}}, Message: f.Message},
			}
		}
	case f.File != "":
		message = f.File + ": " + message
	}
	out.Message = protocol.String(message)
	return out
}

func (d *document) spanOf(f diag.Diagnostic) (start, end int) {
	endLine, endColumn := f.End()
	return d.ofColumns(f.Line, f.Column, endLine, endColumn)
}

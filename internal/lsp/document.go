package lsp

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/support"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A document is one version of an open file. An edit makes another.
type document struct {
	uri     uri.URI
	version int32
	// path is only a name, unless isFile is set.
	path   string
	isFile bool
	lines
	// stale ends the work on this version.
	ctx   context.Context
	stale context.CancelFunc

	mu       sync.Mutex
	analysis *analysis
}

// An analysis is what is known of a document in one state of its project.
type analysis struct {
	*workspace
	assistant func() *assist.Document
	found     support.Once[diag.List]
}

func (d *document) input() qtrans.Input {
	if d.isFile {
		return qtrans.Edited(d.path, d.text)
	}
	return qtrans.Text(d.path, d.text)
}

// analysed reports whether the analysis is new, as it is once a file of the project has changed.
func (s *server) analysed(d *document) (_ *analysis, isNew bool) {
	w := s.workspaceOf(d)
	d.mu.Lock()
	defer d.mu.Unlock()
	if isNew = d.analysis == nil || d.analysis.workspace != w; isNew {
		// A request that was made before an edit still gets its answer.
		assistant := sync.OnceValue(func() *assist.Document { return w.session.Assist(s.ctx, d.input()) })
		d.analysis = &analysis{workspace: w, assistant: assistant}
	}
	return d.analysis, isNew
}

// current returns an analysis, and sees to it that the editor's diagnostics are of that.
func (s *server) current(d *document) *analysis {
	a, isNew := s.analysed(d)
	if isNew {
		s.inBackground(func() { s.publish(d, a) })
	}
	return a
}

func (s *server) inBackground(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		return
	}
	s.work.Go(func() {
		if err := support.Safely(func() error { work(); return nil }); err != nil {
			s.log(err)
		}
	})
}

func (s *server) document(name uri.URI) *document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.documents[name]
}

// replace takes nil for a document that is closed.
func (s *server) replace(name uri.URI, d *document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.documents[name]; old != nil {
		old.stale()
	}
	if s.documents[name] = d; d == nil {
		delete(s.documents, name)
	}
}

func (s *server) open(name uri.URI, version int32, text string) {
	d := &document{uri: name, version: version, path: name.Path(), isFile: name.IsFile(), lines: newLines(text, s.units)}
	if d.isFile {
		d.path = name.FsPath()
	}
	d.ctx, d.stale = context.WithCancel(s.ctx)
	s.replace(name, d)
	s.inBackground(func() {
		if d.ctx.Err() == nil {
			s.current(d)
		}
	})
}

func (s *server) DidOpen(_ context.Context, params *protocol.DidOpenTextDocumentParams) error {
	s.open(params.TextDocument.URI, params.TextDocument.Version, params.TextDocument.Text)
	return nil
}

func (s *server) DidChange(_ context.Context, params *protocol.DidChangeTextDocumentParams) error {
	d := s.document(params.TextDocument.URI)
	if d == nil {
		return fmt.Errorf("%s is changed, but is not open", params.TextDocument.URI)
	}
	text := d.lines
	for _, change := range params.ContentChanges {
		switch c := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			text = newLines(c.Text, s.units)
		case *protocol.TextDocumentContentChangePartial:
			whole := text.whole()
			inWhole := func(p protocol.Position) int {
				if p == (protocol.Position{}) {
					return 0
				}
				return len(whole) - len(text.text) + text.offset(p)
			}
			start := inWhole(c.Range.Start)
			text = newLines(whole[:start]+c.Text+whole[max(start, inWhole(c.Range.End)):], s.units)
		}
	}
	s.open(d.uri, params.TextDocument.Version, text.whole())
	return nil
}

func (s *server) DidClose(_ context.Context, params *protocol.DidCloseTextDocumentParams) error {
	s.replace(params.TextDocument.URI, nil)
	s.publishing.Lock()
	defer s.publishing.Unlock()
	return s.client.PublishDiagnostics(s.ctx,
		&protocol.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}})
}

func (s *server) DidSave(context.Context, *protocol.DidSaveTextDocumentParams) error {
	s.inBackground(s.refresh)
	return nil
}

func (s *server) DidChangeWatchedFiles(context.Context, *protocol.DidChangeWatchedFilesParams) error {
	s.inBackground(s.refresh)
	return nil
}

// refresh lints again each document whose project has changed.
func (s *server) refresh() {
	s.mu.Lock()
	open := slices.Collect(maps.Values(s.documents))
	s.mu.Unlock()
	used := map[*workspace]bool{}
	for _, d := range open {
		used[s.current(d).workspace] = true
	}
	s.workspaces.keep(used)
}

// watch is for the changes that no editor tells of.
func (s *server) watch() {
	const interval = 2 * time.Second
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-time.After(interval):
			// A defect is reported when a document next meets it.
			_ = support.Safely(func() error { s.refresh(); return nil })
		}
	}
}

package lsp_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/lsp"
	"github.com/qtrans/qtrans/internal/project"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

func TestMain(m *testing.M) { qtest.Main(m) }

// An editor is a client with a project in a folder of its own.
type editor struct {
	protocol.Server
	t            testing.TB
	folder       string
	capabilities protocol.ServerCapabilities
	version      int32
	conn         jsonrpc2.Conn
	// sent, unless it is nil, is told of each message once the server has read it.
	sent chan<- struct{}

	mu sync.Mutex
	// published has the last diagnostics of each document, and changed is closed when there are more.
	published map[uri.URI]*protocol.PublishDiagnosticsParams
	changed   chan struct{}
}

func load(_ context.Context, session *qtrans.Session, s project.Settings) (err error) {
	for _, path := range s.Schemas {
		err = errors.Join(err, session.LoadSchema(qtrans.File(path)))
	}
	for _, path := range s.Libraries {
		err = errors.Join(err, session.LoadLibrary(qtrans.File(path)))
	}
	for _, path := range s.Mappings {
		err = errors.Join(err, session.LoadMapping(qtrans.File(path)))
	}
	return err
}

const settings = `schemas = ["workshop.exp"]
libraries = ["bom-library.xml", "navigation.pl"]
mappings = ["workshop-mapping.xml"]`

// connect starts a server on a copy of the examples.
func connect(t testing.TB, options lsp.Options) *editor {
	e := &editor{t: t, folder: t.TempDir(), published: map[uri.URI]*protocol.PublishDiagnosticsParams{}, changed: make(chan struct{})}
	require.NoError(t, os.CopyFS(e.folder, os.DirFS("examples")))
	e.save(project.FileName, settings)
	near, far := net.Pipe()
	conn, ended := jsonrpc2.NewConn(jsonrpc2.NewStream(telling{near, e}), jsonrpc2.WithCodec(lsp.Codec{})), make(chan error)
	conn.Go(context.Background(), e.hear)
	if options.Load == nil {
		options.Load = load
	}
	go func() {
		_, err := lsp.Serve(context.Background(), far, far, options)
		ended <- err
	}()
	t.Cleanup(func() {
		assert.NoError(t, e.Exit(context.Background()))
		assert.NoError(t, <-ended)
		_ = near.Close()
	})
	e.Server, e.conn = protocol.ServerDispatcher(conn), conn
	return e
}

type telling struct {
	net.Conn
	editor *editor
}

func (t telling) Write(message []byte) (int, error) {
	n, err := t.Conn.Write(message)
	select {
	case t.editor.sent <- struct{}{}:
	default:
	}
	return n, err
}

func newEditor(t testing.TB, capabilities protocol.ClientCapabilities) *editor {
	return connect(t, lsp.Options{}).greet(capabilities)
}

func (e *editor) greet(capabilities protocol.ClientCapabilities) *editor {
	e.capabilities = qtest.Must(e.Initialize(e.t.Context(), &protocol.InitializeParams{Capabilities: capabilities})).Capabilities
	return e
}

func (e *editor) hear(_ context.Context, message *jsonrpc2.Request) (any, error) {
	params := &protocol.PublishDiagnosticsParams{}
	if message.Method() != protocol.MethodTextDocumentPublishDiagnostics {
		e.t.Errorf("the server says %s %s", message.Method(), message.Params())
		return nil, nil
	}
	assert.NoError(e.t, protocol.Unmarshal([]byte(string(message.Params())), params))
	e.mu.Lock()
	defer e.mu.Unlock()
	if last := e.published[params.URI]; last != nil && !params.Version.IsZero() {
		assert.LessOrEqual(e.t, value(last.Version), value(params.Version), "diagnostics are out of order")
	}
	close(e.changed)
	e.published[params.URI], e.changed = params, make(chan struct{})
	return nil, nil
}

func value[T any](o protocol.Optional[T]) T {
	v, _ := o.Get()
	return v
}

func (e *editor) save(name, text string) {
	path := filepath.Join(e.folder, name)
	require.NoError(e.t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(e.t, os.WriteFile(path, []byte(text), 0o600))
}

// A buffer is an open document.
type buffer struct {
	*editor
	id protocol.TextDocumentIdentifier
	// latest is its version.
	latest int32
}

func (e *editor) open(name, text string) *buffer {
	e.version++
	b := &buffer{e, protocol.TextDocumentIdentifier{URI: uri.File(filepath.Join(e.folder, name))}, e.version}
	require.NoError(e.t, e.DidOpen(e.t.Context(),
		&protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: b.id.URI, Version: b.latest, Text: text}}))
	return b
}

func (b *buffer) change(changes ...protocol.TextDocumentContentChangeEvent) {
	b.version++
	b.latest = b.version
	require.NoError(b.t, b.DidChange(b.t.Context(), &protocol.DidChangeTextDocumentParams{
		TextDocument: protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: b.id, Version: b.latest}, ContentChanges: changes,
	}))
}

func (b *buffer) retype(text string) {
	b.change(&protocol.TextDocumentContentChangeWholeDocument{Text: text})
}

func (b *buffer) apply(edits []protocol.TextEdit) {
	var changes []protocol.TextDocumentContentChangeEvent
	for i := len(edits) - 1; i >= 0; i-- {
		changes = append(changes, &protocol.TextDocumentContentChangePartial{Range: edits[i].Range, Text: edits[i].NewText})
	}
	b.change(changes...)
}

func (b *buffer) at(line, character int) protocol.TextDocumentPositionParams {
	at := protocol.Position{Line: uint32(line), Character: uint32(character)}
	return protocol.TextDocumentPositionParams{TextDocument: b.id, Position: at}
}

// await returns the diagnostics of the latest version, once they pass a test.
func (b *buffer) await(passes func([]protocol.Diagnostic) bool) []protocol.Diagnostic {
	b.t.Helper()
	for {
		b.mu.Lock()
		last, changed := b.published[b.id.URI], b.changed
		if b.mu.Unlock(); last != nil && value(last.Version) == b.latest && passes(last.Diagnostics) {
			return last.Diagnostics
		}
		select {
		case <-changed:
		case <-time.After(time.Minute):
			b.t.Fatalf("the diagnostics are still %+v", last)
		}
	}
}

func (b *buffer) diagnostics() []protocol.Diagnostic {
	return b.await(func([]protocol.Diagnostic) bool { return true })
}

// found gives each diagnostic's range and code.
func (b *buffer) found() (all []string) {
	for _, d := range b.diagnostics() {
		all = append(all, fmt.Sprint(describe(d.Range), " ", d.Code))
	}
	return all
}

func describe(r protocol.Range) string {
	return fmt.Sprintf("%d:%d-%d:%d", r.Start.Line, r.Start.Character, r.End.Line, r.End.Character)
}

func (b *buffer) complete(line, character int) []protocol.CompletionItem {
	result := qtest.Must(b.Completion(b.t.Context(), &protocol.CompletionParams{TextDocumentPositionParams: b.at(line, character)}))
	return result.(*protocol.CompletionList).Items
}

func (b *buffer) actions(line int, only ...protocol.CodeActionKind) (actions []*protocol.CodeAction) {
	at := b.at(line, 0).Position
	for _, action := range qtest.Must(b.CodeAction(b.t.Context(), &protocol.CodeActionParams{
		TextDocument: b.id, Range: protocol.Range{Start: at, End: at}, Context: protocol.CodeActionContext{Only: only},
	})) {
		actions = append(actions, action.(*protocol.CodeAction))
	}
	return actions
}

func (b *buffer) format() []protocol.TextEdit {
	return qtest.Must(b.Formatting(b.t.Context(), &protocol.DocumentFormattingParams{TextDocument: b.id}))
}

func (b *buffer) tokens() []uint32 {
	return qtest.Must(b.SemanticTokensFull(b.t.Context(), &protocol.SemanticTokensParams{TextDocument: b.id})).Data
}

func (b *buffer) hover(line, character int) *protocol.Hover {
	return qtest.Must(b.Hover(b.t.Context(), &protocol.HoverParams{TextDocumentPositionParams: b.at(line, character)}))
}

func (b *buffer) definitions(line, character int) protocol.LocationSlice {
	result := qtest.Must(b.Definition(b.t.Context(), &protocol.DefinitionParams{TextDocumentPositionParams: b.at(line, character)}))
	found, _ := result.(protocol.LocationSlice)
	return found
}

func (b *buffer) symbols() protocol.DocumentSymbolResult {
	return qtest.Must(b.DocumentSymbol(b.t.Context(), &protocol.DocumentSymbolParams{TextDocument: b.id}))
}

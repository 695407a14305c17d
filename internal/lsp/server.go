// Package lsp is a language server. It takes an editor's messages, and answers them with the session's lint,
// assistance and formatting. Each document is served by the session of the qtrans.toml that is nearest to it.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/project"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// Options are what the command supplies.
type Options struct {
	Version string
	// IgnoresProjects leaves out every qtrans.toml.
	IgnoresProjects bool
	// Load reads a project's files into a new session.
	Load func(context.Context, *qtrans.Session, project.Settings) error
}

type server struct {
	protocol.UnimplementedServer
	Options
	// ctx ends with the connection, and work counts what runs in the background until then.
	ctx    context.Context
	work   sync.WaitGroup
	client protocol.Client
	exit   func()

	// abilities and state are set and read only while a message holds up the next, or after that.
	abilities
	state state

	mu        sync.Mutex
	documents map[uri.URI]*document
	// requests cancels each that is being answered.
	requests map[jsonrpc2.ID]context.CancelFunc
	// publishing keeps the diagnostics of an older text from overtaking those of a newer.
	publishing sync.Mutex
	workspaces workspaces
	builtIn    builtInFiles
}

type state uint8

const (
	starting state = iota
	running
	shutDown
)

// abilities are what the client has said that it takes.
type abilities struct {
	units           units
	markdown, trees bool
}

// Serve answers one client until it says exit, or goes away. It reports whether the client asked for a shutdown first.
func Serve(ctx context.Context, in io.ReadCloser, out io.Writer, options Options) (isClean bool, err error) {
	ctx, stop := context.WithCancel(ctx)
	exited := make(chan struct{})
	s := &server{
		Options: options, ctx: ctx, exit: sync.OnceFunc(func() { close(exited) }),
		documents: map[uri.URI]*document{}, requests: map[jsonrpc2.ID]context.CancelFunc{},
	}
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(struct {
		io.ReadCloser
		io.Writer
	}{in, out}), jsonrpc2.WithCodec(codec{}))
	s.client = protocol.ClientDispatcher(conn)
	conn.Go(ctx, s.handler())
	s.work.Go(s.watch)
	select {
	case <-exited:
	case <-ctx.Done():
	case <-conn.Done():
		if err = conn.Err(); errors.Is(err, io.EOF) {
			err = nil
		} else if err != nil {
			err = fmt.Errorf("the connection to the editor has failed: %w", err)
		}
	}
	s.mu.Lock()
	stop()
	isClean = s.state == shutDown
	s.mu.Unlock()
	s.work.Wait()
	s.builtIn.remove()
	return isClean, err
}

func (s *server) enter(next state) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.state = next
}

func abilitiesOf(client protocol.ClientCapabilities) abilities {
	a := abilities{units: units(protocol.PositionEncodingKindUTF16)}
	if client.General != nil {
		offered := client.General.PositionEncodings
		if at := slices.IndexFunc(offered, func(e protocol.PositionEncodingKind) bool { return units(e).isKnown() }); at >= 0 {
			a.units = units(offered[at])
		}
	}
	if text := client.TextDocument; text != nil {
		a.markdown = text.Hover != nil && slices.Contains(text.Hover.ContentFormat, protocol.MarkupKindMarkdown)
		symbols := text.DocumentSymbol
		a.trees = symbols != nil && symbols.HierarchicalDocumentSymbolSupport != nil && *symbols.HierarchicalDocumentSymbolSupport
	}
	return a
}

func (s *server) Initialize(_ context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.abilities = abilitiesOf(params.Capabilities)
	s.enter(running)
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "qtrans", Version: protocol.NewOptional(s.Version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: protocol.PositionEncodingKind(s.units),
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
			},
			CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{".", `\`, "<", ">", "-", `"`}},
			CodeActionProvider: &protocol.CodeActionOptions{
				CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, protocol.CodeActionKindSourceFixAll},
			},
			SemanticTokensProvider: &protocol.SemanticTokensOptions{Legend: legend(), Full: yes},
			HoverProvider:          yes, DefinitionProvider: yes, DocumentSymbolProvider: yes, DocumentFormattingProvider: yes,
		},
	}, nil
}

func (s *server) Shutdown(context.Context) error {
	s.enter(shutDown)
	return nil
}

func (s *server) Exit(context.Context) error {
	s.exit()
	return nil
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// An editedQuery has a name, after a bar, that is completed after three letters, and misspelt by each edit in another way.
type editedQuery struct{ title, file, text, name string }

var editedQueries = []editedQuery{
	{"a reference path", "tolerances.refpath", `product {product.id = 'bracket'} <- product_definition_formation.of_product
product_definition_formation <- product_definition.formation
product_definition <- product_definition_shape.definition
product_definition_shape <- shape_aspect.of_shape
shape_aspect <- |.toleranced_shape_aspect
geometric_tolerance.magnitude -> measure_with_unit.value_component
`, "geometric_tolerance"},
	{"an EXPRESS query", "positions.exp", `QUERY(t <* | |
  (t.magnitude.value_component < 0.1) AND (SIZEOF(USEDIN(t.toleranced_shape_aspect, '')) > 1))
`, "position_tolerance"},
}

// A listener hands on the number of diagnostics.
type listener struct {
	protocol.UnimplementedClient
	counts chan int
}

// PublishDiagnostics implements protocol.Client.
func (l listener) PublishDiagnostics(_ context.Context, params *protocol.PublishDiagnosticsParams) error {
	l.counts <- len(params.Diagnostics)
	return nil
}

// editor times a language server on AP242, as its client sees it, beside a cold lint of the same text.
func (c *runCommand) editor() error {
	settings := fmt.Sprintf("schemas = [%q]", c.in("schemas/ap242_n10962_mim_lf.exp"))
	if err := os.WriteFile(filepath.Join(c.scratch, "qtrans.toml"), []byte(settings), 0o600); err != nil {
		return err
	}
	process := exec.Command(c.qtrans, "lsp")
	in, inErr := process.StdinPipe()
	out, outErr := process.StdoutPipe()
	if err := errors.Join(inErr, outErr, process.Start()); err != nil {
		return err
	}
	heard := listener{counts: make(chan int, 1)}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	defer cancel()
	_, _, server := protocol.NewClient(ctx, heard, jsonrpc2.NewStream(struct {
		io.Reader
		io.WriteCloser
	}{out, in}))
	_, err := server.Initialize(ctx, &protocol.InitializeParams{})
	for i := 0; i < len(editedQueries) && err == nil; i++ {
		err = c.edit(ctx, server, heard, editedQueries[i])
	}
	return errors.Join(err, server.Shutdown(ctx), server.Exit(ctx), process.Wait())
}

func (c *runCommand) edit(ctx context.Context, server protocol.Server, heard listener, q editedQuery) error {
	const editsPerRound = 10
	path := filepath.Join(c.scratch, q.file)
	document := protocol.TextDocumentIdentifier{URI: uri.File(path)}
	before, after, _ := strings.Cut(q.text, "|")
	cursor := protocol.Position{
		Line: uint32(strings.Count(before, "\n")), Character: uint32(len(before) - strings.LastIndex(before, "\n") - 1 + 3),
	}
	lint := c.ours("lint", path, "--schema", c.in("schemas/ap242_n10962_mim_lf.exp"), "--format", "json")
	lint.mayFind = true
	diagnostics := func() int {
		select {
		case count := <-heard.counts:
			return count
		case <-ctx.Done():
			return -1
		}
	}
	err := server.DidOpen(ctx,
		&protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: document.URI, Text: before + q.name + after}})
	if count := diagnostics(); err != nil || count != 0 {
		return errors.Join(err, fmt.Errorf("%s has %d diagnostics before any edit", q.file, count))
	}
	var linting, editing, completing []float64
	var count, offered int
	for n := range c.Rounds * editsPerRound {
		text := fmt.Sprint(before, q.name, n, after)
		began := time.Now()
		if err := server.DidChange(ctx, &protocol.DidChangeTextDocumentParams{
			TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: document, Version: int32(n + 1)},
			ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: text}},
		}); err != nil {
			return err
		}
		count = diagnostics()
		editing, began = append(editing, time.Since(began).Seconds()), time.Now()
		result, err := server.Completion(ctx,
			&protocol.CompletionParams{TextDocumentPositionParams: protocol.TextDocumentPositionParams{TextDocument: document, Position: cursor}})
		completing = append(completing, time.Since(began).Seconds())
		list, ok := result.(*protocol.CompletionList)
		if !ok || !slices.ContainsFunc(list.Items, func(item protocol.CompletionItem) bool { return item.Label == q.name }) {
			return errors.Join(err, fmt.Errorf("%s is not offered", q.name))
		}
		if offered = len(list.Items); n%editsPerRound > 0 {
			continue
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
		cold, err := lint.run()
		// The array has a line for each diagnostic, and two for its brackets.
		if linting = append(linting, cold.seconds); err != nil || count < 1 || cold.answer-2 != count {
			return errors.Join(err, fmt.Errorf("lint has %d diagnostics, and the server %d", cold.answer-2, count))
		}
	}
	cold := measure{name: "a cold `lint`", seconds: median(linting)}
	printSpeed("The diagnostics of an edit, in "+q.title+" on AP242", measure{seconds: median(editing), answer: count}, cold)
	printSpeed("A completion there", measure{seconds: median(completing), answer: offered}, cold)
	return nil
}

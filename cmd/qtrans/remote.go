package main

import (
	"cmp"
	"errors"
	"os"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/server/client"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/support"
)

// tokenVariable holds the secret that a server and its clients share.
const tokenVariable = "QTRANS_TOKEN"

// gather loads a setting, which finds its faults here, and returns every file that this took.
func (a *app) gather(setting request.Setting) (textfile.Bundle, error) {
	bundle, session := textfile.Bundle{}, qtrans.NewSession()
	files := textfile.Recording(bundle)
	session.UseFS(files.FS())
	// Only the server knows which schemas it has by name.
	setting = setting.WithoutSchemaName(files)
	return bundle, request.Loader{Session: session, Files: files, Input: func(path string) (qtrans.Input, error) {
		if path != request.Stdin {
			return a.input(path)
		}
		raw, err := a.stdin()
		bundle[path] = raw
		return qtrans.Text(request.StdinName, raw), err
	}}.Load(setting)
}

func (a *app) stdin() (string, error) {
	if _, err := a.input(request.Stdin); err != nil {
		return "", err
	}
	return textfile.ReadRawFrom(a.ctx, request.StdinName, os.Stdin)
}

// toSend returns the query with all the files that it needs.
func (f queryFlags) toSend(a *app, args []string) (q request.Query, err error) {
	path, models, err := f.split(args)
	if err != nil {
		return q, err
	}
	params, err := request.Params(f.Param)
	if err != nil {
		return q, err
	}
	bundle, err := a.gather(f.setting())
	if err != nil {
		return q, err
	}
	source, err := f.source(a, path)
	if err != nil {
		return q, err
	}
	if f.Text == nil && path != request.Stdin && textfile.StartsAsXML(source.Text()) {
		// Parsing PMQL reads the files of properties that it names. Any fault is the server's to report.
		_, _ = qtrans.Format(qtrans.Edited(path, source.Text()).As(f.From).WithFS(textfile.Recording(bundle).FS()).WithContext(a.ctx))
	}
	return request.Query{
		Query: source.Text(), Name: source.Name(), From: f.From, Param: params, Models: models,
		Setting: f.setting(), Carried: request.Carry(bundle),
	}, nil
}

func (f queryFlags) source(a *app, path string) (*diag.Source, error) {
	switch {
	case f.Text != nil:
		return textfile.Decode("-e", *f.Text)
	case path != request.Stdin:
		return textfile.Read(path)
	}
	raw, err := a.stdin()
	if err != nil {
		return nil, err
	}
	return textfile.Decode(request.StdinName, raw)
}

// onServer has the server print the answer, by the same code that a local run does.
func (c *runCommand) onServer(a *app) error {
	server, err := client.New(*c.Server, strings.TrimSpace(os.Getenv(tokenVariable)))
	if err != nil {
		return err
	}
	asked := wire.Run{
		Shape: shapeOf(c.Rows, c.Table), Budget: request.Budget(c.Budget), NoOptimize: c.NoOptimize,
		Reading: wire.Reading{Encoding: c.Reading.Encoding, Link: c.Reading.Link},
	}
	if err := c.chooseFormat(a); err != nil {
		return err
	}
	if asked.Query, err = c.Query.toSend(a, c.Files); err != nil {
		return err
	}
	a.progress.Set("running", 0, 0)
	var failure error
	err = a.print(c.Output, c.printer(a, false), func(p report.Printer) error {
		asked.Answer = c.answer()
		asked.Terminal = &wire.Terminal{Format: p.Format, Width: p.Width, Colour: p.Colour, ColourDiagnostics: hasColour(os.Stderr)}
		var found []wire.Diagnostic
		found, failure = server.Run(a.ctx, asked, p.Out)
		for _, d := range found {
			a.say(harmless(d.Rendered))
		}
		return failure
	})
	if errors.Is(failure, client.ErrFailed) {
		a.failed = true
		return errFindings
	} else if err != nil {
		return cmp.Or(a.ctx.Err(), err)
	}
	return nil
}

var colourCode = support.LazyRegexp(`\x1b\[(0|1;3[136])m`)

// harmless lets what a server has rendered set colours, and do nothing else to a terminal.
func harmless(text string) string {
	var out strings.Builder
	done := 0
	for _, code := range colourCode().FindAllStringIndex(text, -1) {
		out.WriteString(support.EscapeControlsKeeping(text[done:code[0]], "\n") + text[code[0]:code[1]])
		done = code[1]
	}
	return out.String() + support.EscapeControlsKeeping(text[done:], "\n")
}

package main

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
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
	setting.Schema = slices.DeleteFunc(slices.Clone(setting.Schema), func(arg string) bool { return request.IsSchemaName(files, arg) })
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
	if _, q.Models, err = f.query(&app{}, args); err != nil {
		return q, err
	}
	if q.Param, err = request.Params(f.Param); err != nil {
		return q, err
	}
	bundle, err := a.gather(f.setting())
	if err != nil {
		return q, err
	}
	var raw string
	switch {
	case f.Text != nil:
		q.Name, raw = "-e", *f.Text
	case args[0] == request.Stdin:
		q.Name = request.StdinName
		raw, err = a.stdin()
	default:
		q.Name = args[0]
		raw, err = textfile.Files{}.ReadRaw(q.Name)
	}
	if err != nil {
		return q, err
	}
	source, err := textfile.Decode(q.Name, raw)
	if err != nil {
		return q, err
	}
	if f.Text == nil && args[0] != request.Stdin && textfile.StartsAsXML(source.Text()) {
		// PMQL names files of properties. Any fault is the server's to report.
		in := qtrans.Edited(q.Name, source.Text()).As(f.From).WithFS(textfile.Recording(bundle).FS())
		_, _ = qtrans.Format(in.WithContext(a.ctx))
	}
	q.Query, q.From, q.Setting, q.Carried = source.Text(), f.From, f.setting(), request.Carry(bundle)
	return q, nil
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
	err = a.print(c.Output, c.printer(a, false), func(p report.Printer) error {
		asked.Answer = c.answer()
		asked.Terminal = &wire.Terminal{Format: p.Format, Width: p.Width, Colour: p.Colour, ColourDiagnostics: hasColour(os.Stderr)}
		found, err := server.Run(a.ctx, asked, p.Out)
		for _, d := range found {
			a.say(support.EscapeControlsKeeping(d.Rendered, "\n\x1b"))
		}
		if err != nil && !errors.Is(err, client.ErrFailed) {
			return cmp.Or(a.ctx.Err(), err)
		}
		return err
	})
	if errors.Is(err, client.ErrFailed) {
		a.failed, err = true, errFindings
	}
	return err
}

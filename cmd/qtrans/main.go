// Command qtrans queries and checks STEP and IFC files.
// docs/commands.md describes it.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
)

type commands struct {
	Run       runCommand       `cmd:"" help:"Print the rows of a query on models."`
	Translate translateCommand `cmd:"" help:"Write a query, library or mapping table as canonical SDAI XML V1.1, or a query as a reference path."`
	Check     checkCommand     `cmd:"" help:"Hold models to their schema."`
	Schema    schemaCommand    `cmd:"" help:"Work with schemas."`
	Info      infoCommand      `cmd:"" help:"Print a model's header, schema and instances by type."`
}

const (
	exitDone     = 0
	exitFindings = 1
	exitBadInput = 2
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	a := &app{
		ctx: context.Background(), session: qtrans.NewSession(), out: bufio.NewWriterSize(os.Stdout, 64<<10),
		onTerminal: term.IsTerminal(int(os.Stdout.Fd())), shown: map[diag.Diagnostic]bool{},
	}
	parser := kong.Must(&commands{}, kong.Name("qtrans"), kong.Description("Query STEP and IFC product data."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}), kong.WithHyphenPrefixedParameters(true))
	command, err := parser.Parse(flagsFirst(parser.Model.Node, args))
	if err != nil {
		err = usageError{err.Error()}
	} else {
		err = command.Run(a)
	}
	if flushErr := a.out.Flush(); err == nil {
		err = flushErr
	}
	a.showWarnings()
	if errors.Is(err, errFindings) {
		return exitFindings
	}
	if usage, ok := errors.AsType[usageError](err); ok {
		a.show(diag.List{{Severity: diag.Error, Code: diag.Usage, Message: usage.message, Hint: `see "qtrans --help"`}})
	} else {
		a.show(diag.From(err))
	}
	if err != nil {
		return exitBadInput
	}
	return exitDone
}

// A usageError is a fault in the command line, not in a file.
type usageError struct{ message string }

func (e usageError) Error() string { return e.message }

func usagef(format string, args ...any) error { return usageError{fmt.Sprintf(format, args...)} }

// An app is the state of one command.
type app struct {
	ctx        context.Context
	session    *qtrans.Session
	out        *bufio.Writer
	onTerminal bool
	readStdin  bool
	// watched are the things whose warnings are shown when the command ends.
	watched []func() diag.List
	shown   map[diag.Diagnostic]bool
}

func (a *app) watch(warnings func() diag.List) { a.watched = append(a.watched, warnings) }

func (a *app) showWarnings() {
	a.show(a.session.Warnings())
	for _, warnings := range a.watched {
		a.show(warnings())
	}
}

func (a *app) show(diagnostics diag.List) {
	for _, d := range diagnostics {
		if !a.shown[d] {
			a.shown[d] = true
			_, _ = io.WriteString(os.Stderr, d.Render())
		}
	}
}

// input returns a file, or standard input for "-".
func (a *app) input(path string) (qtrans.Input, error) {
	if path != "-" {
		return qtrans.File(path), nil
	}
	if a.readStdin {
		return qtrans.Input{}, usagef("standard input can be read only once")
	}
	a.readStdin = true
	return qtrans.Reader("<stdin>", os.Stdin), nil
}

// Command qtrans queries and checks STEP and IFC files.
// docs/commands.md describes it.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/alecthomas/kong"

	"github.com/qtrans/qtrans/diag"
)

type commands struct {
	Run        runCommand        `cmd:"" help:"Print the rows of a query on models."`
	Translate  translateCommand  `cmd:"" help:"Write queries, libraries or mapping tables as canonical SDAI XML V1.1, or queries as reference paths."`
	Lint       lintCommand       `cmd:"" help:"Report all the faults in queries, libraries and mapping tables."`
	Fmt        formatCommand     `cmd:"" help:"Lay queries out in the one way."`
	Explain    explainCommand    `cmd:"" help:"Show how a query runs, and why a result is empty."`
	Check      checkCommand      `cmd:"" help:"Hold models to their schema."`
	Info       infoCommand       `cmd:"" help:"Print a model's header, schema and instances by type."`
	Schema     schemaCommand     `cmd:"" help:"Work with schemas."`
	Completion completionCommand `cmd:"" help:"Print a script with which a shell completes commands and flags."`

	Version kong.VersionFlag `help:"Print the version."`
}

const (
	exitDone        = 0
	exitFindings    = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() { os.Exit(run(os.Args[1:])) }

func newParser() *kong.Kong {
	return kong.Must(&commands{}, kong.Name("qtrans"), kong.Description("Query STEP and IFC product data.\n\n"+examples[""]), kong.Vars{"version": version()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}), kong.WithHyphenPrefixedParameters(true))
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return "qtrans " + info.Main.Version
	}
	return "qtrans (devel)"
}

func run(args []string) int {
	a, parser := newApp(), newParser()
	command, err := parser.Parse(flagsFirst(parser.Model.Node, args))
	if err != nil {
		err = usageError{err.Error()}
	} else {
		err = command.Run(a)
	}
	err = a.finish(err)
	a.showWarnings()
	switch usage, isUsage := errors.AsType[usageError](err); {
	case err == nil && !a.failed:
		return exitDone
	case errors.Is(err, errFindings) && !a.failed:
		return exitFindings
	case isUsage:
		a.show(diag.List{{Severity: diag.Error, Code: diag.Usage, Message: usage.message, Hint: `see "qtrans --help"`}})
	case !errors.Is(err, errFindings):
		a.show(diag.From(err))
	}
	return exitBadInput
}

// A usageError is a fault in the command line, not in a file.
type usageError struct{ message string }

func (e usageError) Error() string { return e.message }

func usagef(format string, args ...any) error { return usageError{fmt.Sprintf(format, args...)} }

// errFindings ends a command that has printed what is wrong.
var errFindings = errors.New("there are findings")

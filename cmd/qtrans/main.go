// Command qtrans queries and checks STEP, IFC and XML files.
// docs/commands.md describes it.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	_ "github.com/qtrans/qtrans/backend/sqldb/drivers"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/syntax/all"
)

// newCommands returns the commands, each with its name and its line of help.
func newCommands() []command {
	return []command{
		{"run", &runCommand{}, "Print the rows of a query on models."},
		{"translate", &translateCommand{},
			"Write queries, libraries or mapping tables as canonical SDAI XML V1.1, or queries in another syntax."},
		{"lint", &lintCommand{}, "Report all the errors and warnings in queries, libraries, mapping tables and schemas."},
		{"fmt", &formatCommand{}, "Format queries, libraries, mapping tables and schemas."},
		{"lsp", &languageServerCommand{}, "Serve an editor with diagnostics, completion and formatting, on standard input and output."},
		{"serve", &serveCommand{}, "Answer queries over HTTP, and serve a workbench for the browser."},
		{"explain", &explainCommand{}, "Show how a query runs, and why a result is empty."},
		{"check", &checkCommand{}, "Validate models against their schema."},
		{"info", &infoCommand{}, "Print a model's header, schema and instances by type."},
		{"inspect", &inspectCommand{}, "Describe instances: their attributes, their users, and what the built-in libraries know of them."},
		{"export", &exportCommand{}, "Write a whole model, from a file or a database."},
		{"db", &databaseCommand{}, "Keep models and libraries in a database."},
		{"schema", &schemaCommand{}, "Work with schemas."},
		{"completion", &completionCommand{}, "Print a script with which a shell completes commands and flags."},
	}
}

type command struct {
	name  string
	flags kong.HelpProvider
	help  string
}

const (
	exitDone        = 0
	exitFindings    = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() {
	delayFirstCollection()
	os.Exit(run(os.Args[1:]))
}

// newParser includes only the named command, if there is one: reading all their flags takes longer than many a query.
func newParser(name string) *kong.Kong {
	options := []kong.Option{
		kong.Name("qtrans"), kong.Description("Query product data in STEP, IFC and XML.\n\n" + examples[""]),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}), kong.WithHyphenPrefixedParameters(true),
		kong.Vars{"syntaxes": strings.Join(all.Syntaxes.Names(), ","), "syntaxList": "One of " + strings.Join(all.Syntaxes.Names(), ", ")},
	}
	commands := newCommands()
	if at := slices.IndexFunc(commands, func(c command) bool { return c.name == name }); at >= 0 {
		commands = commands[at : at+1]
	}
	for _, c := range commands {
		options = append(options, kong.DynamicCommand(c.name, c.help, "", c.flags))
	}
	return kong.Must(&globalFlags{}, options...)
}

type globalFlags struct {
	Version  versionFlag `help:"Print the version."`
	NoConfig bool        `help:"Ignore qtrans.toml."`
}

type versionFlag bool

// BeforeReset is kong's hook for a flag that needs no command.
func (versionFlag) BeforeReset(parser *kong.Kong) error {
	_, err := fmt.Fprintln(parser.Stdout, version())
	if err == nil {
		parser.Exit(exitDone)
	}
	return err
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return "qtrans " + info.Main.Version
	}
	return "qtrans (devel)"
}

func run(args []string) int {
	args = withoutAliases(args)
	a, parser := newApp(), newParser(strings.Join(args[:min(len(args), 1)], ""))
	command, err := parser.Parse(flagsFirst(parser.Model.Node, args))
	if isClosedPipe(err) {
		return exitDone
	} else if err != nil {
		err = request.Usagef("%s", err)
	} else {
		for _, warning := range repeatedFlags(command) {
			a.warn(diag.Ignored, warning)
		}
		if err = a.applyProject(command); err == nil {
			err = command.Run(a)
		}
	}
	err = a.finish(err)
	a.showWarnings()
	if a.database != nil {
		// This lets SQLite fold its log into the file. Only the outcome of a check can still be waiting to be written.
		if err := a.database.Close(); err != nil {
			a.warn(diag.Database, diag.From(err)[0].Message)
		}
	}
	switch {
	case err == nil && !a.failed:
		return exitDone
	case errors.Is(err, errFindings) && !a.failed:
		return exitFindings
	case !errors.Is(err, errFindings):
		a.show(diag.From(err))
	}
	return exitBadInput
}

// errFindings ends a command that has printed what is wrong.
var errFindings = errors.New("there are findings")

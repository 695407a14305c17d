package main

import (
	"context"
	"os"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/lsp"
	"github.com/qtrans/qtrans/internal/project"
)

// Its flags are not those of other commands, since each document has the qtrans.toml that is nearest to itself.
type languageServerCommand struct {
	Stdio bool `hidden:"" help:"Some editors pass this. It is the only way."`
}

// Run implements the command.
func (c *languageServerCommand) Run(a *app) error {
	a.progress.Stop()
	options := lsp.Options{Version: version(), IgnoresProjects: a.ignoresProject, Load: loadProject}
	if isClean, err := lsp.Serve(a.ctx, os.Stdin, os.Stdout, options); err != nil || isClean {
		return err
	}
	// The protocol asks for status 1 if there was no shutdown before the exit.
	return errFindings
}

// loadProject reads a project's files as the flags of other commands do.
func loadProject(ctx context.Context, session *qtrans.Session, s project.Settings) error {
	setting := request.Setting{Schema: s.Schemas, Rules: s.Rules, Lib: s.Libraries, Mapping: s.Mappings, ARM: s.ARMs}
	return (&app{ctx: ctx, session: session, readStdin: true}).loader().Load(setting)
}

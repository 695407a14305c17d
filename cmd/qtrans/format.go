package main

import (
	"fmt"
	"io"
	"os"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
)

type formatCommand struct {
	Paths  []string    `arg:"" name:"path" help:"A query, library, mapping table, EXPRESS schema, file of rules, folder or pattern. - is standard input."`
	Syntax syntaxFlags `embed:""`
	Write  bool        `short:"w" xor:"mode" help:"Rewrite the files, instead of printing them."`
	Check  bool        `xor:"mode" help:"List the files that would change, and fail if there are any."`
}

// Run implements the command.
func (c *formatCommand) Run(a *app) error {
	files, err := fileset.Queries.Expand(c.Paths)
	if err != nil {
		return err
	}
	var outcome error
	for i, f := range files {
		a.progress.Set("formatting", i+1, len(files))
		before, after, err := c.format(f.Path)
		switch {
		case err != nil && f.IsOfAnotherKind(diag.From(err)[0]):
			continue
		case err != nil:
		case !c.Check && (!c.Write || f.Path == "-"):
			err = a.write("", after)
		case before == string(after):
		case c.Check:
			_, err = fmt.Fprintln(a.out, support.EscapeControls(f.Path))
			outcome = errFindings
		default:
			err = a.write(f.Path, after)
		}
		if a.ctx.Err() != nil {
			return outcome
		}
		if err != nil {
			a.skipFile(err)
		}
	}
	return outcome
}

func (c *formatCommand) format(path string) (before string, after []byte, err error) {
	in, reader := qtrans.File(path), os.Stdin
	if path != "-" {
		if reader, err = os.Open(path); err != nil {
			return "", nil, textfile.Unreadable(path, err)
		}
		defer func() { _ = reader.Close() }()
	}
	content, err := io.ReadAll(io.LimitReader(reader, textfile.MaxText+1))
	if err != nil {
		return "", nil, textfile.Unreadable(path, err)
	}
	if before = string(content); path == "-" {
		in = qtrans.Text("<stdin>", before)
	}
	if after, err = qtrans.Format(in.As(c.Syntax.From)); err == nil && textfile.IsWrapped(before) {
		err = diag.InFile(path, diag.Unsupported, "the query is in an archive or after other text, which formatting would lose")
	}
	return before, after, err
}

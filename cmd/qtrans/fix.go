package main

import (
	"bytes"
	"os"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/request"
)

// printsText reports whether --fix has a text with no file, which then takes standard output.
func (c *lintCommand) printsText() bool {
	return c.Fix && (c.Query.Text != nil || slices.Contains(c.Paths, "-"))
}

// fix rewrites the files, prints any other text, and returns what is left and how many diagnostics are put right.
func (c *lintCommand) fix(
	a *app, options qtrans.LintOptions, files []fileset.File, inputs []qtrans.Input,
) (left diag.List, fixed int, err error) {
	if c.Query.Text != nil && slices.Contains(c.Paths, "-") {
		return nil, 0, request.Usagef("--fix prints one text, so give either - or -e")
	}
	rewrites, left, err := a.session.Fix(a.ctx, options, inputs...)
	if err != nil {
		return nil, 0, err
	}
	isBehind, done := false, map[string]bool{}
	for i, r := range rewrites {
		var err error
		switch {
		case i >= len(files) || files[i].Path == "-":
			inputs[i] = qtrans.Text(r.Name, string(r.After)).As(c.Query.From)
			if i >= len(files) && !strings.HasSuffix(string(r.After), "\n") {
				r.After = append(r.After, '\n')
			}
			err = a.write("", r.After)
		case done[r.Name]:
			continue
		case r.Fixed > 0:
			done[r.Name], err = true, a.rewrite(r)
			isBehind = isBehind || err != nil
		}
		if a.ctx.Err() != nil {
			return nil, 0, a.ctx.Err()
		}
		if err != nil {
			a.skipFile(err)
		} else {
			fixed += r.Fixed
		}
		if r.Err != nil {
			a.skipFile(r.Err)
		}
	}
	if isBehind {
		// The report is of the files as they are. A pipe cannot be read again.
		inputs = slices.Clone(inputs)
		for i, f := range files {
			if f.Path != "-" && rewrites[i].Before != nil && !isRegular(f.Path) {
				inputs[i] = qtrans.Text(f.Path, string(rewrites[i].Before)).As(c.Query.From)
			}
		}
		left, err = a.session.Lint(a.ctx, options, inputs...)
	}
	return left, fixed, err
}

func isRegular(path string) bool {
	info := stat(path)
	return info != nil && info.Mode().IsRegular()
}

// rewrite leaves alone a file that someone has saved in the meantime.
func (a *app) rewrite(r qtrans.Rewrite) error {
	if !isRegular(r.Name) {
		return diag.InFile(r.Name, diag.Failed, "only a regular file can be fixed").WithHint("give the text on standard input, with -")
	}
	switch now, err := os.ReadFile(r.Name); {
	case err == nil && bytes.Equal(now, r.After):
		return nil
	case err != nil || !bytes.Equal(now, r.Before):
		return diag.InFile(r.Name, diag.Failed, "the file changed while it was linted, so it is not fixed")
	}
	return a.write(r.Name, r.After)
}

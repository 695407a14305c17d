package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// folder translates each query in or below a folder to the same relative path below another.
func (c *translateCommand) folder(a *app, folder string, options qtrans.TranslateOptions) error {
	if c.Output == "" || c.Output == "-" {
		return request.Usagef("to translate a folder, give another with -o")
	}
	files, err := fileset.Queries.Walk(folder)
	if err != nil {
		return err
	}
	if from, to := stat(folder), stat(c.Output); to != nil && os.SameFile(from, to) {
		return request.Usagef("-o must be another folder, since translation would replace the queries and lose their comments")
	}
	files = outside(files, c.Output, folder)
	libraries := librariesAmong(files)
	for _, dir := range slices.Sorted(maps.Keys(libraries)) {
		c.loadLibraries(a, libraries[dir])
	}
	var translated, warned, failed, others int
	targets, current := map[string]bool{}, ""
	finish := func(f fileset.File, translation qtrans.Translation, err error) {
		if err == nil {
			err = c.save(a, f, translation.Text, targets)
		}
		switch {
		case err != nil && f.IsOfAnotherKind(diag.From(err)[0]):
			others++
		case err != nil:
			failed++
			a.skipFile(err)
		default:
			translated, warned = translated+1, warned+min(len(translation.Warnings), 1)
			a.show(translation.Warnings)
		}
	}
	var incomplete []fileset.File
	alone := map[fileset.File]qtrans.Translation{}
	for i, f := range files {
		a.progress.Set("translating", i+1, len(files))
		if dir := filepath.Dir(f.Path); dir != current && len(libraries[dir]) > 0 {
			current = dir
			c.loadLibraries(a, libraries[dir])
		}
		if translation, err := a.session.Translate(qtrans.File(f.Path).As(c.Query.From), options); leftOut(translation) > 0 {
			incomplete, alone[f] = append(incomplete, f), translation
		} else {
			finish(f, translation, err)
		}
	}
	// What a table lacks may be in another. They are loaded last, so that they change no query and no table that is whole.
	isLinked := incomplete != nil && a.session.LoadMapping(qtrans.File(folder)) == nil
	for _, f := range incomplete {
		best := alone[f]
		if linked, err := a.session.Translate(qtrans.File(f.Path).As(c.Query.From), options); isLinked && err == nil &&
			len(linked.Text) > len(best.Text) && leftOut(linked) <= leftOut(best) {
			best = linked
		}
		finish(f, best, nil)
	}
	a.showWarnings()
	a.say(fmt.Sprintf("%d translated (%d with warnings), %d failed, %d skipped as no query\n", translated, warned, failed, others))
	return nil
}

func leftOut(translation qtrans.Translation) (count int) {
	for _, warning := range translation.Warnings {
		if warning.Code == diag.Untranslated {
			count++
		}
	}
	return count
}

// loadLibraries hides earlier ones of the same id, but for those given with --lib.
// A library's own faults are reported when it is translated.
func (c *translateCommand) loadLibraries(a *app, paths []string) {
	for _, path := range slices.Concat(paths, c.Query.Lib) {
		_ = a.session.LoadLibrary(qtrans.File(path))
	}
}

func stat(path string) os.FileInfo {
	info, _ := os.Stat(path)
	return info
}

// outside drops what an earlier run wrote, if the output is below the input.
func outside(files []fileset.File, output, input string) (kept []fileset.File) {
	below := func(folder, path string) bool {
		folder, _ = filepath.Abs(folder)
		path, _ = filepath.Abs(path)
		relative, err := filepath.Rel(folder, path)
		return err == nil && filepath.IsLocal(relative)
	}
	for _, f := range files {
		if !below(input, output) || !below(output, f.Path) {
			kept = append(kept, f)
		}
	}
	return kept
}

// librariesAmong returns the paths of the libraries by their folders.
func librariesAmong(files []fileset.File) map[string][]string {
	root := regexp.MustCompile(`^(?:\s|<\?[^>]*>|<!--(?s:.*?)-->|<![^>]*>)*<(?:[\w.-]+:)?query-lib\b([^>]*)`)
	libraries := map[string][]string{}
	for _, f := range files {
		if source, err := textfile.Read(f.Path); err == nil {
			if match := root.FindStringSubmatch(source.Text()); match != nil && !strings.Contains(match[1], "idref") {
				libraries[filepath.Dir(f.Path)] = append(libraries[filepath.Dir(f.Path)], f.Path)
			}
		}
	}
	return libraries
}

func (c *translateCommand) save(a *app, f fileset.File, text []byte, taken map[string]bool) error {
	extension := string(c.To)
	if c.To == qtrans.Prolog {
		extension = "pl"
	}
	target := filepath.Join(c.Output, strings.TrimSuffix(f.Below, filepath.Ext(f.Below))+"."+extension)
	for taken[strings.ToLower(target)] {
		target = strings.TrimSuffix(target, extension) + strings.TrimPrefix(filepath.Ext(f.Below), ".") + "." + extension
	}
	taken[strings.ToLower(target)] = true
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	return a.write(target, text)
}

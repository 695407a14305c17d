package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/syntax/all"
)

// A kind is the files that are taken from a folder.
type kind struct {
	name       string
	extensions []string
}

var (
	modelFiles = kind{
		"model", []string{".ifc", ".ifczip", ".stp", ".step", ".stpz", ".p21", ".ifc.gz", ".stp.gz", ".step.gz", ".p21.gz", ".ifcxml", ".xml"},
	}
	queryFiles = kind{"query", all.Syntaxes.Extensions()}
)

// A file is one that an argument stands for.
type file struct {
	path string
	// below is its path from the folder in which it was found or matched, and "" if an argument names it.
	below string
}

// expand replaces folders and patterns by the files in them. Not every shell does so.
func (k kind) expand(args []string) (files []file, err error) {
	for _, arg := range args {
		paths := []string{arg}
		if _, err := os.Stat(arg); err != nil && textfile.IsPattern(arg) {
			if paths = (textfile.Files{}).Glob(arg); len(paths) == 0 {
				return nil, diag.InFile(arg, diag.Unreadable, "no file has this name, or matches it")
			}
		}
		for _, path := range paths {
			found := []file{{path: path}}
			if path != arg {
				found[0].below = filepath.Base(path)
			}
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				if found, err = k.walk(path); err != nil {
					return nil, err
				}
			}
			files = append(files, found...)
		}
	}
	return files, nil
}

func (k kind) walk(folder string) (files []file, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path, lower := filepath.Join(folder, name), strings.ToLower(name)
		switch {
		case err != nil:
			return textfile.Unreadable(path, err)
		case name != "." && strings.HasPrefix(entry.Name(), ".") && entry.IsDir():
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") &&
			slices.ContainsFunc(k.extensions, func(e string) bool { return strings.HasSuffix(lower, e) }):
			files = append(files, file{path, filepath.FromSlash(name)})
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = diag.InFile(folder, diag.Unreadable, "the folder holds no "+k.name).
			WithHint("those taken end in " + strings.Join(k.extensions, " "))
	}
	return files, err
}

// isOfAnotherKind reports whether a fault only shows that a file in a folder is no query, such as XML data.
func (f file) isOfAnotherKind(fault diag.Diagnostic) bool {
	return f.below != "" && fault.File == f.path && fault.Code == diag.WrongKind
}

// A sifter tells the XML data in a folder from any other XML there, for which no schema is found.
type sifter struct {
	hasModel bool
	skipped  []diag.Diagnostic
}

// skips takes the outcome of reading each file.
func (s *sifter) skips(f file, err error) bool {
	s.hasModel = s.hasModel || err == nil
	if err == nil || f.below == "" || !strings.EqualFold(filepath.Ext(f.path), ".xml") || diag.From(err)[0].Code != diag.MissingSchema {
		return false
	}
	s.skipped = append(s.skipped, diag.From(err)[0])
	return true
}

// report warns once. If there was no model at all, the files must have been meant.
func (s *sifter) report(a *app) {
	switch {
	case len(s.skipped) == 0:
	case !s.hasModel:
		a.skipFile(diag.List(s.skipped))
	default:
		warning := diag.InFile(s.skipped[0].File, diag.Skipped, "this XML is left out, since no schema is found for it")
		if warning.Severity = diag.Warning; len(s.skipped) > 1 {
			warning.Message += fmt.Sprintf(", and so are %d more", len(s.skipped)-1)
		}
		a.show(diag.List{warning})
	}
}

// input returns a file, or standard input for "-".
func (a *app) input(path string) (qtrans.Input, error) {
	if path != "-" {
		return qtrans.File(path).WithContext(a.ctx), nil
	}
	if a.readStdin {
		return qtrans.Input{}, usagef("standard input can be read only once")
	}
	a.readStdin = true
	return qtrans.Reader("<stdin>", os.Stdin).WithContext(a.ctx), nil
}

func (a *app) inputs(files []file) ([]qtrans.Input, error) {
	inputs := make([]qtrans.Input, len(files))
	for i, f := range files {
		var err error
		if inputs[i], err = a.input(f.path); err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

// A reading waits for its models, and says whether the arguments stood for several.
type reading[T any] func() (all []T, isSeveral bool, err error)

// eachModel starts to read models in parallel. One that is named must be read. One that was found in a folder is skipped.
func eachModel[T any](a *app, args []string, read func(qtrans.Input) (T, error)) reading[T] {
	files, err := modelFiles.expand(args)
	var inputs []qtrans.Input
	if err == nil {
		inputs, err = a.inputs(files)
	}
	var (
		models  []T
		errs    []error
		readers sync.WaitGroup
		begun   atomic.Int64
	)
	readers.Go(func() {
		models, errs = support.InParallel(1, inputs, func(in qtrans.Input) (T, error) {
			a.progress.Set("reading", int(begun.Add(1)), len(inputs))
			return read(in)
		})
	})
	return func() (all []T, isSeveral bool, _ error) {
		readers.Wait()
		var others sifter
		for i, err := range errs {
			switch {
			case others.skips(files[i], err):
			case err == nil:
				all = append(all, models[i])
			case files[i].below == "", a.ctx.Err() != nil:
				return nil, false, err
			default:
				a.skipFile(err)
			}
		}
		others.report(a)
		return all, len(files)-len(others.skipped) > 1, err
	}
}

// mostOpen models stay open. Any further ones are read again when they are needed, so that memory does not grow with them.
const mostOpen = 64

func (a *app) parked(m *qtrans.Model) qtrans.Parked {
	if a.opened.Add(1) <= mostOpen {
		return m.Kept()
	}
	return m.Park()
}

// beginOpening takes the names of files or, with --db, of stored models. It leaves the models open: the process ends with the command.
func (a *app) beginOpening(args []string, how readingFlags) reading[qtrans.Parked] {
	opened := a.beginReading(args, how.encodingFlag)
	return func() ([]qtrans.Parked, bool, error) {
		found, isSeveral, err := opened()
		models := qtrans.ParkedModels(found)
		if err == nil && a.database == nil {
			models, err = models.Link(a.ctx)
		}
		if before := len(models); err == nil && how.Link {
			models, err = models.LinkPart21(a.ctx)
			isSeveral = isSeveral && (len(models) > 1 || before == 1)
		}
		a.watchModels(models)
		return models, isSeveral, err
	}
}

func (a *app) beginReading(args []string, how encodingFlag) reading[qtrans.Parked] {
	if a.database != nil {
		if how.Encoding != "" {
			a.warn(diag.Ignored, "a stored model keeps the encoding that it was imported with, so --encoding changes nothing")
		}
		return func() (all []qtrans.Parked, isSeveral bool, _ error) {
			models, err := a.database.Models(a.ctx, args...)
			for _, m := range models {
				all = append(all, m.Kept())
			}
			return all, len(models) > 1 || len(models) == 1 && len(models[0].Documents()) > 1, err
		}
	}
	return eachModel(a, args, inEncoding(how, func(in qtrans.Input) (qtrans.Parked, error) {
		m, err := a.session.Open(in)
		if err != nil {
			return qtrans.Parked{}, err
		}
		return a.parked(m), nil
	}))
}

func (a *app) watchModels(models qtrans.ParkedModels) {
	for _, m := range models {
		a.watch(m.Warnings)
	}
}

// oneModel opens the model that a command is for. With a database of one model, the name may be "".
func (a *app) oneModel(command, name string, database databaseFlags, schemas schemaFlags, how readingFlags) (*qtrans.Model, error) {
	var names []string
	if name != "" {
		names = []string{name}
	}
	if err := database.open(a); err != nil {
		return nil, err
	}
	if err := schemas.load(a); err != nil {
		return nil, err
	}
	found, _, err := a.beginOpening(names, how)()
	if err != nil {
		return nil, err
	}
	if len(found) != 1 {
		return nil, usagef("name the one model to %s; there are %d", command, len(found))
	}
	return found[0].Open(a.ctx)
}

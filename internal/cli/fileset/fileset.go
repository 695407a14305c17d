// Package fileset takes the paths, folders and patterns of a command line, and gives the models or queries that they stand for.
package fileset

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/syntax/all"
)

// A Kind is the files that are taken from a folder.
type Kind struct {
	name       string
	extensions []string
}

// The kinds.
var (
	Models = Kind{
		"model", []string{".ifc", ".ifczip", ".stp", ".step", ".stpz", ".p21", ".ifc.gz", ".stp.gz", ".step.gz", ".p21.gz", ".ifcxml", ".xml"},
	}
	Queries = Kind{"query", all.Syntaxes.Extensions()}
)

// A File is one that an argument stands for.
type File struct {
	Path string
	// Below is its path from the folder in which it was found or matched, and "" if an argument names it.
	Below string
}

// Expand replaces folders and patterns by the files in them. Not every shell does so.
func (k Kind) Expand(args []string) (files []File, err error) {
	for _, arg := range args {
		paths := []string{arg}
		if _, err := os.Stat(arg); err != nil && textfile.IsPattern(arg) {
			if paths = (textfile.Files{}).Glob(arg); len(paths) == 0 {
				return nil, diag.InFile(arg, diag.Unreadable, "no file has this name, or matches it")
			}
		}
		for _, path := range paths {
			found := []File{{Path: path}}
			if path != arg {
				found[0].Below = filepath.Base(path)
			}
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				if found, err = k.Walk(path); err != nil {
					return nil, err
				}
			}
			files = append(files, found...)
		}
	}
	return files, nil
}

// Walk returns those in or below a folder. It is an error if there are none.
func (k Kind) Walk(folder string) (files []File, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path, lower := filepath.Join(folder, name), strings.ToLower(name)
		switch {
		case err != nil:
			return textfile.Unreadable(path, err)
		case name != "." && strings.HasPrefix(entry.Name(), ".") && entry.IsDir():
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") &&
			slices.ContainsFunc(k.extensions, func(e string) bool { return strings.HasSuffix(lower, e) }):
			files = append(files, File{path, filepath.FromSlash(name)})
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = diag.InFile(folder, diag.Unreadable, "the folder holds no "+k.name).
			WithHint("those taken end in " + strings.Join(k.extensions, " "))
	}
	return files, err
}

// IsOfAnotherKind reports whether a fault only shows that a file in a folder is no query, such as XML data.
func (f File) IsOfAnotherKind(fault diag.Diagnostic) bool {
	return f.Below != "" && fault.File == f.Path && fault.Code == diag.WrongKind
}

// A Sifter tells the XML data in a folder from any other XML there, for which no schema is found.
type Sifter struct {
	hasModel bool
	skipped  []diag.Diagnostic
}

// Skips takes the outcome of reading each file.
func (s *Sifter) Skips(f File, err error) bool {
	s.hasModel = s.hasModel || err == nil
	if err == nil || f.Below == "" || !strings.EqualFold(filepath.Ext(f.Path), ".xml") || diag.From(err)[0].Code != diag.MissingSchema {
		return false
	}
	s.skipped = append(s.skipped, diag.From(err)[0])
	return true
}

// Report warns once. If there was no model at all, the files must have been meant, and it gives their errors.
func (s *Sifter) Report() diag.List {
	if len(s.skipped) == 0 || !s.hasModel {
		return s.skipped
	}
	warning := diag.InFile(s.skipped[0].File, diag.Skipped, "this XML is left out, since no schema is found for it")
	if warning.Severity = diag.Warning; len(s.skipped) > 1 {
		warning.Message += fmt.Sprintf(", and so are %d more", len(s.skipped)-1)
	}
	return diag.List{warning}
}

// Sifted is what came of reading some files as models.
type Sifted[T any] struct {
	Models []T
	// IsSeveral is set if more than one of the files was meant as a model.
	IsSeveral bool
	// Faults are about the files that are left out. An error among them fails the command when its work is done.
	Faults diag.List
}

// Sift takes the outcome of reading each file. One that is named must be read. One that was found in a folder is left out.
func Sift[T any](files []File, models []T, errs []error) (s Sifted[T], _ error) {
	var others Sifter
	for i, err := range errs {
		switch {
		case others.Skips(files[i], err):
		case err == nil:
			s.Models = append(s.Models, models[i])
		case files[i].Below == "":
			return s, err
		default:
			s.Faults.Add(diag.From(err)...)
		}
	}
	s.Faults.Add(others.Report()...)
	s.IsSeveral = len(files)-len(others.skipped) > 1
	return s, nil
}

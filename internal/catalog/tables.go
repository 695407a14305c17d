package catalog

import (
	"cmp"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/support"
)

// TableExtensions are those of the files that are searched for tables in a folder.
var TableExtensions = []string{".xml", ".htm", ".html", ".yaml", ".yml"}

// ReadTables reads a file, or the tables in or below a folder, or those among what a pattern matches.
func ReadTables(access textfile.Files, path string) ([]*refpath.Table, error) {
	files, isSearch, err := filesAt(access, path, func(name string) bool {
		return slices.Contains(TableExtensions, strings.ToLower(filepath.Ext(name)))
	})
	if err != nil {
		return nil, err
	}
	tables, errs := support.InParallel(fewestFiles, files, func(file string) (*refpath.Table, error) {
		source, err := access.Read(file)
		if err != nil {
			return nil, err
		}
		return grammar.Within(access.Context(), source, func() (*refpath.Table, error) { return refpath.ReadTable(source) })
	})
	if err := access.Context().Err(); err != nil {
		return nil, err
	}
	for _, err := range errs {
		// A module's folder holds much other XML and HTML.
		if err != nil && (!isSearch || diag.From(err)[0].Code != diag.WrongKind) {
			return nil, err
		}
	}
	if tables = slices.DeleteFunc(tables, func(t *refpath.Table) bool { return t == nil }); len(tables) == 0 {
		return nil, diag.InFile(path, diag.WrongKind, "there is no mapping table here").
			WithHint("those that are read end in " + strings.Join(TableExtensions, " "))
	}
	return tables, nil
}

// filesAt returns a file, or in order the wanted ones in or below a folder, or those for all that a pattern matches.
func filesAt(access textfile.Files, path string, wanted func(name string) bool) (files []string, isSearch bool, err error) {
	paths := []string{path}
	if _, err := access.Stat(path); err != nil && textfile.IsPattern(path) {
		if paths = access.Glob(path); len(paths) == 0 {
			return nil, false, diag.InFile(path, diag.Unreadable, "no file has this name, or matches it")
		}
		isSearch = true
	}
	for _, folder := range paths {
		if !access.IsFolder(folder) {
			files = append(files, folder)
			continue
		}
		below, err := filesBelow(access, folder, wanted)
		if err != nil {
			return nil, false, err
		}
		files, isSearch = append(files, below...), true
	}
	return files, isSearch, nil
}

// filesBelow passes over hidden files and folders.
func filesBelow(access textfile.Files, folder string, wanted func(name string) bool) ([]string, error) {
	entries, err := access.ReadDir(folder)
	if err != nil {
		return nil, textfile.Unreadable(folder, err)
	}
	each, errs := support.InParallel(fewestFiles, entries, func(entry fs.DirEntry) ([]string, error) {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			return filesBelow(access, path, wanted)
		case wanted(path):
			return []string{path}, nil
		}
		return nil, nil
	})
	return slices.Concat(each...), cmp.Or(errs...)
}

// fewestFiles are worth a goroutine.
const fewestFiles = 8

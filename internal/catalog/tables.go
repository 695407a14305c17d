package catalog

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/sync/errgroup"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// TableExtensions are those of the files that are searched for tables in a folder.
var TableExtensions = []string{".xml", ".htm", ".html", ".yaml", ".yml"}

// ReadTables reads a file, or the tables in or below a folder, or those among what a pattern matches.
func ReadTables(path string) ([]*refpath.Table, error) {
	files, isSearch, err := filesAt(path, func(name string) bool {
		return slices.Contains(TableExtensions, strings.ToLower(filepath.Ext(name)))
	})
	if err != nil {
		return nil, err
	}
	tables, errs := inParallel(files, func(file string) (*refpath.Table, error) {
		source, err := textfile.Read(file)
		if err != nil {
			return nil, err
		}
		return refpath.ReadTable(source)
	})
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
func filesAt(path string, wanted func(name string) bool) (files []string, isSearch bool, err error) {
	paths := []string{path}
	if _, err := os.Stat(path); err != nil && strings.ContainsAny(path, "*?[{") {
		if paths, _ = doublestar.FilepathGlob(path, doublestar.WithNoFollow()); len(paths) == 0 {
			return nil, false, diag.InFile(path, diag.Unreadable, "no file has this name, or matches it")
		}
		slices.Sort(paths)
		isSearch = true
	}
	for _, folder := range paths {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			files = append(files, folder)
			continue
		}
		isSearch = true
		if err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
			switch isHidden := err == nil && name != "." && strings.HasPrefix(entry.Name(), "."); {
			case err != nil:
				return textfile.Unreadable(filepath.Join(folder, name), err)
			case isHidden && entry.IsDir():
				return fs.SkipDir
			case !isHidden && !entry.IsDir() && wanted(name):
				files = append(files, filepath.Join(folder, name))
			}
			return nil
		}); err != nil {
			return nil, false, err
		}
	}
	return files, isSearch, nil
}

func inParallel[T any](files []string, read func(file string) (T, error)) ([]T, []error) {
	results, errs := make([]T, len(files)), make([]error, len(files))
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range files {
		readers.Go(func() error {
			results[i], errs[i] = read(file)
			return nil
		})
	}
	_ = readers.Wait()
	return results, errs
}

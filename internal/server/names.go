package server

import (
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// cleanName is how a model is known, on files as in a database.
func cleanName(name string) string { return path.Clean(filepath.ToSlash(name)) }

// chosen returns, in the order of the names, the models that have one, lie in it as a folder, or match it as a pattern.
// With no names it returns all. mark, unless it is nil, is told whether a model was named itself.
func chosen[T any](all []T, names []string, nameOf func(T) string, mark func(T, bool) T) (found []T, _ error) {
	if len(names) == 0 {
		return all, nil
	}
	known := make([]string, len(all))
	for i, m := range all {
		known[i] = nameOf(m)
	}
	for _, written := range names {
		name, before := cleanName(written), len(found)
		isNamed := slices.Contains(known, name)
		for i, m := range all {
			if known[i] == name || !isNamed && textfile.Covers(name, known[i]) {
				if mark != nil {
					m = mark(m, isNamed)
				}
				found = append(found, m)
			}
		}
		if len(found) == before {
			return nil, noModel(name, known)
		}
	}
	return found, nil
}

func noModel(name string, known []string) error {
	hint := ident.Suggest(name, known)
	if at := slices.IndexFunc(known, func(other string) bool { return path.Base(other) == path.Base(name) }); at >= 0 {
		hint = fmt.Sprintf("did you mean %q?", known[at])
	}
	return notFound(diag.InFile("", diag.UnknownName, fmt.Sprintf("the server has no model %q", name)).WithHint(hint))
}

// checkNewName keeps to names that every client can put in an address, and that no file on the server's disk can be mistaken for.
func checkNewName(name string) error {
	const longest = 1024
	if !fs.ValidPath(name) || name == "." || len(name) > longest || strings.ContainsFunc(name, unicode.IsControl) ||
		strings.Contains(name, `\`) {
		return refusal(http.StatusBadRequest, fmt.Sprintf("a model cannot be called %q", name), "give a relative path, such as site/house.ifc")
	}
	return nil
}

var modelRoute = support.LazyRegexp(`^(/v1/models/)(.+?)(/instances/[^/]+(?:/[a-z]+)?)?$`)

// escapeModelName lets the slashes in a model's name be written as they are.
func escapeModelName(u *url.URL) {
	if parts := modelRoute().FindStringSubmatch(u.EscapedPath()); parts != nil && !strings.Contains(strings.ToUpper(parts[2]), "%2F") {
		u.RawPath = parts[1] + strings.ReplaceAll(parts[2], "/", "%2F") + parts[3]
	}
}

package textfile

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// IsPattern reports whether a path has a character that could make it one.
func IsPattern(path string) bool { return strings.ContainsAny(path, "*?[{") }

// Glob returns, in order, the paths that match a pattern. A folder in it that exists means itself, whatever its name holds.
func (f Files) Glob(pattern string) (paths []string) {
	folder := filepath.Dir(pattern)
	for IsPattern(folder) && !f.IsFolder(folder) {
		folder = filepath.Dir(folder)
	}
	rest, err := filepath.Rel(folder, pattern)
	if err != nil {
		return nil
	}
	matches, _ := doublestar.Glob(f.Sub(folder), filepath.ToSlash(rest), doublestar.WithNoFollow())
	for _, match := range matches {
		paths = append(paths, filepath.Join(folder, filepath.FromSlash(match)))
	}
	slices.Sort(paths)
	return paths
}

// Matches is Glob for one path with slashes. The folders that both start with mean themselves.
func Matches(pattern, path string) bool {
	for {
		folder, rest, ok := strings.Cut(pattern, "/")
		below, isInside := strings.CutPrefix(path, folder+"/")
		if !ok || !isInside {
			matches, _ := doublestar.Match(pattern, path)
			return matches
		}
		pattern, path = rest, below
	}
}

// Covers reports whether a path with slashes matches a pattern, or lies in it as in a folder.
func Covers(pattern, path string) bool {
	return Matches(pattern, path) || strings.HasPrefix(path, pattern+"/")
}

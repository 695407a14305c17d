package link

import (
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

func clean(name string) string {
	return path.Clean(strings.ReplaceAll(filepath.ToSlash(name), `\`, "/"))
}

// stem is what a file is still called after it has been moved, packed or copied to a system that ignores case.
func stem(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path.Base(clean(name))), ".gz"), "z")
}

// find returns which of the given files another means by any of some names, or -1. It looks beside the file that
// refers, then at the name as it stands, and then for the only one with that last name.
func find(files []string, from int, names []string) int {
	folder := path.Dir(clean(files[from]))
	for _, means := range []func(file, name string) bool{
		func(file, name string) bool { return clean(file) == path.Join(folder, clean(name)) },
		func(file, name string) bool { return clean(file) == clean(name) },
		func(file, name string) bool { return stem(file) == stem(name) && path.Dir(clean(file)) == folder },
		func(file, name string) bool { return stem(file) == stem(name) },
	} {
		var found []int
		for i, file := range files {
			if i != from && slices.ContainsFunc(names, func(name string) bool { return means(file, name) }) {
				found = append(found, i)
			}
		}
		if len(found) == 1 {
			return found[0]
		}
	}
	return -1
}

// splitURI returns the file and the fragment of a reference in edition 3. The file is "" for one within the same file.
func splitURI(uri string) (file, fragment string) {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Opaque != "" {
		file, fragment, _ = strings.Cut(uri, "#")
		return file, fragment
	}
	return parsed.Path, parsed.Fragment
}

package xmlschema

import (
	"net/url"
	"path"
	"path/filepath"
	"strings"

	"github.com/qtrans/qtrans/internal/input/textfile"
)

// Locate returns the regular file that a location means, or else the one in the folder with its last name, or "".
func Locate(files textfile.Files, location, folder string) string {
	location = strings.ReplaceAll(location, `\`, "/")
	var candidates []string
	if u, err := url.Parse(location); err == nil && u.Host == "" &&
		(u.Scheme == "" || u.Scheme == "file") && !strings.HasPrefix(u.Path, "//") {
		candidates = append(candidates, u.Path, path.Base(u.Path))
	} else if err == nil && u.Path != "" {
		candidates = append(candidates, path.Base(u.Path))
	}
	for _, candidate := range append(candidates, path.Base(location)) {
		if candidate = filepath.FromSlash(candidate); !filepath.IsAbs(candidate) {
			candidate = filepath.Join(folder, candidate)
		}
		if files.IsFile(candidate) {
			return candidate
		}
	}
	return ""
}

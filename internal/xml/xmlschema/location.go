package xmlschema

import (
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// Locate returns the regular file that a location means, or else the one in the folder with its last name, or "".
func Locate(location, folder string) string {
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
		if info, err := os.Stat(candidate); err == nil && info.Mode().IsRegular() {
			return candidate
		}
	}
	return ""
}

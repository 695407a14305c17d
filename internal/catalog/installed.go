package catalog

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/backend/expressout"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/schema"
)

// Folder returns where installed schemas are kept: each whole, as UTF-8 EXPRESS, in
// a file named after it. It is "" if the user has no data folder.
func Folder() string {
	if data := os.Getenv("QTRANS_DATA"); data != "" {
		return filepath.Join(data, "schemas")
	}
	data := os.Getenv("XDG_DATA_HOME")
	switch home, err := os.UserHomeDir(); {
	case filepath.IsAbs(data):
	case runtime.GOOS == "windows" || runtime.GOOS == "darwin":
		if data, err = os.UserConfigDir(); err != nil {
			return ""
		}
	case err != nil:
		return ""
	default:
		data = filepath.Join(home, ".local", "share")
	}
	return filepath.Join(data, "qtrans", "schemas")
}

// An Installation is a schema in the user's data folder.
type Installation struct{ Name, Path string }

// Installed lists them by name.
func Installed() ([]Installation, error) {
	folder := Folder()
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, textfile.Unreadable(folder, err)
	}
	var all []Installation
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".exp"); ok && !strings.HasPrefix(name, ".") {
			all = append(all, Installation{name, filepath.Join(folder, entry.Name())})
		}
	}
	return all, nil
}

// Install keeps the chosen schema, or else each that no other imports, for later
// sessions. Nothing is written unless all of them are sound.
func (c *Catalog) Install() ([]Installation, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	roots := []*schema.Module{c.chosen}
	if c.chosen == nil {
		roots[0] = c.mainSchema()
	}
	if roots[0] == nil {
		roots = nil
		for _, t := range c.tops() {
			roots = append(roots, t.root)
		}
	}
	folder := Folder()
	switch {
	case len(roots) == 0,
		slices.ContainsFunc(roots, func(m *schema.Module) bool { return m.Name.Text == "" || !slices.Contains(c.modules, m) }):
		return nil, diag.InFile("", diag.WrongKind, "only a file with a SCHEMA of entities can be installed")
	case folder == "":
		return nil, diag.InFile("", diag.Failed, "there is no home folder to keep schemas in").WithHint("set QTRANS_DATA")
	}
	texts := make([][]byte, len(roots))
	for i, root := range roots {
		var err error
		if texts[i], err = c.wholeText(root); err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	var installed []Installation
	for i, root := range roots {
		path := filepath.Join(folder, root.Name.Key()+".exp")
		if err := textfile.Replace(path, texts[i]); err != nil {
			return installed, err
		}
		installed = append(installed, Installation{root.Name.Key(), path})
	}
	return installed, nil
}

// wholeText keeps a long form as its authors wrote it.
func (c *Catalog) wholeText(root *schema.Module) ([]byte, error) {
	root, err := c.configure(root)
	if err != nil {
		return nil, err
	}
	s, err := c.link(root)
	if err == nil {
		err = s.LoadAll()
	}
	if err != nil {
		return nil, err
	}
	source := root.Name.Span.Source
	if len(root.Imports) > 0 ||
		slices.ContainsFunc(c.modules, func(m *schema.Module) bool { return m != root && m.Name.Span.Source == source }) {
		return expressout.Write(s)
	}
	return []byte(source.Text()), nil
}

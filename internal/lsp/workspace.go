package lsp

import (
	"fmt"
	"hash/fnv"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/project"

	"github.com/bmatcuk/doublestar/v4"
)

// A workspace is a project as its files were at one time.
type workspace struct {
	session  *qtrans.Session
	settings project.Settings
	// faults are those of qtrans.toml, or of the first of its files that cannot be loaded.
	faults diag.List
	// stamp is of the files before they were read, so that no later change is missed.
	stamp uint64
}

// workspaces are by the path of qtrans.toml, which is "" for documents that have none.
type workspaces struct {
	mu     sync.Mutex
	byPath map[string]*workspace
}

func (all *workspaces) keep(used map[*workspace]bool) {
	all.mu.Lock()
	defer all.mu.Unlock()
	maps.DeleteFunc(all.byPath, func(_ string, w *workspace) bool { return !used[w] })
}

func (s *server) workspaceOf(d *document) *workspace {
	path := ""
	if !s.IgnoresProjects && d.isFile {
		path = project.Find(filepath.Dir(d.path))
	} else if !s.IgnoresProjects {
		path = project.Find(".")
	}
	all := &s.workspaces
	all.mu.Lock()
	defer all.mu.Unlock()
	// The settings are read each time: whether they are valid depends on other files too.
	w := &workspace{}
	var err error
	if path != "" {
		w.settings, err = project.Read(path)
	}
	w.stamp = stampOf(fmt.Sprint(w.settings, err), append(w.settings.Files(), catalog.Folder()))
	if known := all.byPath[path]; known != nil && known.stamp == w.stamp {
		return known
	}
	if w.session = qtrans.NewSession(); err == nil {
		err = s.Load(s.ctx, w.session, w.settings)
	}
	if w.faults = diag.From(err); all.byPath == nil {
		all.byPath = map[string]*workspace{}
	}
	all.byPath[path] = w
	return w
}

// stampOf changes with the name, size or time of any file that some paths or patterns stand for. That takes in an ARM beside a table.
func stampOf(settings string, paths []string) uint64 {
	stamp := fnv.New64a()
	_, _ = io.WriteString(stamp, settings)
	add := func(path string) {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			_, _ = fmt.Fprintln(stamp, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	for _, path := range paths {
		matches := []string{path}
		if _, err := os.Stat(path); err != nil && strings.ContainsAny(path, "*?[{") {
			matches, _ = doublestar.FilepathGlob(path)
		}
		for _, match := range matches {
			for _, file := range filesAt(match) {
				add(file)
			}
		}
	}
	return stamp.Sum64()
}

func filesAt(path string) (files []string) {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	if !info.IsDir() {
		return []string{path, filepath.Join(filepath.Dir(path), "arm.exp")}
	}
	_ = fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && name != "." && entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		files = append(files, filepath.Join(path, name))
		return nil
	})
	return files
}

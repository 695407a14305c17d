package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"testing/fstest"
)

// A Bundle holds the bytes of some files, by their paths as a user gave them. Those may be absolute, or lead upwards.
type Bundle map[string]string

// Files gives access to the bundle, and to nothing else.
func (b Bundle) Files() Files {
	tree := fstest.MapFS{}
	for name, content := range b {
		tree[placeInBundle(name)] = &fstest.MapFile{Data: []byte(content)}
	}
	return Files{within: bundled{tree}}
}

// placeInBundle gives each starting point a folder of its own, since a file system has no names above its root.
func placeInBundle(name string) string {
	name, ups := path.Clean(filepath.ToSlash(name))+"/", 0
	if path.IsAbs(name) {
		return path.Join("root", name)
	}
	for ; strings.HasPrefix(name, "../"); ups++ {
		name = name[len("../"):]
	}
	return path.Join(fmt.Sprint("up", ups), name)
}

type bundled struct{ tree fstest.MapFS }

func (b bundled) Open(name string) (fs.File, error) {
	file, err := b.tree.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		err = &fs.PathError{Op: "open", Path: name, Err: notBundled{}}
	}
	return file, err
}

type notBundled struct{}

func (notBundled) Error() string {
	return "the request carries no such file, and the server reads none of its own"
}

func (notBundled) Unwrap() error { return fs.ErrNotExist }

type recorder struct {
	mu   sync.Mutex
	into Bundle
}

// Recording gives access to the system's files, and copies into a bundle each that is read, unless that is as a model.
func Recording(into Bundle) Files { return Files{recorder: &recorder{into: into}} }

func (r *recorder) note(name, content string, err error) {
	if r != nil && err == nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.into[filepath.ToSlash(name)] = content
	}
}

// FS returns the access in the form that the root API takes. Within gives it back.
func (f Files) FS() fs.FS { return asFS{f} }

type asFS struct{ files Files }

func (f asFS) Open(name string) (fs.File, error) { return f.files.open(name) }

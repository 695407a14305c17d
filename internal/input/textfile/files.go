package textfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// Files is the access to files that a caller allows. The zero value is all of the system's.
type Files struct {
	// ctx is nil unless reading can be cancelled.
	ctx context.Context
	// within is nil for the system's.
	within fs.FS
	// recorder is nil unless copies are kept.
	recorder *recorder
}

// Within gives access to one file system only or, if that is nil, to none.
func Within(fsys fs.FS) Files {
	switch given := fsys.(type) {
	case nil:
		return Files{within: noFiles{}}
	case asFS:
		return given.files
	}
	return Files{within: fsys}
}

type noFiles struct{}

func (noFiles) Open(name string) (fs.File, error) {
	return nil, &fs.PathError{Op: "open", Path: name, Err: errors.New("this program gives no access to files")}
}

// WithContext returns the same access, with reading that ends with the context.
func (f Files) WithContext(ctx context.Context) Files {
	f.ctx = ctx
	return f
}

// Context is never nil.
func (f Files) Context() context.Context {
	if f.ctx == nil {
		return context.Background()
	}
	return f.ctx
}

// inside hands a file system only the names that its interface allows, so that none can lead out of it.
func inside[T any](f Files, name string, use func(fs.FS, string) (T, error)) (none T, _ error) {
	switch f.within.(type) {
	case noFiles:
	case bundled:
		name = placeInBundle(name)
	default:
		if name = path.Clean(filepath.ToSlash(name)); !fs.ValidPath(name) {
			return none, &fs.PathError{Op: "open", Path: name, Err: errors.New("it lies outside the files that this program gives access to")}
		}
	}
	return use(f.within, name)
}

func (f Files) open(name string) (fs.File, error) {
	if f.within != nil {
		return inside(f, name, fs.FS.Open)
	}
	return os.Open(name)
}

// Stat follows links.
func (f Files) Stat(name string) (fs.FileInfo, error) {
	if f.within != nil {
		return inside(f, name, fs.Stat)
	}
	return os.Stat(name)
}

// ReadDir lists a folder by name.
func (f Files) ReadDir(folder string) ([]fs.DirEntry, error) {
	if err := f.Context().Err(); err != nil {
		return nil, err
	}
	if f.within != nil {
		return inside(f, folder, fs.ReadDir)
	}
	return os.ReadDir(folder)
}

// Sub returns what is in a folder.
func (f Files) Sub(folder string) fs.FS {
	if f.within == nil {
		return os.DirFS(folder)
	}
	if sub, err := inside(f, folder, fs.Sub); err == nil {
		return sub
	}
	return noFiles{}
}

// IsFile reports whether a path is that of a regular file.
func (f Files) IsFile(name string) bool {
	info, err := f.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// IsFolder reports whether a path is that of a folder.
func (f Files) IsFolder(name string) bool {
	info, err := f.Stat(name)
	return err == nil && info.IsDir()
}

// Same reports whether two paths are those of one file.
func (f Files) Same(a, b string) bool {
	first, errA := f.Stat(a)
	second, errB := f.Stat(b)
	return errA == nil && errB == nil && (filepath.Clean(a) == filepath.Clean(b) || os.SameFile(first, second))
}

// ReadBelow follows no link out of the folder, unless the caller's file system does, and opens nothing that could block.
func (f Files) ReadBelow(folder, name string) ([]byte, error) {
	below := f.Sub(folder)
	if f.within == nil {
		root, err := os.OpenRoot(folder)
		if err != nil {
			return nil, err
		}
		defer func() { _ = root.Close() }()
		below = root.FS()
	}
	if info, err := fs.Stat(below, name); err == nil && !info.Mode().IsRegular() {
		return nil, os.ErrInvalid
	}
	content, err := fs.ReadFile(below, name)
	f.recorder.note(filepath.Join(folder, name), string(content), err)
	return content, err
}

// A cancellable reads a piece at a time, so that it sees its context end.
type cancellable struct {
	ctx context.Context
	io.Reader
}

func (c cancellable) Read(buffer []byte) (int, error) {
	const piece = 4 << 20
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Reader.Read(buffer[:min(len(buffer), piece)])
}

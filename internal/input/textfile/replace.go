package textfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/qtrans/qtrans/diag"
)

// Replace writes a file whole, or leaves it as it was.
func Replace(path string, content []byte) error {
	return new(Replacer).Replace(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// A Replacer writes one file at a time into a draft beside it, and then renames that.
type Replacer struct {
	mu    sync.Mutex
	draft *os.File
}

// Abandon removes the draft, and blocks any further use. It is for a process that is about to end.
func (r *Replacer) Abandon() {
	if r.mu.Lock(); r.draft != nil {
		_ = r.draft.Close()
		_ = os.Remove(r.draft.Name())
	}
}

// Replace writes a file whole, or leaves it as it was.
func (r *Replacer) Replace(path string, write func(io.Writer) error) error {
	err := r.replace(path, write)
	_, isLocated := errors.AsType[diag.Diagnostic](err)
	if _, isList := errors.AsType[diag.List](err); isLocated || isList {
		return err
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return diag.InFile(path, diag.Failed, fmt.Sprintf("cannot write the file: %v", err))
	}
	return nil
}

func (r *Replacer) replace(path string, write func(io.Writer) error) error {
	existing, statErr := os.Stat(path)
	if statErr == nil && !existing.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(device), device.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	r.mu.Lock()
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".qtrans-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	r.draft = draft
	r.mu.Unlock()
	if err != nil {
		return err
	}
	err = write(draft)
	if statErr == nil {
		err = errors.Join(err, draft.Chmod(existing.Mode().Perm()))
	}
	err = errors.Join(err, draft.Sync(), draft.Close())
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.draft = nil; err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return err
}

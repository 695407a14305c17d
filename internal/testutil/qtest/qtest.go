// Package qtest helps tests that go through the root API, whichever package they are about.
// It links no database driver; dbtest does.
package qtest

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

// Main runs a package's tests with no schemas installed, in the module's root folder,
// so that every package names the files of examples and testdata alike.
func Main(m *testing.M) {
	if err := os.Chdir(moduleRoot()); err != nil {
		panic(err)
	}
	// The tests make much garbage on small heaps, which the default collects too often.
	debug.SetGCPercent(400)
	os.Exit(corpus.WithNothingInstalled(m))
}

func moduleRoot() string {
	for folder := Must(os.Getwd()); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
	}
	panic("the tests must run inside the module")
}

// Must returns a value, and panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

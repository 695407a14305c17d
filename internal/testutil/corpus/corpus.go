// Package corpus gives tests the real schemas, models and expected answers,
// which are not ours to ship. QTRANS_CORPUS names their folder.
package corpus

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Path returns a path inside the corpus. Without a corpus it skips the test.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("QTRANS_CORPUS")
	if root == "" {
		t.Skip("QTRANS_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Glob returns the corpus files that match a pattern. There must be some.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(Path(t, pattern))
	require.NoError(t, err)
	require.NotEmpty(t, paths, "the corpus has no %s", pattern)
	return paths
}

// Read returns the content of a file.
func Read(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

// WithNothingInstalled runs tests with an empty data folder, so that the user's schemas change no outcome.
func WithNothingInstalled(m interface{ Run() int }) int {
	folder, err := os.MkdirTemp("", "qtrans-data")
	if err == nil {
		err = os.Setenv("QTRANS_DATA", folder)
	}
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	return m.Run()
}

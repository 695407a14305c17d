// Package chunktest runs test files that hold many small inputs.
//
// Lines of "---" separate the inputs. A line that must get a diagnostic ends
// with ### and a regular expression for "column: severity[code]: message (hint)".
// Several may follow each other. Any other diagnostic fails the test.
package chunktest

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
)

// A Chunk is one input.
type Chunk struct {
	// Text has no expectations in it. It starts with blank lines, so that its
	// lines are numbered as in the file.
	Text string
	// Name is the file's.
	Name string
}

// Run calls check for each input of a file, and compares the diagnostics that it returns.
func Run(t *testing.T, path string, check func(*testing.T, Chunk) diag.List) {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	first := 1
	for chunk := range strings.SplitSeq(string(content), "\n---\n") {
		lines := strings.Split(chunk, "\n")
		expected := map[int][]string{}
		for i, line := range lines {
			parts := strings.Split(line, " ### ")
			lines[i], expected[first+i] = parts[0], parts[1:]
		}
		text := strings.Repeat("\n", first-1) + strings.Join(lines, "\n")
		t.Run(fmt.Sprintf("line %d", first), func(t *testing.T) {
			compare(t, path, expected, check(t, Chunk{Text: text, Name: path}))
		})
		first += len(lines) + 1
	}
}

func compare(t *testing.T, path string, expected map[int][]string, got diag.List) {
	for _, d := range got {
		text := strings.TrimPrefix(d.Error(), fmt.Sprintf("%s:%d:", path, d.Line))
		at := slices.IndexFunc(expected[d.Line], func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) })
		if at < 0 || d.File != path {
			t.Errorf("unexpected: %v", d)
			continue
		}
		expected[d.Line] = slices.Delete(expected[d.Line], at, at+1)
	}
	for line, patterns := range expected {
		for _, pattern := range patterns {
			t.Errorf("%s:%d: missing: %s", path, line, pattern)
		}
	}
}

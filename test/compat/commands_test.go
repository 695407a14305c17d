package compat

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var release = flag.String("record", "", "the absolute path of a release's binary, from which to record the cases that have no outcome yet")

func TestCommandsOfTheRelease(t *testing.T) {
	binary := *release
	if binary == "" {
		binary = build(t)
	}
	paths, err := filepath.Glob("testdata/cases/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txt"), func(t *testing.T) {
			t.Parallel()
			w, cases := newWorkspace(t, binary), readCases(t, path)
			for _, c := range cases {
				w.play(t, c, fmt.Sprintf("%s:%d: %s: %s", path, c.line, c.kind, c.text))
			}
			if *release != "" {
				writeCases(t, path, cases)
			}
		})
	}
}

func (w *workspace) play(t *testing.T, c *testCase, where string) {
	args := arguments(c.text)
	switch c.kind {
	case "flags":
		w.flags = args
	case "models":
		w.models = args
	case "query", "view":
		if c.recorded == nil && *release != "" {
			c.recorded = w.recordQuery(t, args)
		}
		require.GreaterOrEqual(t, len(c.recorded), 2, "%s: not recorded", where)
		w.checkQuery(t, c, where)
	default:
		compare := comparisons[c.kind]
		require.NotNil(t, compare, "%s: unknown kind", where)
		var got outcome
		if c.kind == "file" {
			got.stdout = w.read(t, c.text)
		} else {
			got = w.run(t, args)
		}
		if c.recorded == nil && *release != "" {
			c.recorded = []outcome{toRecord(c.kind, got)}
		}
		require.Len(t, c.recorded, 1, "%s: not recorded", where)
		assertOutcome(t, compare, c.recorded[0], got, where)
	}
}

// toRecord leaves out what is not compared, and differs from run to run or is only for people.
func toRecord(kind string, o outcome) outcome {
	switch kind {
	case "status":
		return outcome{status: o.status}
	case "prints":
		o.stdout = ""
	case "json", "listing", "sarif", "findings":
		o.stdout = varying.ReplaceAllString(o.stdout, `$1"*"`)
	}
	return o
}

func assertOutcome(t *testing.T, compare comparison, want, got outcome, where string) bool {
	t.Helper()
	return assert.Equal(t, want.status, got.status, "%s\nthe exit status differs\n%s", where, got.stderr) &&
		assert.Subset(t, got.errors, want.errors, "%s\nan error's code differs\n%s", where, got.stderr) &&
		assert.NoError(t, compare(want.stdout, got.stdout), "%s\n%s", where, got.stderr)
}

// recordQuery gives the rows, the translation, and the translation's rows if the release got those wrong.
func (w *workspace) recordQuery(t *testing.T, query []string) []outcome {
	rows, xml := w.rows(t, query...), w.translate(t, query)
	if xml.status == 0 {
		if again := w.rowsOfXML(t, xml.stdout); !again.equals(rows) {
			return []outcome{rows, xml, again}
		}
	}
	return []outcome{rows, xml}
}

func (w *workspace) checkQuery(t *testing.T, c *testCase, where string) {
	query, rows, xml := arguments(c.text), c.recorded[0], c.recorded[1]
	assertOutcome(t, sameBytes, rows, w.rows(t, query...), where+"\nits rows")
	assertOutcome(t, sameBytes, rows, w.rows(t, append(query, "--no-optimize")...), where+"\nits rows with --no-optimize")
	if xml.status != 0 {
		// What the release could not translate may be translated now.
		return
	}
	// A wrong answer of the release may stay, or be put right.
	if got := w.rowsOfXML(t, xml.stdout); len(c.recorded) < 3 || !got.equals(c.recorded[2]) {
		assertOutcome(t, sameBytes, rows, got, where+"\nthe rows of the release's XML")
	}
	compare := sameBytes
	if c.kind == "view" {
		compare = notEmpty
	}
	if today := w.translate(t, query); assertOutcome(t, compare, xml, today, where+"\nits canonical XML") && today.stdout != xml.stdout {
		assertOutcome(t, sameBytes, rows, w.rowsOfXML(t, today.stdout), where+"\nthe rows of today's XML")
	}
}

func (o outcome) equals(other outcome) bool {
	return o.status == other.status && o.stdout == other.stdout
}

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

// A question is a line of the corpus's cases/questions/cases.jsonl.
type question struct {
	ID, Issue      string
	Args, Rows     []string
	Stdout, Stderr string
	Exit           int
}

// topics are the groups of questions that the product answers.
var topics = []string{"views", "mappings", "legacy", "tables", "libraries"}

// An output is all that a run of the command gave.
type output struct {
	stdout, stderr string
	status         int
}

// A shell runs the command in a folder, with its own installed schemas.
type shell struct{ folder, data string }

func (s shell) run(t *testing.T, args ...string) output {
	var stdout, stderr bytes.Buffer
	process := exec.CommandContext(t.Context(), "qtrans", args...)
	process.Dir, process.Stdout, process.Stderr = s.folder, &stdout, &stderr
	process.Env = append(os.Environ(), "QTRANS_DATA="+s.data, tokenVariable+"="+testToken)
	if err := process.Run(); process.ProcessState == nil {
		require.NoError(t, err)
	}
	return output{stdout.String(), stderr.String(), process.ProcessState.ExitCode()}
}

// byValue spells each cell that is a number in one way.
func byValue(rows []string) (same [][]string) {
	for _, row := range rows {
		cells := strings.Split(strings.TrimSuffix(row, "\n"), "\t")
		for i, cell := range cells {
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				cells[i] = strconv.FormatFloat(number, 'g', 12, 64)
			}
		}
		same = append(same, cells)
	}
	return same
}

func TestCorpusQuestions(t *testing.T) {
	t.Parallel()
	sh, asked := shell{corpus.Path(t, "cases", "questions"), t.TempDir()}, map[string]bool{}
	stores := newStores(t)
	for line := range strings.Lines(corpus.Read(t, filepath.Join(sh.folder, "cases.jsonl"))) {
		var q question
		require.NoError(t, json.Unmarshal([]byte(line), &q))
		if !slices.Contains(topics, q.Issue) {
			continue
		}
		asked[q.Issue] = true
		t.Run(q.Issue+"/"+q.ID, func(t *testing.T) {
			got := sh.run(t, q.Args...)
			require.Equal(t, q.Exit, got.status, got.stderr)
			assert.Regexp(t, q.Stdout, got.stdout)
			assert.Regexp(t, q.Stderr, got.stderr)
			if q.Rows != nil {
				assert.Equal(t, byValue(q.Rows), byValue(slices.Collect(strings.Lines(got.stdout))))
			}
			stores.assertOneAnswer(t, sh, q.Args)
		})
	}
	assert.Len(t, asked, len(topics))
}

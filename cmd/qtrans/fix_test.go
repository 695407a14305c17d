package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

func TestFixLeavesAFileThatChangedMeanwhile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "q.refpath")
	require.NoError(t, os.WriteFile(path, []byte("newer"), 0o600))
	assert.ErrorContains(t, new(app).rewrite(qtrans.Rewrite{Name: path, Before: []byte("old"), After: []byte("fixed")}), "changed")
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "newer", string(content))
}

func TestFixLeavesNoHalfWrittenFile(t *testing.T) {
	w := newWorkdir(t)
	w.write("q.refpath", "part <= assembly")
	// No file can grow under this limit.
	output, _ := w.shell("trap '' XFSZ; ulimit -f 0; qtrans lint q.refpath --schema workshop.exp --fix 2>&1; " +
		"echo status $?; cat q.refpath; ls -A")
	assert.Regexp(t, `(?s)cannot write the file.*warning\[wrong-direction\].*0 fixed\nstatus 2\npart <= assembly`, output)
	assert.NotContains(t, output, ".qtrans-")
}

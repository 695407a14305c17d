package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestACopyOfXMLHasIDsOfItsOwn(t *testing.T) {
	assert.Equal(t, `<a to="x.2" name="y"/><b ID="x.2"/>`, strings.Join(cutAfterIDs(`<a to="x" name="y"/><b ID="x"/>`), ".2"))
}

// This build stands in for the release.
func TestCorpusWorkloadOfXMLRuns(t *testing.T) {
	c := &runCommand{Corpus: corpus.Path(t), Megabytes: 4, Rounds: 1, scratch: t.TempDir()}
	c.qtrans = filepath.Join(c.scratch, "qtrans")
	c.Release = c.qtrans
	require.NoError(t, build(".", c.qtrans))
	require.NoError(t, c.xml())

	other, err := exec.LookPath("true")
	require.NoError(t, err)
	c.Release = other
	require.ErrorContains(t, c.xml(), "qtrans and the release print different things")
}

package main

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestAPeerThatDisagreesIsNotCompared(t *testing.T) {
	measures, err := race(1, contender{name: "qtrans", args: []string{"printf", `a\nb\n`}},
		contender{name: "right", args: []string{"printf", `a remark\n2\n`}, printsCount: true},
		contender{name: "wrong", args: []string{"echo", "3"}, printsCount: true})
	require.NoError(t, err)
	peer, err := fastestPeer(measures[:2])
	require.NoError(t, err)
	assert.Equal(t, "right", peer.name)
	_, err = fastestPeer(measures)
	assert.EqualError(t, err, "qtrans answers 2, and wrong 3")
}

func TestTheReleaseMustPrintTheSame(t *testing.T) {
	echo, err := exec.LookPath("echo")
	require.NoError(t, err)
	c := &runCommand{Release: echo, Rounds: 1}
	_, err = c.againstRelease("alike", contender{args: []string{"echo", "a"}})
	require.NoError(t, err)
	_, err = c.againstRelease("unlike", contender{args: []string{"basename", "a/b"}})
	assert.ErrorContains(t, err, "print different things")
}

// These workloads need no peer, and fail unless the rows grow with the copies.
func TestCorpusWorkloadsOfGrowthRun(t *testing.T) {
	require.NoError(t, (&runCommand{
		Corpus: corpus.Path(t), IFC: "models/ifc/duplex.ifc", IFCSchema: "schemas/IFC2X3_TC1.exp",
		STEP: "models/step/as1-oc-214.stp", Schema: "schemas/AP214E3_2010.exp",
		Megabytes: 2, Rounds: 1, Only: []string{"check-growth", "growth", "joins", "walls", "tables", "editor"},
	}).Run())
}

func TestCorpusWorkloadOfDatabasesRuns(t *testing.T) {
	house, err := filepath.Abs("../../examples/house.ifc")
	require.NoError(t, err)
	// This build stands in for the release, which only the repository's history has.
	command := filepath.Join(t.TempDir(), "qtrans")
	require.NoError(t, build(".", command))
	require.NoError(t, (&runCommand{
		Corpus: corpus.Path(t), IFC: house, IFCSchema: "schemas/IFC4_ADD2_TC1.exp", Megabytes: 0.05, Rounds: 1, Release: command,
		Only: []string{"database"}, Databases: databaseFlags{Parts: []string{"import", "built-in", "queries", "capped"}, SmallIFC: house},
	}).Run())
}

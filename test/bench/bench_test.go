package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestAPeerThatDisagreesIsNotCompared(t *testing.T) {
	measures, err := race(1, contender{"qtrans", []string{"printf", `a\nb\n`}, false}, contender{"right", []string{"echo", "2"}, true},
		contender{"wrong", []string{"echo", "3"}, true})
	require.NoError(t, err)
	peer, err := fastestPeer(measures[:2])
	require.NoError(t, err)
	assert.Equal(t, "right", peer.name)
	_, err = fastestPeer(measures)
	assert.EqualError(t, err, "qtrans answers 2, and wrong 3")
}

// These workloads need no peer, and fail unless the rows grow with the copies.
func TestCorpusWorkloadsOfGrowthRun(t *testing.T) {
	require.NoError(t, (&runCommand{
		Corpus: corpus.Path(t), IFC: "models/ifc/duplex.ifc", IFCSchema: "schemas/IFC2X3_TC1.exp",
		STEP: "models/step/as1-oc-214.stp", Schema: "schemas/AP214E3_2010.exp",
		Megabytes: 2, Rounds: 1, Only: []string{"growth", "joins", "walls", "tables"},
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

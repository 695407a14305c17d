package prolog_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/testutil/tabletest"
)

func TestGoals(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/paths/yard.exp"))
	require.NoError(t, session.LoadLibrary(qtrans.File("testdata/prolog/yard.pl")))
	tabletest.Run(t, "testdata/prolog/goals.txt", session, qtest.Open(t, session, qtrans.File("testdata/paths/yard.stp")), "")
}

package qtest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

// Session returns a session with some schemas loaded.
func Session(t require.TestingT, schemas ...qtrans.Input) *qtrans.Session {
	session := qtrans.NewSession()
	for _, in := range schemas {
		require.NoError(t, session.LoadSchema(in))
	}
	return session
}

// Workshop opens the bicycle of the examples.
func Workshop(t testing.TB) (*qtrans.Session, *qtrans.Model) {
	session := Session(t, qtrans.File("examples/workshop.exp"))
	return session, Open(t, session, qtrans.File("examples/bicycle.stp"))
}

// Open opens a model, which is closed when the test ends.
func Open(t testing.TB, session *qtrans.Session, in qtrans.Input) *qtrans.Model {
	m, err := session.Open(in)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, m.Close()) })
	return m
}

// Site opens a small model with the names of IFC.
func Site(t testing.TB) (*qtrans.Session, *qtrans.Model) {
	session := Session(t, qtrans.File("testdata/pmql/site.exp"))
	return session, Open(t, session, qtrans.File("testdata/pmql/site.stp"))
}

// Yard opens the model of testdata/paths, with some of the mapping tables beside it.
func Yard(t testing.TB, tables ...string) (*qtrans.Session, *qtrans.Model) {
	session := Session(t, qtrans.File("testdata/paths/yard.exp"))
	for _, table := range tables {
		require.NoError(t, session.LoadMapping(qtrans.File("testdata/paths/"+table)))
	}
	return session, Open(t, session, qtrans.File("testdata/paths/yard.stp"))
}

// SessionWithRules loads an XSD, and conversion rules unless they are empty.
func SessionWithRules(t require.TestingT, schema qtrans.Input, rules string) *qtrans.Session {
	session := Session(t, schema)
	if rules != "" {
		require.NoError(t, session.LoadRules(qtrans.Text("rules.xml", rules)))
	}
	return session
}

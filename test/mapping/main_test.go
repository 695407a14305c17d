// Package mapping_test asks questions by the names of whole mapping specifications, each in every way that it can be run.
package mapping_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

const data = "test/mapping/testdata/"

// archive returns a session with the schema and some of the files, folders or patterns of the test data.
func archive(t testing.TB, mappings ...string) *qtrans.Session {
	session := qtest.Session(t, qtrans.File(data+"archive.exp"))
	for _, path := range mappings {
		require.NoError(t, session.LoadMapping(qtrans.File(data+path)))
	}
	return session
}

// withoutARM loads the modules' tables as texts, beside which nothing is looked for.
func withoutARM(t testing.TB, modules ...string) *qtrans.Session {
	session := archive(t)
	for _, module := range modules {
		require.NoError(t, session.LoadMapping(qtrans.Text(module+".xml", corpus.Read(t, data+"modules/"+module+"/module.xml"))))
	}
	return session
}

// specified loads the entries of one table, and an ARM's declarations unless they are empty.
func specified(t testing.TB, entries, declarations string) *qtrans.Session {
	session := archive(t)
	require.NoError(t, session.LoadMapping(table(entries)))
	if declarations != "" {
		require.NoError(t, session.LoadARM(qtrans.Text("arm.exp", "SCHEMA own_arm;\n"+declarations+"\nEND_SCHEMA;")))
	}
	return session
}

func table(entries string) qtrans.Input {
	return qtrans.Text("own.xml", "<mapping_table>\n"+entries+"\n</mapping_table>")
}

func askAll(t *testing.T, session *qtrans.Session, lines string) {
	dbtest.Copied(t, session, qtrans.File(data+"archive.stp")).AskAll(t, lines)
}

// summaries returns "line code message" for each diagnostic of lint.
func summaries(t *testing.T, session *qtrans.Session, inputs ...qtrans.Input) (all []string) {
	found, err := session.Lint(t.Context(), qtrans.LintOptions{}, inputs...)
	require.NoError(t, err)
	for _, d := range found {
		all = append(all, fmt.Sprintf("%s:%d %s: %s", d.File[strings.LastIndex(d.File, "/")+1:], d.Line, d.Code, d.Message))
	}
	return all
}

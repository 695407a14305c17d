package database_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestALibraryLastsForItsScope(t *testing.T) {
	library := func(scope string) qtrans.Input {
		return qtrans.Text("lib.xml",
			`<?xml version="1.0" encoding="ISO-8859-1"?><query-lib id="Lib" scope="`+scope+`"`+qtest.Namespaces("workshop")+
				"><query-ent name=\"green\"><query-type><s:val ent=\"property\" attr=\"value\">"+
				"<eq>gr\xfcn</eq></s:val></query-type></query-ent></query-lib>")
	}
	removal := qtrans.Text("remove.xml", `<query-lib idref="lib" remove="yes"`+qtest.Namespaces("workshop")+"/>")
	query := qtrans.Text("query.xml", qtest.XMLQuery("workshop", `<lib:type ent="green"/>`))
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session, file := qtest.Workshop(t)
		database := dbtest.Filled(t, session, target, file)
		// knows says whether the library is there: now, after the transaction, and in another session.
		knows := func() (known []bool) {
			other := qtrans.NewSession()
			dbtest.Filled(t, other, target)
			for _, s := range []*qtrans.Session{session, session, other} {
				ctx, end := context.WithCancel(t.Context())
				q, err := s.Compile(query)
				if known = append(known, err == nil); err == nil {
					assert.Equal(t, []string{"#31"}, qtest.Rows(t, qtest.Must(q.Run(ctx, database, nil))[0]))
					assert.Equal(t, []string{"#31"}, qtest.Rows(t, qtest.Must(q.Run(ctx, file, nil))[0]))
				}
				s.EndTransaction()
				end()
			}
			return known
		}
		for scope, want := range map[string][]bool{
			"transaction": {true, false, false},
			"session":     {true, true, false},
			"global":      {true, true, true},
		} {
			assert.Equal(t, scope == "global", qtest.Must(database.LoadLibrary(t.Context(), library(scope))))
			assert.Equal(t, want, knows(), scope)
			_, err := database.LoadLibrary(t.Context(), removal)
			assert.Equal(t, scope == "transaction", err != nil, "only what is gone cannot be removed")
			assert.Equal(t, []bool{false, false, false}, knows(), scope)
		}
	})
}

func TestARemoteQueryRunsOnlyOnADatabaseAndCanUseAMapping(t *testing.T) {
	session, file := qtest.Workshop(t)
	require.NoError(t, session.LoadMapping(qtrans.File("examples/workshop-mapping.xml")))
	remote := qtrans.Text("remote.xml",
		`<query context="remote" xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:m="jsdai:mapping:workshop" query-element-prefixes="m">
<result><m:type ent="Purchase"/></result></query>`)
	assert.ErrorContains(t, qtest.OutcomeOf(session, remote, file).Faults.Err(), "a remote query needs a database")
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		assert.Equal(t, qtest.Outcome{Rows: "#13; #14"}, qtest.OutcomeOf(session, remote, dbtest.Filled(t, session, target, file)))
	})
}

func TestAStoredModelGivesItsTextAndItsFindings(t *testing.T) {
	session := qtest.Session(t, qtrans.File("examples/workshop.exp"), qtrans.File("examples/house-rules.exp"))
	odd := strings.NewReplacer(
		"'rim'", `'r\X2\0000\X0\m `+strings.Repeat("long ", 20_000)+"'",
		"#24=USAGE(#12,#15,1);", "#24=USAGE(#12,#99999999,1);#24=USAGE(#12,#15,1);",
	).Replace(corpus.Read(t, "examples/bicycle.stp"))
	for _, text := range []string{odd, corpus.Repeated(corpus.Read(t, "examples/bicycle.stp"), 200), qtest.Part21("WORKSHOP", "")} {
		file := qtest.Open(t, session, qtrans.Text("odd.stp", text))
		for kind, stored := range dbtest.StoredCopies(t, session, file) {
			assert.Equal(t, text, qtest.Exported(t, stored), kind)
			assert.Equal(t, fmt.Sprint(qtest.Must(file.Check(t.Context(), qtrans.CheckOptions{}))),
				fmt.Sprint(qtest.Must(stored.Check(t.Context(), qtrans.CheckOptions{}))), kind)
			for _, query := range []string{
				"usage.child.name",
				"QUERY(p <* part | p.name LIKE 'r?m*')",
				"SIZEOF(QUERY(p <* part | SIZEOF(USEDIN(p, '')) > 1))",
			} {
				assert.Equal(t, qtest.OutcomeOf(session, qtrans.Text("query", query), file),
					qtest.OutcomeOf(session, qtrans.Text("query", query), stored), "%s on %s", query, kind)
			}
		}
	}
}

func TestRowsOutliveAStoredModel(t *testing.T) {
	session, file := qtest.Workshop(t)
	for _, stored := range dbtest.StoredCopies(t, session, file) {
		result := qtest.Run(t, session, qtrans.Text("query", "supplier"), stored)[0]
		suppliers := qtest.Must(result.Instances())
		require.NoError(t, stored.Close())
		assert.Equal(t, "supplier", suppliers[0].Type())
		_, err := result.Count()
		assert.ErrorIs(t, err, qtrans.ErrClosed)
	}
}

func TestACancelledStatementLeavesTheModelUsable(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	const length = 10_000
	var star strings.Builder
	for i := range length {
		fmt.Fprintf(&star, "#%d=NODE($,#1);", i+1)
	}
	file := qtest.Open(t, session, qtrans.Text("star.stp", qtest.Part21("RANDOM", star.String()+"#99999=NODE('apart',$);")))
	// From each node, a statement goes to the centre and out to every node, twice over.
	const across = `<s:fwd ent="node" attr="next"/><s:inv ent="node" attr="next"/>`
	endless := qtest.Must(session.Compile(qtrans.Text("query.xml", qtest.XMLQuery("random",
		`<not>`+across+across+`<s:val attr="name"/></not>`)), qtrans.AsWritten()))
	for kind, stored := range dbtest.StoredCopies(t, session, file) {
		ctx, end := context.WithCancel(t.Context())
		results := qtest.Must(endless.Run(ctx, stored, nil))
		time.AfterFunc(100*time.Millisecond, end)
		_, err := results[0].Count()
		assert.ErrorIs(t, err, context.Canceled, kind)
		assert.Equal(t, length, qtest.Must(qtest.Run(t, session, qtrans.Text("query", "node {node.next}"), stored)[0].Count()), kind)
	}
}

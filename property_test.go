package qtrans_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/backend/xmlout"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/frontend/xmlq"
	"github.com/qtrans/qtrans/internal/canon"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/check"
	"github.com/qtrans/qtrans/ir"
)

// unordered makes rows comparable where the plain evaluator orders a cell's
// several values otherwise. The order inside an aggregate has its own tests.
func unordered(rows []string) []string {
	sorted := slices.Clone(rows)
	for i, row := range rows {
		cells := strings.Split(strings.ReplaceAll(row, "it's ", "it's_"), " ")
		for j, cell := range cells {
			members := strings.Split(strings.NewReplacer("(", "(,", ")", ",)").Replace(cell), ",")
			slices.Sort(members)
			cells[j] = strings.Join(members, ",")
		}
		sorted[i] = strings.Join(cells, " ")
	}
	return sorted
}

func TestEngineAgreesWithThePlainEvaluator(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	runs, answered := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, query := drawModel(t, false), drawQuery(t)
		t.Log(drawn, "\n", query.library(), "\n", query)
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		session.EndTransaction()
		library, written := qtrans.Text("lib.xml", query.library()), qtrans.Text("query.xml", query.String())
		require.NoError(t, session.LoadLibrary(library))

		rows := rowsOf(t, run(t, session, written, m)[0])
		require.Equal(t, unordered(plain{drawn, query}.rows()), unordered(rows))
		if runs++; len(rows) > 0 {
			answered++
		}
		for _, options := range []qtrans.TranslateOptions{{JSDAI: true}, {}} {
			xml := translateStably(t, session, written, options)
			require.Equal(t, rows, rowsOf(t, run(t, session, qtrans.Text("translated.xml", xml), m)[0]), xml)
			assertJSDAIAccepts(t, xml)
		}
		xml := translateStably(t, session, library, qtrans.TranslateOptions{})
		require.NoError(t, session.LoadLibrary(qtrans.Text("translated.xml", xml)))
		require.Equal(t, rows, rowsOf(t, run(t, session, written, m)[0]), xml)
	})
	assert.Greater(t, answered, runs/4, "too few of the random queries have any rows")
}

func TestParsingTheEmittedXMLGivesTheCanonicalForm(t *testing.T) {
	var schemas catalog.Catalog
	require.NoError(t, schemas.AddPath("testdata/random.exp"))
	dictionary, err := schemas.Find(nil)
	require.NoError(t, err)
	rapid.Check(t, func(t *rapid.T) {
		parse := func(text string) ir.Document {
			document, faults := xmlq.Parse(diag.NewSource("random.xml", text), expressq.ParseExpression)
			require.NoError(t, faults.Err(), text)
			return document
		}
		query := drawQuery(t)
		library := parse(query.library()).(*ir.Library)
		env := check.Environment{Schema: dictionary, Libraries: []*ir.Library{library}}
		for _, document := range []ir.Document{parse(query.String()), library} {
			bound, faults := check.Document(document, env)
			require.NoError(t, faults.Err())
			canonical, err := canon.Document(bound, env, canon.Options{})
			require.NoError(t, err)
			xml, faults := xmlout.Write(canonical)
			require.NoError(t, faults.Err())
			require.Equal(t, canonical.String(), parse(string(xml)).String())
		}
	})
}

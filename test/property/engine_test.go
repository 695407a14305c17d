package property_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/backend/xmlout"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/xmlq"
	"github.com/qtrans/qtrans/internal/sema/canon"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/optimize"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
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
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	runs, answered := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, query := drawModel(t, false), drawQuery(t)
		t.Log(drawn, "\n", query.library(), "\n", query)
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		session.EndTransaction()
		library, written := qtrans.Text("lib.xml", query.library()), qtrans.Text("query.xml", query.String())
		require.NoError(t, session.LoadLibrary(library))

		rows := qtest.Rows(t, qtest.Run(t, session, written, m)[0])
		require.Equal(t, unordered(plain{drawn, query}.rows()), unordered(rows))
		if runs++; len(rows) > 0 {
			answered++
		}
		for _, options := range []qtrans.TranslateOptions{{JSDAI: true}, {}} {
			xml := qtest.TranslateStably(t, session, written, options)
			require.Equal(t, rows, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("translated.xml", xml), m)[0]), xml)
			qtest.AssertJSDAIAccepts(t, xml)
		}
		xml := qtest.TranslateStably(t, session, library, qtrans.TranslateOptions{})
		require.NoError(t, session.LoadLibrary(qtrans.Text("translated.xml", xml)))
		require.Equal(t, rows, qtest.Rows(t, qtest.Run(t, session, written, m)[0]), xml)
	})
	assert.Greater(t, answered, runs/4, "too few of the random queries have any rows")
}

func TestParsingTheEmittedXMLGivesTheCanonicalForm(t *testing.T) {
	t.Parallel()
	var schemas catalog.Catalog
	require.NoError(t, schemas.AddPath(textfile.Files{}, "testdata/random.exp"))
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

func TestOptimisingChangesNoRow(t *testing.T) {
	t.Parallel()
	session, applied := qtest.Session(t, qtrans.File("testdata/random.exp")), map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		drawn, query := drawModelOf(t, false, 4+upTo(t, 40)), drawQuery(t)
		m := qtest.Must(session.Open(qtrans.Text("random.stp", drawn.String())))
		session.EndTransaction()
		require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
		// Further results start as the first does, so that there is something to share.
		var further string
		for range upTo(t, 2) {
			further += "<result>" + pathXML(query.path[:upTo(t, len(query.path))]) + pathXML(drawer{T: t}.path(2)) + "</result>"
		}
		in := qtrans.Text("query.xml", strings.Replace(query.String(), "</query>", further+"</query>", 1))
		t.Log(drawn, "\n", query.library(), "\n", query, further)
		first, _ := m.Instance(1)
		for _, source := range []qtrans.Source{m, qtrans.Instances{first}} {
			optimised := qtest.Run(t, session, in, source)
			for i, result := range qtest.Run(t, session, in, source, qtrans.AsWritten()) {
				require.Equal(t, qtest.Rows(t, result), qtest.Rows(t, optimised[i]))
			}
		}
		plans := string(qtest.Must(qtest.Must(session.Compile(in)).Explain(t.Context(), qtrans.Models{m}, nil, qtrans.Tree)))
		for _, rule := range optimize.Rules {
			applied[rule.Name] += strings.Count(strings.Join(regexp.MustCompile(`(?m)^rules:.*`).FindAllString(plans, -1), ""), " "+rule.Name)
		}
	})
	delete(applied, "compare") // it is only for databases
	delete(applied, "paths")   // and this for goals
	for rule, count := range applied {
		assert.Greater(t, count, 10, "too few of the random queries meet the rule %s", rule)
	}
}

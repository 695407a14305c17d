package corpus_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// assertWhollyInSQL allows the evaluator only a query with an attribute that AP214 derives, for some entity at least.
func assertWhollyInSQL(t *testing.T, q *qtrans.Query, m *qtrans.Model) {
	steps := dbtest.Evaluated(t, q, m)
	if len(steps) == 0 {
		return
	}
	dictionary := qtest.Must(qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp"))).Schema(""))
	assert.True(t, slices.ContainsFunc(steps, func(step []string) bool {
		owner := dictionary.Entity(step[2])
		return owner != nil && slices.ContainsFunc(append(owner.Descendants(), owner), func(e *schema.Entity) bool {
			attribute, err := e.Attribute(ir.Name{Text: step[3]})
			return err == nil && attribute.Kind == schema.Derived
		})
	}), "%q", steps)
}

// rowsByModel has a line for each row of each result.
func rowsByModel(t require.TestingT, results qtrans.Results) (lines []string) {
	for _, result := range results {
		for row, err := range result.Rows() {
			require.NoError(t, err)
			lines = append(lines, fmt.Sprint(filepath.Base(row.Model().Name()), " ", result.Name(), row.Items))
		}
	}
	return lines
}

func TestCorpusSDAICasesOnDatabases(t *testing.T) {
	t.Parallel()
	ap214 := qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp"))
	session := qtest.Session(t, ap214)
	var files qtrans.Models
	for _, path := range slices.Sorted(slices.Values(append(corpus.Glob(t, "models/step/*.stp"), corpus.Glob(t, "models/step/*/*.stp")...))) {
		if strings.Contains(corpus.Read(t, path), "'AUTOMOTIVE_DESIGN") {
			files = append(files, qtest.Open(t, session, qtrans.File(path)))
		}
	}
	require.Greater(t, len(files), 4)
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		dbtest.Filled(t, session, target, files...)
		// The database has the schema, so its session needs none.
		remote := qtrans.NewSession()
		stored := qtest.Must(dbtest.Filled(t, remote, target).Models(t.Context()))
		for _, expected := range corpus.Glob(t, "cases/sdai/*/*/expected.tsv") {
			folder := filepath.Dir(expected)
			t.Run(filepath.Base(folder), func(t *testing.T) {
				libraries := qtrans.NewSession()
				dbtest.Filled(t, libraries, target)
				for _, library := range qtest.Must(filepath.Glob(filepath.Join(folder, "lib*.xml"))) {
					require.NoError(t, libraries.LoadLibrary(qtrans.File(library)))
				}
				q, name := qtest.Must(libraries.Compile(qtrans.File(filepath.Join(folder, "query.xml")))),
					strings.TrimSpace(corpus.Read(t, filepath.Join(folder, "model")))
				own := stored[slices.IndexFunc(stored, func(m *qtrans.Model) bool { return strings.HasSuffix(m.Name(), "/"+name) })]
				assert.Equal(t, recordedRows(corpus.Read(t, expected)), record(t, qtest.Must(q.Run(t.Context(), own, nil))))
				assert.Equal(t, rowsByModel(t, qtest.Must(q.Run(t.Context(), files, nil))),
					rowsByModel(t, qtest.Must(q.Run(t.Context(), stored, nil))))
				assertWhollyInSQL(t, q, own)
			})
		}
	})
}

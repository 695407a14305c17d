package qtrans_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// filled returns a database with some models in it, which is closed when the test ends.
func filled(t testing.TB, session *qtrans.Session, place dbtest.Database, models ...*qtrans.Model) *qtrans.Database {
	database, err := session.CreateDatabase(background, place.Location)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, database.Close()) })
	for _, m := range models {
		require.NoError(t, database.Import(background, m, qtrans.ImportOptions{}))
	}
	return database
}

// storedCopies are by the kind of database.
func storedCopies(t testing.TB, session *qtrans.Session, m *qtrans.Model) map[string]*qtrans.Model {
	copies := map[string]*qtrans.Model{}
	for _, place := range dbtest.All(t) {
		copies[place.Kind] = must(filled(t, session, place, m).Models(background))[0]
	}
	return copies
}

var evaluatedStep = regexp.MustCompile(`(?m)─ (\S+) ?(?:(\w+)\.(\w+))?.* \[evaluator\]`)

// evaluated returns the steps that a database leaves to the evaluator: the keyword, the entity and the attribute of each.
func evaluated(t require.TestingT, q *qtrans.Query, m *qtrans.Model) [][]string {
	plan, err := q.Explain(background, qtrans.Models{m}, nil, qtrans.Tree)
	require.NoError(t, err)
	return evaluatedStep.FindAllStringSubmatch(string(plan), -1)
}

// assertWhollyInSQL allows the evaluator only a query with an attribute that AP214 derives, for some entity at least.
func assertWhollyInSQL(t *testing.T, q *qtrans.Query, m *qtrans.Model) {
	steps := evaluated(t, q, m)
	if len(steps) == 0 {
		return
	}
	dictionary := must(sessionWith(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp"))).Schema(""))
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
	session := sessionWith(t, ap214)
	var files qtrans.Models
	for _, path := range slices.Sorted(slices.Values(append(corpus.Glob(t, "models/step/*.stp"), corpus.Glob(t, "models/step/*/*.stp")...))) {
		if strings.Contains(corpus.Read(t, path), "'AUTOMOTIVE_DESIGN") {
			files = append(files, open(t, session, qtrans.File(path)))
		}
	}
	require.Greater(t, len(files), 4)
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		filled(t, session, place, files...)
		// The database has the schema, so its session needs none.
		remote := qtrans.NewSession()
		stored := must(filled(t, remote, place).Models(background))
		for _, expected := range corpus.Glob(t, "cases/sdai/*/*/expected.tsv") {
			folder := filepath.Dir(expected)
			t.Run(filepath.Base(folder), func(t *testing.T) {
				libraries := qtrans.NewSession()
				filled(t, libraries, place)
				for _, library := range must(filepath.Glob(filepath.Join(folder, "lib*.xml"))) {
					require.NoError(t, libraries.LoadLibrary(qtrans.File(library)))
				}
				q, name := must(libraries.Compile(qtrans.File(filepath.Join(folder, "query.xml")))), strings.TrimSpace(corpus.Read(t, filepath.Join(folder, "model")))
				own := stored[slices.IndexFunc(stored, func(m *qtrans.Model) bool { return strings.HasSuffix(m.Name(), "/"+name) })]
				assert.Equal(t, recordedRows(corpus.Read(t, expected)), record(t, must(q.Run(background, own, nil))))
				assert.Equal(t, rowsByModel(t, must(q.Run(background, files, nil))), rowsByModel(t, must(q.Run(background, stored, nil))))
				assertWhollyInSQL(t, q, own)
			})
		}
	})
}

func TestRandomQueriesAgreeOnDatabases(t *testing.T) {
	t.Parallel()
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	// Importing takes longer than querying, so the models are drawn once. The first half are valid.
	files := make(qtrans.Models, 40)
	for i := range files {
		drawn := rapid.Custom(func(t *rapid.T) testModel { return drawModelOf(t, i < len(files)/2, 6+i%20) }).Example(i)
		files[i] = open(t, session, qtrans.Text(fmt.Sprintf("%02d.stp", i), drawn.String()))
	}
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		stored, runs, answered := must(filled(t, session, place, files...).Models(background)), 0, 0
		rapid.Check(t, func(t *rapid.T) {
			at, query := upTo(t, len(files)-1), drawer{T: t, extended: upTo(t, 1) == 1}.query()
			expression := expressionDrawer{T: t}.query(3)
			t.Log(at, "\n", query.library(), "\n", query, "\n", expression)
			session.EndTransaction()
			require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
			in := qtrans.Text("query.xml", query.String())
			want := rowsOf(t, run(t, session, in, files[at])[0])
			if runs++; len(want) > 0 {
				answered++
			}
			require.Equal(t, want, rowsOf(t, run(t, session, in, stored[at])[0]))
			require.Equal(t, want, rowsOf(t, run(t, session, in, stored[at], qtrans.AsWritten())[0]))
			require.Empty(t, evaluated(t, must(session.Compile(in)), stored[at]))

			local, _ := files[at].Instance(2)
			remote, _ := stored[at].Instance(2)
			require.Equal(t, rowsOf(t, run(t, session, in, qtrans.Instances{local})[0]), rowsOf(t, run(t, session, in, qtrans.Instances{remote})[0]))

			in = qtrans.Text("random", expression)
			require.Equal(t, rowsOf(t, run(t, session, in, files[at/2])[0]), rowsOf(t, run(t, session, in, stored[at/2])[0]))
		})
		assert.Greater(t, answered, runs/4, "too few of the random queries have any rows")
	})
}

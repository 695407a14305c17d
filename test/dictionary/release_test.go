package dictionary_test

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// fixtures has what the first release stored of the two files there, with an IFC4 dictionary that lacked entities.
const fixtures = "test/dictionary/testdata"

func restore(t *testing.T, session *qtrans.Session, folder string, place dbtest.Database) *qtrans.Database {
	unpacked := func(name string) []byte {
		return qtest.Must(io.ReadAll(qtest.Must(gzip.NewReader(strings.NewReader(corpus.Read(t, filepath.Join(folder, name)))))))
	}
	switch place.Kind {
	case "sqlite":
		require.NoError(t, os.WriteFile(place.Location, unpacked("sqlite.db.gz"), 0o600))
	case "postgres", "pgbouncer":
		qtest.Must(dbtest.Connection(t, place).Exec(string(unpacked("postgres.sql.gz"))))
	default:
		t.Skip("the dump is of a single server")
	}
	return dbtest.Filled(t, session, place)
}

func stored(t *testing.T, database *qtrans.Database, name string) *qtrans.Model {
	m := qtest.Must(database.Models(t.Context(), name))[0]
	t.Cleanup(func() { require.NoError(t, m.Close()) })
	return m
}

func TestAStoreOfTheReleaseAnswersRightOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	const short = " ## warning .* partial-schema: imported with lacks .* ifcblock \\(1\\), ifcpolyline \\(1\\) import the model again"
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		session := qtrans.NewSession()
		database := restore(t, session, fixtures, place)
		for _, c := range []struct{ model, query, before, after string }{
			{"solids.ifc", "IfcWall.Name", "North", "North"},
			{"solids.ifc", "IfcRepresentationItem", "#2; #3; #5" + short, "#2; #3; #4; #5; #6"},
			{"solids.ifc", "SIZEOF(USEDIN(IfcCartesianPoint[1], ''))", "1" + short, "2"},
			{"solids.ifc", "IfcPolyline", "error 1:1 partial-schema: lacks IfcPolyline import the model again", "#4"},
			{"solids.ifc", "IfcRepresentationItem.XLength", "error .* unknown-attribute: import the model again", "1.0"},
			{"solids.ifc", "IfcWall.Zzz", `error .* unknown-attribute: "Zzz" $`, `error .* unknown-attribute: "Zzz" $`},
			{"road.ifc", "IfcProduct", "#1 ## warning .* foreign-instance: IFC4 has no entity ifcalignment", "#1; #2"},
		} {
			file, m := filepath.Join(fixtures, c.model), stored(t, database, c.model)
			qtest.AssertOutcome(t, c.before, ask(session, c.query, m))
			assert.Equal(t, corpus.Read(t, file), qtest.Exported(t, m))

			// The two dictionaries of one name stand side by side.
			require.NoError(t, database.Import(t.Context(), qtest.Open(t, session, qtrans.File(file)), qtrans.ImportOptions{Name: "again"}))
			qtest.AssertOutcome(t, c.after, ask(session, c.query, stored(t, database, "again")))
		}
	})
}

func TestAStoreOfTheReleaseAgreesWithItsFile(t *testing.T) {
	t.Parallel()
	const folder = "testdata/stores/v1"
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		session := qtrans.NewSession()
		m := stored(t, restore(t, session, folder, place), "house.ifc")
		file := qtest.Open(t, session, qtrans.File(filepath.Join(folder, "house.ifc")))
		for _, query := range []string{"IfcRoot.Name", "IfcNamedUnit", "Object.material", "SIZEOF(USEDIN(IfcWall[1], ''))"} {
			want := ask(session, query, file)
			require.NotEmpty(t, want.Rows, query)
			qtest.AssertOutcome(t, want.Rows, ask(session, query, m))
		}
	})
}

func TestEachRunIsToldWhenItsOwnAnswerMayBeShort(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		session := qtrans.NewSession()
		m := stored(t, restore(t, session, fixtures, place), "solids.ifc")
		isTold := func(query string) bool {
			results := qtest.Run(t, session, qtrans.Text("query", query), m)
			qtest.Must(results[0].Count())
			return slices.Contains(qtest.Codes(results.Warnings()), diag.PartialSchema)
		}
		for range 2 {
			assert.False(t, isTold("IfcWall"))
			assert.True(t, isTold("IfcRepresentationItem"))
		}
	})
}

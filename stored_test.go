package qtrans_test

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// Each folder of testdata/stores has what one version of the format wrote, and the files that it was given. None may ever change.
func TestTheStoreOfEveryVersionOpens(t *testing.T) {
	folders := qtest.Must(filepath.Glob("testdata/stores/v*"))
	require.NotEmpty(t, folders)
	for _, folder := range folders {
		dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
			db := dbtest.Connection(t, place)
			if place.IsServer() {
				qtest.Must(db.Exec("DROP TABLE IF EXISTS qtrans_store, qtrans_schema, qtrans_library, qtrans_model, qtrans_instance, qtrans_reference, qtrans_value, qtrans_part, qtrans_type, qtrans_attribute, qtrans_tag"))
				qtest.Must(db.Exec(string(unpacked(t, filepath.Join(folder, "postgres.sql.gz")))))
			} else {
				require.NoError(t, os.WriteFile(place.Location, unpacked(t, filepath.Join(folder, "sqlite.db.gz")), 0o600))
			}
			session := qtrans.NewSession()
			database := qtest.Must(session.OpenDatabase(t.Context(), place.Location))
			defer func() { require.NoError(t, database.Close()) }()
			if place.Kind == "citus" {
				require.NoError(t, database.Shard(t.Context()))
			}
			assertStoreIsWhole(t, folder, session, database)
		})
	}
}

func TestTheXMLOfEveryVersionOpens(t *testing.T) {
	for _, folder := range qtest.Must(filepath.Glob("testdata/stores/v*")) {
		path, document := filepath.Join(t.TempDir(), "xml.db"), filepath.Join(folder, "plant.xml")
		require.NoError(t, os.WriteFile(path, unpacked(t, filepath.Join(folder, "xml.db.gz")), 0o600))
		stored := qtrans.NewSession()
		database := qtest.Must(stored.OpenDatabase(t.Context(), path))
		t.Setenv("QTRANS_DATA", folder)
		installed := qtrans.NewSession()
		for session, m := range map[*qtrans.Session]*qtrans.Model{stored: qtest.Must(database.Models(t.Context()))[0], installed: qtest.Open(t, installed, qtrans.File(document))} {
			assert.Equal(t, qtest.Outcome{Rows: "#2 (0.0,2.5); #7 $"}, qtest.OutcomeOf(session, qtrans.Text("query", "Pipe.Target"), m, qtrans.Show("Position.XY")))
			assert.Equal(t, qtest.Outline(t, corpus.Read(t, document)), qtest.Outline(t, qtest.XMLOf(t, m)))
			findings := qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{}))
			require.Len(t, findings, 1)
			assert.Equal(t, []int{13, 26}, []int{findings[0].Line, findings[0].Column})
		}
		require.NoError(t, database.Close())
	}
}

func unpacked(t *testing.T, path string) []byte {
	return qtest.Must(io.ReadAll(qtest.Must(gzip.NewReader(strings.NewReader(corpus.Read(t, path))))))
}

func assertStoreIsWhole(t *testing.T, folder string, session *qtrans.Session, database *qtrans.Database) {
	listed, models := qtest.Must(database.List(t.Context())), qtest.Must(database.Models(t.Context()))
	require.Len(t, models, 2)
	assert.Equal(t, []int{15, 2, 3, 49, 3}, []int{listed[0].Instances, listed[0].ValidationResult, listed[0].ValidationLevel, listed[1].Instances, listed[1].ValidationResult})
	for _, m := range models {
		assert.Equal(t, corpus.Read(t, filepath.Join(folder, m.Name())), qtest.Exported(t, m))
	}
	bicycle, house := models[0], models[1]
	for query, want := range map[string]string{
		"QUERY(p <* part | p.total_mass > 2)":              "#10; #11",
		"QUERY(p <* property | p.value = 'grün')":          "#31",
		"supplier {supplier.country = 'CH'} supplier.name": "Spoke mill",
		"usage {usage.quantity = 32} usage.child -> part":  "#14",
		qtest.XMLQuery("workshop", `<s:val ent="property" attr="value" select="millimetres"><x:gt>600</x:gt></s:val><s:fwd attr="parts" aggr="2"/>`):                               "#13",
		qtest.XMLQuery("workshop", `<domain><repository><name>bicycle</name></repository></domain><result><lib:type ent="item"/><lib:inv ent="item" attr="components"/></result>`): "#10; #12",
	} {
		assert.Equal(t, qtest.Outcome{Rows: want}, qtest.OutcomeOf(session, qtrans.Text("query", query), bicycle), query)
	}
	assert.Equal(t, qtest.Outcome{Rows: "#23 Upper"}, qtest.OutcomeOf(session, qtrans.Text("query", "QUERY(w <* IfcWall | w.Name = 'Gable')"), house, qtrans.Show("storey.Name")))
	assert.Empty(t, qtest.Must(bicycle.Check(t.Context(), qtrans.CheckOptions{})))
	for _, m := range models {
		require.NoError(t, m.Close())
	}
	require.NoError(t, database.Import(t.Context(), qtest.Open(t, session, qtrans.File(filepath.Join(folder, "bicycle.stp"))), qtrans.ImportOptions{}))
	assert.Len(t, qtest.Must(database.List(t.Context())), 3)
}

package compat

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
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

// Each folder of stores has what one version of the format wrote, and the files that it was given.
const stores = projectRoot + "/testdata/stores"

// A store that is written again by newer code would test nothing, so none may ever change.
func TestNoStoreHasChanged(t *testing.T) {
	var sums []string
	require.NoError(t, fs.WalkDir(os.DirFS(stores), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			sums = append(sums, fmt.Sprintf("%x  %s", sha256.Sum256(qtest.Must(os.ReadFile(filepath.Join(stores, path)))), path))
		}
		return err
	}))
	recorded := strings.Split(strings.TrimSpace(corpus.Read(t, "testdata/stores.sha256")), "\n")
	for _, sum := range recorded {
		assert.Contains(t, sums, sum, "a released file has changed or is gone: restore it")
	}
	assert.Len(t, sums, len(recorded), "each file needs its line in testdata/stores.sha256")
}

func storeFolders(t *testing.T) []string {
	t.Setenv("QTRANS_DATA", t.TempDir())
	folders := qtest.Must(filepath.Glob(stores + "/v*"))
	require.NotEmpty(t, folders)
	return folders
}

func TestTheStoreOfEveryVersionOpens(t *testing.T) {
	for _, folder := range storeFolders(t) {
		dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
			restore(t, folder, target)
			session := qtrans.NewSession()
			database := qtest.Must(session.OpenDatabase(t.Context(), target.Location))
			defer func() { require.NoError(t, database.Close()) }()
			if target.Kind == "citus" {
				require.NoError(t, database.Shard(t.Context()))
			}
			assertStoreIsWhole(t, folder, session, database)
		})
	}
}

func restore(t *testing.T, folder string, target dbtest.Database) {
	if !target.IsServer() {
		require.NoError(t, os.WriteFile(target.Location, unpacked(folder, "sqlite.db.gz"), 0o600))
		return
	}
	db := dbtest.Connection(t, target)
	// On Citus, dbtest has made a store already.
	qtest.Must(db.Exec(`DROP TABLE IF EXISTS qtrans_store, qtrans_schema, qtrans_library, qtrans_model, qtrans_instance,
		qtrans_reference, qtrans_value, qtrans_part, qtrans_type, qtrans_attribute, qtrans_tag`))
	qtest.Must(db.Exec(string(unpacked(folder, "postgres.sql.gz"))))
}

func assertStoreIsWhole(t *testing.T, folder string, session *qtrans.Session, database *qtrans.Database) {
	listed, models := qtest.Must(database.List(t.Context())), qtest.Must(database.Models(t.Context()))
	require.Len(t, models, 2)
	assert.Equal(t, []int{15, 2, 3}, []int{listed[0].Instances, listed[0].ValidationResult, listed[0].ValidationLevel})
	assert.Equal(t, []int{49, 3}, []int{listed[1].Instances, listed[1].ValidationResult})
	for _, m := range models {
		assert.Equal(t, corpus.Read(t, filepath.Join(folder, m.Name())), qtest.Exported(t, m))
	}
	bicycle, house := models[0], models[1]
	const start = `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop"
		xmlns:lib="jsdai:query-lib:lib" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s lib">`
	for _, c := range []struct{ query, rows string }{
		{"QUERY(p <* part | p.total_mass > 2)", "#10; #11"},
		{"QUERY(p <* property | p.value = 'grün')", "#31"},
		{"supplier {supplier.country = 'CH'} supplier.name", "Spoke mill"},
		{"usage {usage.quantity = 32} usage.child -> part", "#14"},
		{start + `<result><s:val ent="property" attr="value" select="millimetres"><x:gt>600</x:gt></s:val>
			<s:fwd attr="parts" aggr="2"/></result></query>`, "#13"},
		{start + `<domain><repository><name>bicycle</name></repository></domain>
			<result><lib:type ent="item"/><lib:inv ent="item" attr="components"/></result></query>`, "#10; #12"},
	} {
		assertRows(t, c.rows, session, c.query, bicycle)
	}
	assertRows(t, "#23 Upper", session, "QUERY(w <* IfcWall | w.Name = 'Gable')", house, qtrans.Show("storey.Name"))
	assert.Empty(t, qtest.Must(bicycle.Check(t.Context(), qtrans.CheckOptions{})))
	for _, m := range models {
		require.NoError(t, m.Close())
	}
	file := qtest.Open(t, session, qtrans.File(filepath.Join(folder, "bicycle.stp")))
	require.NoError(t, database.Import(t.Context(), file, qtrans.ImportOptions{}))
	assert.Len(t, qtest.Must(database.List(t.Context())), 3)
}

// The document is read once from a store, and once from its file with the installed schema.
func TestTheXMLOfEveryVersionOpens(t *testing.T) {
	for _, folder := range storeFolders(t) {
		path, document := filepath.Join(t.TempDir(), "xml.db"), filepath.Join(folder, "plant.xml")
		require.NoError(t, os.WriteFile(path, unpacked(folder, "xml.db.gz"), 0o600))
		t.Setenv("QTRANS_DATA", t.TempDir())
		stored := qtrans.NewSession()
		database := qtest.Must(stored.OpenDatabase(t.Context(), path))
		assertPlantIsWhole(t, document, stored, qtest.Must(database.Models(t.Context()))[0])
		require.NoError(t, database.Close())

		t.Setenv("QTRANS_DATA", folder)
		installed := qtrans.NewSession()
		assertPlantIsWhole(t, document, installed, qtest.Open(t, installed, qtrans.File(document)))
	}
}

func assertPlantIsWhole(t *testing.T, document string, session *qtrans.Session, m *qtrans.Model) {
	assertRows(t, "#2 (0.0,2.5); #7 $", session, "Pipe.Target", m, qtrans.Show("Position.XY"))
	assert.Equal(t, qtest.Outline(t, corpus.Read(t, document)), qtest.Outline(t, qtest.XMLOf(t, m)))
	findings := qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{}))
	require.Len(t, findings, 1)
	assert.Equal(t, []int{13, 26}, []int{findings[0].Line, findings[0].Column})
}

func assertRows(t *testing.T, want string, session *qtrans.Session, query string, m *qtrans.Model, options ...qtrans.CompileOption) {
	t.Helper()
	assert.Equal(t, qtest.Outcome{Rows: want}, qtest.OutcomeOf(session, qtrans.Text("query", query), m, options...), query)
}

func unpacked(folder, name string) []byte {
	packed := qtest.Must(os.ReadFile(filepath.Join(folder, name)))
	return qtest.Must(io.ReadAll(qtest.Must(gzip.NewReader(bytes.NewReader(packed)))))
}

package store_test

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const links = 30_000

// longChain is large enough for an import to spill its rows and to take several connections.
func longChain(t *testing.T) (*qtrans.Session, *qtrans.Model) {
	session := qtest.Session(t, qtrans.Text("s.exp", `SCHEMA s;
ENTITY link; name : STRING; next : link; sizes : LIST OF INTEGER; END_ENTITY;
ENTITY odd SUBTYPE OF (link); others : LIST OF link; END_ENTITY; END_SCHEMA;`))
	var text strings.Builder
	for i := 1; i <= links; i++ {
		common := fmt.Sprintf("'%s%d',#%d,(%[2]d,-1)", strings.Repeat("x", 40), i, i%links+1)
		if i%2 == 1 {
			fmt.Fprintf(&text, "#%d=ODD(%s,(#1,#%[1]d));\n", i, common)
		} else {
			fmt.Fprintf(&text, "#%d=LINK(%s);\n", i, common)
		}
	}
	return session, qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("S", text.String())))
}

func count(t *testing.T, db *sql.DB, rows string) (n int) {
	require.NoError(t, db.QueryRowContext(t.Context(), "SELECT count(*) FROM "+rows).Scan(&n))
	return n
}

func postgres(t *testing.T) dbtest.Database {
	all := dbtest.All(t)
	at := slices.IndexFunc(all, func(d dbtest.Database) bool { return d.Kind == "postgres" })
	if at < 0 {
		t.Skip("QTRANS_TEST_POSTGRES is not set")
	}
	return all[at]
}

func assertChainIsWhole(t *testing.T, db *sql.DB) {
	t.Helper()
	const index = "(node / 65536)"
	for rows, want := range map[string]int{
		"qtrans_instance WHERE number = " + index + " + 1 AND type = node % 65536": links,
		"qtrans_reference": 2 * links,
		fmt.Sprintf("qtrans_reference WHERE size IS NULL AND target / 65536 = (%s + 1) %% %d", index, links): links,
		"qtrans_reference WHERE size = 2 AND member = 1 AND place = 0 AND target / 65536 = 0":                links / 2,
		"qtrans_reference WHERE size = 2 AND member = 2 AND place = 1 AND target = node":                     links / 2,
		"qtrans_value": 3 * links,
		"qtrans_value WHERE digest IS NOT NULL AND substr(text, 41) = CAST(" + index + " + 1 AS text)": links,
		"qtrans_value WHERE digest IS NULL AND member = 1 AND text = CAST(" + index + " + 1 AS text)":  links,
		"qtrans_part WHERE model = 0": 0,
	} {
		assert.Equal(t, want, count(t, db, rows), rows)
	}
}

func TestALargeModelHasAllItsRowsOnAnyNumberOfConnections(t *testing.T) {
	session, file := longChain(t)
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		database, db := dbtest.Filled(t, session, target), dbtest.Connection(t, target)
		for _, connections := range []int{3, 32} {
			var steps []int
			database.SetMaxConnections(connections)
			require.NoError(t, database.Import(t.Context(), file, qtrans.ImportOptions{Progress: func(done int) { steps = append(steps, done) }}))
			assertChainIsWhole(t, db)
			assert.IsNonDecreasing(t, steps)
			assert.Equal(t, links, steps[len(steps)-1])
		}
	})
}

func TestAnImportThatIsCancelledLateLeavesNoRows(t *testing.T) {
	session, file := longChain(t)
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		database, db := dbtest.Filled(t, session, target), dbtest.Connection(t, target)
		// The first finds the tables new, and the second does not.
		for range 2 {
			ctx, cancel := context.WithCancel(t.Context())
			err := database.Import(ctx, file, qtrans.ImportOptions{Progress: func(done int) {
				if done > links*3/4 {
					cancel()
				}
			}})
			cancel()
			require.ErrorIs(t, err, context.Canceled)
			for _, table := range []string{"model", "instance", "reference", "value", "part"} {
				assert.Zero(t, count(t, db, "qtrans_"+table), table)
			}
		}
	})
}

func TestAnImportThatFailsAtItsCommitLeavesNoRows(t *testing.T) {
	target := postgres(t)
	session, file := longChain(t)
	database, db := dbtest.Filled(t, session, target), dbtest.Connection(t, target)
	indexes := indexesOf(t, db)
	// The import's last statement is refused, when its other connections have committed. So, at first, is the clearing up.
	qtest.Must(db.Exec(`ALTER TABLE qtrans_schema ADD CONSTRAINT refusal CHECK (FALSE);
CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE EXCEPTION ''refused''; END';
CREATE TRIGGER refusal BEFORE DELETE ON qtrans_value EXECUTE FUNCTION refuse()`))
	require.ErrorContains(t, database.Import(t.Context(), file, qtrans.ImportOptions{}), "refusal")
	assert.Empty(t, qtest.Must(database.List(t.Context())))
	assert.Equal(t, 2*links, count(t, db, "qtrans_reference"))
	assert.Equal(t, indexes, indexesOf(t, db))

	qtest.Must(db.Exec("ALTER TABLE qtrans_schema DROP CONSTRAINT refusal; DROP TRIGGER refusal ON qtrans_value"))
	require.NoError(t, database.Import(t.Context(), file, qtrans.ImportOptions{}))
	assertChainIsWhole(t, db)
}

func TestAnImportWithNoPlaceToSortFails(t *testing.T) {
	session, file := longChain(t)
	database, missing := dbtest.Filled(t, session, dbtest.All(t)[0]), t.TempDir()+"/missing"
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, missing)
	}
	require.ErrorContains(t, database.Import(t.Context(), file, qtrans.ImportOptions{}), "temporary file")
	assert.Empty(t, qtest.Must(database.List(t.Context())))
}

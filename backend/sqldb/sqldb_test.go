package sqldb_test

import (
	"database/sql"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestThePrintedSQLGivesTheRows(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session, file := qtest.Workshop(t)
		database, db := dbtest.Filled(t, session, target, file), dbtest.Connection(t, target)
		var id int
		require.NoError(t, db.QueryRow("SELECT id FROM qtrans_model").Scan(&id))
		for query, want := range map[string]string{
			"QUERY(p <* part | (p.name = 'rim') OR (p.finish = painted) OR (p.id = 'it''s\n;'))": "11 13",
			"supplier <- bought_part.supplier {part.finish = .RAW.} part.name":                   "14 | 14:spoke",
			qtest.XMLQuery("workshop", `<s:val ent="part" attr="id"><eq>B-1</eq></s:val>
<x:closure><s:inv ent="usage" attr="parent"/><s:fwd attr="child"/></x:closure>
<s:type ent="bought_part"/><items><s:fwd attr="supplier"/></items>`): "13 14 | 13:#1 14:#2",
		} {
			var tables []string
			text := qtest.Translate(t, session, qtrans.Text("query", query), qtrans.TranslateOptions{To: qtrans.SQL, Database: database})
			for _, statement := range strings.Split(text, "-- result")[1:] {
				args := []any{id}
				for _, match := range regexp.MustCompile(`(?m)^-- \$\d+ = (.*)$`).FindAllStringSubmatch(statement, -1) {
					args = append(args, qtest.Must(strconv.Unquote(match[1])))
				}
				tables = append(tables, selected(t, db, "--"+statement, args))
			}
			assert.Equal(t, want, strings.Join(tables, " | "))
		}
		_, err := session.Translate(qtrans.Text("query", "QUERY(p <* part | p.total_mass = 2)"), qtrans.TranslateOptions{To: qtrans.SQL})
		assert.ErrorContains(t, err, "SQL cannot say this step")
	})
}

func selected(t *testing.T, db *sql.DB, statement string, args []any) string {
	rows, err := db.Query(statement, args...)
	require.NoError(t, err, statement)
	defer func() { require.NoError(t, rows.Close()) }()
	var lines []string
	for rows.Next() {
		var first, second string
		require.NoError(t, rows.Scan([]any{&first, &second}[:len(qtest.Must(rows.Columns()))]...))
		lines = append(lines, strings.TrimSuffix(first+":"+second, ":"))
	}
	require.NoError(t, rows.Err())
	return strings.Join(lines, " ")
}

func TestComparisonsOfExpressionsRunInSQL(t *testing.T) {
	session, file := qtest.Workshop(t)
	for kind, stored := range dbtest.StoredCopies(t, session, file) {
		for query, want := range map[string]string{
			"QUERY(p <* made_part | p.mass > 1)":                "#11",
			"QUERY(u <* usage | {1 < u.quantity <= 2})":         "#21",
			"QUERY(u <* usage | NOT (u.child.name LIKE '*m*'))": "#21; #23; #24",
			"QUERY(p <* property | 600 <= p.value)":             "#30",
			"QUERY(p <* property | NOT (p.value > 700))":        "#30",
			"QUERY(p <* property | p.value > '1')":              "#31",
		} {
			assert.Equal(t, qtest.Outcome{Rows: want}, qtest.OutcomeOf(session, qtrans.Text("query", query), file), query)
			assert.Equal(t, qtest.Outcome{Rows: want}, qtest.OutcomeOf(session, qtrans.Text("query", query), stored), "%s on %s", query, kind)
			assert.Empty(t, dbtest.Evaluated(t, qtest.Must(session.Compile(qtrans.Text("query", query))), stored), query)
		}
		assert.NotEmpty(t, dbtest.Evaluated(t, qtest.Must(session.Compile(qtrans.Text("query", "QUERY(p <* part | p.total_mass = 2)"))), stored))
	}
}

package qtrans_test

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
)

func exported(t testing.TB, m *qtrans.Model) string {
	var text strings.Builder
	require.NoError(t, m.WritePart21(&text))
	return text.String()
}

func TestALibraryLastsForItsScope(t *testing.T) {
	library := func(scope string) qtrans.Input {
		return qtrans.Text("lib.xml", `<?xml version="1.0" encoding="ISO-8859-1"?><query-lib id="Lib" scope="`+scope+`"`+namespaces("workshop")+
			"><query-ent name=\"green\"><query-type><s:val ent=\"property\" attr=\"value\"><eq>gr\xfcn</eq></s:val></query-type></query-ent></query-lib>")
	}
	removal := qtrans.Text("remove.xml", `<query-lib idref="lib" remove="yes"`+namespaces("workshop")+"/>")
	query := qtrans.Text("query.xml", xmlQuery("workshop", `<lib:type ent="green"/>`))
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		session, file := workshop(t)
		database := filled(t, session, place, file)
		// knows says whether the library is there: now, after the transaction, and in another session.
		knows := func() (known []bool) {
			other := qtrans.NewSession()
			filled(t, other, place)
			for _, s := range []*qtrans.Session{session, session, other} {
				ctx, end := context.WithCancel(background)
				q, err := s.Compile(query)
				if known = append(known, err == nil); err == nil {
					assert.Equal(t, []string{"#31"}, rowsOf(t, must(q.Run(ctx, database, nil))[0]))
					assert.Equal(t, []string{"#31"}, rowsOf(t, must(q.Run(ctx, file, nil))[0]))
				}
				s.EndTransaction()
				end()
			}
			return known
		}
		for scope, want := range map[string][]bool{"transaction": {true, false, false}, "session": {true, true, false}, "global": {true, true, true}} {
			assert.Equal(t, scope == "global", must(database.LoadLibrary(background, library(scope))))
			assert.Equal(t, want, knows(), scope)
			_, err := database.LoadLibrary(background, removal)
			assert.Equal(t, scope == "transaction", err != nil, "only what is gone cannot be removed")
			assert.Equal(t, []bool{false, false, false}, knows(), scope)
		}
	})
}

func TestARemoteQueryRunsOnlyOnADatabaseAndCanUseAMapping(t *testing.T) {
	session, file := workshop(t)
	require.NoError(t, session.LoadMapping(qtrans.File("examples/workshop-mapping.xml")))
	remote := qtrans.Text("remote.xml", `<query context="remote" xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:m="jsdai:mapping:workshop" query-element-prefixes="m">
<result><m:type ent="Purchase"/></result></query>`)
	assert.ErrorContains(t, outcomeOf(session, remote, file).faults.Err(), "a remote query needs a database")
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		assert.Equal(t, outcome{rows: "#13; #14"}, outcomeOf(session, remote, filled(t, session, place, file)))
	})
}

func TestAStoredModelGivesItsTextAndItsFindings(t *testing.T) {
	session := sessionWith(t, qtrans.File("examples/workshop.exp"), qtrans.File("examples/house-rules.exp"))
	odd := strings.NewReplacer("'rim'", `'r\X2\0000\X0\m `+strings.Repeat("long ", 20_000)+"'", "#24=USAGE(#12,#15,1);", "#24=USAGE(#12,#99999999,1);#24=USAGE(#12,#15,1);").
		Replace(corpus.Read(t, "examples/bicycle.stp"))
	for _, text := range []string{odd, corpus.Repeated(corpus.Read(t, "examples/bicycle.stp"), 200), part21("WORKSHOP", "")} {
		file := open(t, session, qtrans.Text("odd.stp", text))
		for kind, stored := range storedCopies(t, session, file) {
			assert.Equal(t, text, exported(t, stored), kind)
			assert.Equal(t, fmt.Sprint(must(file.Check(background, qtrans.CheckOptions{}))), fmt.Sprint(must(stored.Check(background, qtrans.CheckOptions{}))), kind)
			for _, query := range []string{"usage.child.name", "QUERY(p <* part | p.name LIKE 'r?m*')", "SIZEOF(QUERY(p <* part | SIZEOF(USEDIN(p, '')) > 1))"} {
				assert.Equal(t, outcomeOf(session, qtrans.Text("query", query), file), outcomeOf(session, qtrans.Text("query", query), stored), "%s on %s", query, kind)
			}
		}
	}
}

func TestADatabaseKeepsASchemaWithItsImports(t *testing.T) {
	session := sessionWith(t, qtrans.Text("base.exp", "SCHEMA base; ENTITY tool; name : STRING; END_ENTITY; END_SCHEMA;"),
		qtrans.Text("top.exp", "SCHEMA top; USE FROM base (tool AS implement); ENTITY saw SUBTYPE OF (implement); END_ENTITY; END_SCHEMA;"))
	file, query := open(t, session, qtrans.Text("saw.stp", part21("TOP", "#1=SAW('fret');"))), qtrans.Text("query", "QUERY(i <* implement | 'BASE.TOOL' IN TYPEOF(i))")
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		filled(t, session, place, file)
		bare := qtrans.NewSession()
		assert.Equal(t, outcome{rows: "#1"}, outcomeOf(bare, query, filled(t, bare, place)))
	})
}

func TestRowsOutliveAStoredModel(t *testing.T) {
	session, file := workshop(t)
	for _, stored := range storedCopies(t, session, file) {
		result := run(t, session, qtrans.Text("query", "supplier"), stored)[0]
		suppliers := must(result.Instances())
		require.NoError(t, stored.Close())
		assert.Equal(t, "supplier", suppliers[0].Type())
		_, err := result.Count()
		assert.ErrorIs(t, err, qtrans.ErrClosed)
	}
}

func TestACancelledStatementLeavesTheModelUsable(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	const length = 20_000
	var ring strings.Builder
	for i := range length {
		fmt.Fprintf(&ring, "#%d=NODE($,#%d);", i+1, (i+1)%length+1)
	}
	file := open(t, session, qtrans.Text("ring.stp", part21("RANDOM", ring.String()+"#99999=NODE('apart',$);")))
	// From each node, this walks the whole ring.
	endless := must(session.Compile(qtrans.Text("query.xml", xmlQuery("random", `<not><x:closure><s:fwd ent="node" attr="next"/></x:closure><s:val attr="name"/></not>`)), qtrans.AsWritten()))
	for kind, stored := range storedCopies(t, session, file) {
		ctx, end := context.WithCancel(background)
		results := must(endless.Run(ctx, stored, nil))
		time.AfterFunc(100*time.Millisecond, end)
		_, err := results[0].Count()
		assert.ErrorIs(t, err, context.Canceled, kind)
		assert.Equal(t, length, must(run(t, session, qtrans.Text("query", "node.next"), stored)[0].Count()), kind)
	}
}

// connection is for what a user does with another client.
func connection(t testing.TB, place dbtest.Database) *sql.DB {
	db, err := sql.Open(map[bool]string{false: "sqlite", true: "pgx"}[place.IsServer()], place.Location)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	return db
}

func TestANewerStoreIsRefusedUntouched(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		session, file := workshop(t)
		require.NoError(t, filled(t, session, place, file).Close())
		db := connection(t, place)
		db.SetMaxIdleConns(0)
		must(db.Exec("UPDATE qtrans_store SET version = version + 1"))
		before, _ := os.ReadFile(place.Location)
		for _, connect := range []func(context.Context, string) (*qtrans.Database, error){session.OpenDatabase, session.CreateDatabase} {
			_, err := connect(background, place.Location)
			require.ErrorContains(t, err, "the store's format is version 2")
			assert.Equal(t, diag.Unsupported, diag.From(err)[0].Code)
		}
		after, _ := os.ReadFile(place.Location)
		assert.Equal(t, before, after)
		must(db.Exec("UPDATE qtrans_store SET version = version - 1"))
		assert.Equal(t, exported(t, file), exported(t, must(filled(t, session, place).Models(background))[0]))
	})
}

func TestThePrintedSQLGivesTheRows(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		session, file := workshop(t)
		database, db := filled(t, session, place, file), connection(t, place)
		var id int
		require.NoError(t, db.QueryRow("SELECT id FROM qtrans_model").Scan(&id))
		for query, want := range map[string]string{
			"QUERY(p <* part | (p.name = 'rim') OR (p.finish = painted) OR (p.id = 'it''s\n;'))": "11 13",
			"supplier <- bought_part.supplier {part.finish = .RAW.} part.name":                   "14 | 14:spoke",
			xmlQuery("workshop", `<s:val ent="part" attr="id"><eq>B-1</eq></s:val><x:closure><s:inv ent="usage" attr="parent"/><s:fwd attr="child"/></x:closure>
<s:type ent="bought_part"/><items><s:fwd attr="supplier"/></items>`): "13 14 | 13:#1 14:#2",
		} {
			var tables []string
			for _, statement := range strings.Split(translate(t, session, qtrans.Text("query", query), qtrans.TranslateOptions{To: qtrans.SQL, Database: database}), "-- result")[1:] {
				args := []any{id}
				for _, match := range regexp.MustCompile(`(?m)^-- \$\d+ = (.*)$`).FindAllStringSubmatch(statement, -1) {
					args = append(args, must(strconv.Unquote(match[1])))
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
		require.NoError(t, rows.Scan([]any{&first, &second}[:len(must(rows.Columns()))]...))
		lines = append(lines, strings.TrimSuffix(first+":"+second, ":"))
	}
	require.NoError(t, rows.Err())
	return strings.Join(lines, " ")
}

func TestComparisonsOfExpressionsRunInSQL(t *testing.T) {
	session, file := workshop(t)
	for kind, stored := range storedCopies(t, session, file) {
		for query, want := range map[string]string{
			"QUERY(p <* made_part | p.mass > 1)": "#11", "QUERY(u <* usage | {1 < u.quantity <= 2})": "#21", "QUERY(u <* usage | NOT (u.child.name LIKE '*m*'))": "#21; #23; #24",
			"QUERY(p <* property | 600 <= p.value)": "#30", "QUERY(p <* property | NOT (p.value > 700))": "#30", "QUERY(p <* property | p.value > '1')": "#31",
		} {
			assert.Equal(t, outcome{rows: want}, outcomeOf(session, qtrans.Text("query", query), file), query)
			assert.Equal(t, outcome{rows: want}, outcomeOf(session, qtrans.Text("query", query), stored), "%s on %s", query, kind)
			assert.Empty(t, evaluated(t, must(session.Compile(qtrans.Text("query", query))), stored), query)
		}
		assert.NotEmpty(t, evaluated(t, must(session.Compile(qtrans.Text("query", "QUERY(p <* part | p.total_mass = 2)"))), stored))
	}
}

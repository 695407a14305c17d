package embedding_test

import (
	"context"
	"database/sql"
	"fmt"
	"net"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// connections counts those that are in a transaction on the target's tables. It cannot go by their names:
// a pooler leaves ours on a connection that it hands to another test's client.
func connections(t testing.TB, other *sql.DB) (n int) {
	const busy = `SELECT count(DISTINCT pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
		WHERE relation = 'qtrans_model'::regclass AND backend_type = 'client backend'`
	require.NoError(t, other.QueryRow(busy).Scan(&n))
	return n
}

func TestAnyNumberOfRunsCanBeOpen(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session := ringSession(t)
		db := dbtest.Filled(t, session, target, qtest.Open(t, session, qtrans.Text("a", nodes(3, "a"))),
			qtest.Open(t, session, qtrans.Text("b", nodes(4, "a"))))
		q := qtest.Must(session.Compile(text("node")))
		var all []qtrans.Results
		for i := range 220 {
			if i == 110 {
				require.NoError(t, db.Import(t.Context(), qtest.Open(t, session, qtrans.Text("b", nodes(5, "a"))), qtrans.ImportOptions{}))
			}
			all = append(all, qtest.Must(q.Run(context.Background(), db, nil)))
		}
		if target.IsServer() {
			open := connections(t, dbtest.Connection(t, target))
			assert.Positive(t, open)
			assert.LessOrEqual(t, open, 32)
		}
		for i, results := range all {
			assert.Equal(t, 7+i/110, qtest.Must(results[0].Count()))
			require.NoError(t, results.Close())
			_, err := results[0].Count()
			assert.ErrorIs(t, err, qtrans.ErrClosed)
		}
		if target.IsServer() {
			assert.Zero(t, connections(t, dbtest.Connection(t, target)))
		}
	})
}

func TestResultsThatAreDroppedGiveTheirConnectionsBack(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session := ringSession(t)
		db, q := dbtest.Filled(t, session, target), qtest.Must(session.Compile(text("node")))
		db.SetMaxConnections(4)
		for size := 1; size < 7; size++ {
			require.NoError(t, db.Import(t.Context(), qtest.Open(t, session, qtrans.Text("a", nodes(size, "a"))), qtrans.ImportOptions{}))
			assert.Equal(t, size, qtest.Must(qtest.Must(q.Run(t.Context(), db, nil))[0].Count()))
		}
	})
}

func TestAnIdleModelBlocksNoImportAndStaysAsItWas(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session := ringSession(t)
		db := dbtest.Filled(t, session, target, qtest.Open(t, session, qtrans.Text("a", nodes(3, "a"))))
		idle, q := qtest.Must(db.Models(t.Context())), qtest.Must(session.Compile(text("node.next")))
		second := qtest.Open(t, session, qtrans.Text("a", nodes(5, "b")))
		dbtest.Filled(t, session, target, second)
		assert.Equal(t, []int{3, 5}, []int{qtest.Must(count(t.Context(), q, idle)), qtest.Must(count(t.Context(), q, db))})
		require.NoError(t, idle[0].Close())
		require.NoError(t, db.Import(t.Context(), second, qtrans.ImportOptions{}))
		var rows int
		require.NoError(t, dbtest.Connection(t, target).QueryRow("SELECT count(*) FROM qtrans_instance").Scan(&rows))
		assert.Equal(t, 5, rows)
	})
}

func TestThousandsOfComparisonsGiveTheRowsOfAFile(t *testing.T) {
	session := ringSession(t)
	m := qtest.Open(t, session, qtrans.Text("a", nodes(6, "a")))
	for _, terms := range []int{4000, 33_000} {
		var tests strings.Builder
		for i := range terms {
			fmt.Fprintf(&tests, "<eq>a%07d</eq>", 2*i)
		}
		query := qtrans.Text("query.xml", qtest.XMLQuery("ring", `<s:val ent="node" attr="name"><or>`+tests.String()+"</or></s:val>"))
		q := qtest.Must(session.Compile(query))
		for kind, stored := range dbtest.StoredCopies(t, session, m) {
			assert.Equal(t, []string{"#1", "#3", "#5"}, qtest.Rows(t, qtest.Must(q.Run(t.Context(), stored, nil))[0]), kind)
		}
	}
}

func TestAnotherProgramsDatabaseKeepsItsJournal(t *testing.T) {
	target, session := dbtest.All(t)[0], ringSession(t)
	other := dbtest.Connection(t, target)
	qtest.Must(other.Exec("CREATE TABLE bookmarks (url text)"))
	m := qtest.Open(t, session, qtrans.Text("a", nodes(3, "a")))
	db := dbtest.Filled(t, session, target, m)
	assert.ErrorContains(t, session.Warnings(), "another program's tables, such as bookmarks")

	stored := qtest.Must(db.Models(t.Context()))[0]
	assert.ErrorContains(t, db.Import(t.Context(), m, qtrans.ImportOptions{}), "while its models are open")
	assert.Empty(t, qtest.Must(stored.Check(t.Context(), qtrans.CheckOptions{})))
	require.NoError(t, stored.Close())
	assert.NotEmpty(t, qtest.Must(db.List(t.Context()))[0].ValidationDate)
	var mode string
	require.NoError(t, dbtest.Connection(t, target).QueryRow("PRAGMA journal_mode").Scan(&mode))
	assert.Equal(t, "delete", mode)
}

func TestAWaitForAnotherImportCanBeCancelled(t *testing.T) {
	target, session := dbtest.All(t)[0], ringSession(t)
	db, other := dbtest.Filled(t, session, target), qtest.Must(dbtest.Connection(t, target).Conn(t.Context()))
	qtest.Must(other.ExecContext(t.Context(), "BEGIN IMMEDIATE"))
	defer func() { require.NoError(t, other.Close()) }()
	ctx, end := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer end()
	err := db.Import(ctx, qtest.Open(t, session, qtrans.Text("a", nodes(3, "a"))), qtrans.ImportOptions{})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestSettingsAreAConnection(t *testing.T) {
	assert.Equal(t, dbschema.SQLite, dbschema.DialectOf("./host=a.db"))
	assert.Equal(t, dbschema.PostgreSQL, dbschema.DialectOf("sslrootcert=ca.pem password=p"))
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		if session := ringSession(t); target.IsServer() {
			dbtest.Filled(t, session, target, qtest.Open(t, session, qtrans.Text("a", nodes(3, "a"))))
			u := qtest.Must(url.Parse(target.Location))
			password, _ := u.User.Password()
			db := qtest.Must(session.OpenDatabase(t.Context(), fmt.Sprintf("host=%s port=%s user=%s password='%s' dbname=%s search_path=%s",
				u.Hostname(), u.Port(), u.User.Username(), password, u.Path[1:], u.Query().Get("search_path"))))
			assert.Len(t, qtest.Must(db.List(t.Context())), 1)
			assert.ErrorContains(t, db.Remove(t.Context(), "b"), "password=xxxxx dbname=")
			require.NoError(t, db.Close())
		}
	})
}

func TestAPasswordIsHiddenOnlyWhereItStands(t *testing.T) {
	listener := qtest.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { require.NoError(t, listener.Close()) }()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_ = conn.Close()
		}
	}()
	_, err := qtrans.NewSession().OpenDatabase(t.Context(), "postgres://connect:connect@"+listener.Addr().String()+"/parts")
	assert.ErrorContains(t, err, "postgres://connect:xxxxx@")
	assert.ErrorContains(t, err, "failed to connect to `user=connect")
	for given, shown := range map[string]string{
		`host=h password='a b\' c' user=u`: "host=h password=xxxxx user=u", `password = a&b port=1`: "password = xxxxx port=1",
		"postgres://h/d?password=a b&user=u": "postgres://h/d?password=xxxxx&user=u",
	} {
		assert.Equal(t, shown, dbschema.Redact(given))
	}
}

// On PgBouncer this has one connection to the server for all clients.
func TestNothingIsLeftOnAPooledConnection(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		if target.Kind != "pgbouncer" {
			return
		}
		target.Location = strings.Replace(target.Location, "/postgres?", "/single?", 1)
		other := qtest.Must(pgconn.Connect(t.Context(), strings.Replace(os.Getenv("QTRANS_TEST_PGBOUNCER"), "/postgres?", "/single?", 1)))
		defer func() { require.NoError(t, other.Close(context.Background())) }()
		state := func() string {
			return fmt.Sprintf("%s", qtest.Must(other.Exec(t.Context(), `SELECT pg_backend_pid(), current_setting('jit'),
				current_setting('search_path'), (SELECT count(*) FROM pg_prepared_statements),
				(SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'advisory'), pg_sleep(0.3)`).ReadAll())[0].Rows)
		}
		before, session := state(), qtest.Session(t, qtrans.Text("ring.exp", ringSchema))
		star := regexp.MustCompile(`,#\d+\)`).ReplaceAllString(nodes(20_000, "a"), ",#1)")
		db := dbtest.Filled(t, session, target, qtest.Open(t, session, qtrans.Text("a", star)),
			qtest.Open(t, session, qtrans.Text("b", nodes(3, "a"))))
		session = qtrans.NewSession()
		require.NoError(t, db.Close())
		db = dbtest.Filled(t, session, target)
		all, one := qtest.Must(session.Compile(text("node"))), qtest.Must(db.Models(t.Context(), "b"))
		assert.Equal(t, 3, qtest.Must(count(t.Context(), all, one)))
		require.NoError(t, one[0].Close())
		assert.Equal(t, before, state())
		// Two models would like two connections.
		assert.Equal(t, 20_003, qtest.Must(count(t.Context(), all, db)))
		// From each node, a statement goes to the centre and out to every node.
		const across = `<grp><s:fwd ent="node" attr="next"/><s:inv ent="node" attr="next"/></grp>`
		endless := qtest.Must(session.Compile(qtrans.Text("query.xml", qtest.XMLQuery("ring",
			`<not><intersect>`+across+across+`</intersect><s:val attr="name"><eq>z</eq></s:val></not>`)), qtrans.AsWritten()))
		models := qtest.Must(db.Models(t.Context(), "a"))
		_, err := count(qtrans.WithBudget(t.Context(), qtrans.Budget{Timeout: 200 * time.Millisecond}), endless, models)
		assert.ErrorIs(t, err, qtrans.ErrOverBudget)
		require.NoError(t, models[0].Close())
		// A stray request to cancel would end this statement. PgBouncer has changed its process for the client that gave up.
		assert.Equal(t, strings.Fields(before)[1:], strings.Fields(state())[1:])
	})
}

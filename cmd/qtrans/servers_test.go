package main

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/client"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// edition is a model in which every wall says which edition it is of, and each edition has another number of them.
func edition(n int) (model, rows string) {
	var data, want strings.Builder
	for i := range 3000 + n {
		fmt.Fprintf(&data, "#%d=IFCWALL('%022d',$,'edition %d',$,$,$,$,$,$);\n", i+1, i, n)
		fmt.Fprintf(&want, "#%d\tedition %d\n", i+1, n)
	}
	return qtest.Part21("IFC4", data.String()), want.String()
}

func TestTwoServersGiveOldOrNewRowsNeverAMix(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		_, sh := examplesShell(t)
		staying, doomed := sh.serve(t, "--db", target.Location, "--writable"), sh.serve(t, "--db", target.Location, "--writable")
		const editions, last = 6, 5
		var models, rows [editions]string
		for n := range editions {
			models[n], rows[n] = edition(n)
		}
		put := func(server running, n int) bool {
			response, err := http.DefaultClient.Do(authorised(t, "PUT", server.url+"/v1/models/m.ifc", strings.NewReader(models[n])))
			return err == nil && response.Body.Close() == nil && response.StatusCode < 300
		}
		// seen gives the edition of an answer, or -1 for one that fails as the command would show.
		seen := func(server running) int {
			var out strings.Builder
			asked := wire.Run{Query: request.Query{Query: "QUERY(w <* IfcWall | w.Name LIKE 'edition*')"}, Answer: request.Answer{Format: "tsv"}}
			asked.Show = []string{"Name"}
			if _, err := qtest.Must(client.New(server.url, testToken)).Run(t.Context(), asked, &out); err != nil {
				return -1
			}
			n := slices.Index(rows[:], out.String())
			assert.GreaterOrEqual(t, n, 0, "an answer is of no one edition")
			return n
		}
		require.True(t, put(staying, 0))
		var readers sync.WaitGroup
		var isOver, isKilled atomic.Bool
		for _, server := range []running{staying, doomed} {
			readers.Go(func() {
				for latest := 0; !isOver.Load(); {
					n := seen(server)
					if n < 0 && server == doomed && isKilled.Load() {
						return
					}
					assert.GreaterOrEqual(t, n, latest)
					latest = max(n, latest)
				}
			})
		}
		for n, server := range []running{doomed, staying, doomed} {
			assert.True(t, put(server, n+1))
			assert.Equal(t, []int{n + 1, n + 1}, []int{seen(staying), seen(doomed)})
		}
		// On PostgreSQL a lock keeps the import from its last step, so that it is certain to die with its rows half stored.
		release := holdImports(t, target)
		stored := make(chan bool)
		go func() { stored <- put(doomed, last-1) }()
		release(func() {
			isKilled.Store(true)
			doomed.kill()
		})
		if wasStored := <-stored; target.IsServer() {
			assert.False(t, wasStored)
			assert.Equal(t, last-2, seen(staying))
		}
		assert.True(t, put(staying, last))
		assert.Equal(t, last, seen(staying))
		isOver.Store(true)
		readers.Wait()
	})
}

// holdImports locks the row of each model. What it returns waits until an import is blocked by that, acts, and lets go.
func holdImports(t *testing.T, target dbtest.Database) (release func(act func())) {
	if !target.IsServer() {
		return func(act func()) { act() }
	}
	db := dbtest.Connection(t, target)
	holder := qtest.Must(db.BeginTx(t.Context(), nil))
	var pid int
	require.NoError(t, holder.QueryRow("SELECT pg_backend_pid() FROM qtrans_model FOR UPDATE").Scan(&pid))
	return func(act func()) {
		assert.Eventually(t, func() (isBlocked bool) {
			return db.QueryRow("SELECT count(*) > 0 FROM pg_stat_activity WHERE $1 = ANY(pg_blocking_pids(pid))", pid).Scan(&isBlocked) == nil &&
				isBlocked
		}, time.Minute, 10*time.Millisecond)
		act()
		require.NoError(t, holder.Rollback())
	}
}

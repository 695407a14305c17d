package embedding_test

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	mathrand "math/rand/v2"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

type usage struct{ heap, goroutines, descriptors, connections int }

// BenchmarkSoak fails unless a process uses no more after 20,000 mixed runs than after the first 1,000.
func BenchmarkSoak(b *testing.B) {
	session, schema, path := qtrans.NewSession(), saved(b, "ring.exp", ringSchema), saved(b, "large.stp", nodes(large, "a"))
	require.NoError(b, session.LoadSchema(qtrans.File(schema)))
	small := qtrans.Text("small.stp", nodes(20, "a"))
	var sources []qtrans.Source
	connected := func() int { return 0 }
	for _, target := range dbtest.All(b) {
		ours, name := named(target)
		sources = append(sources, dbtest.Filled(b, session, ours, qtest.Open(b, session, small)))
		if other := dbtest.Connection(b, target); target.Kind == "postgres" {
			connected = func() (n int) {
				require.NoError(b, other.QueryRow("SELECT count(*) FROM pg_stat_activity WHERE application_name = $1", name).Scan(&n))
				return n
			}
		}
	}
	queries := []string{
		"QUERY(n <* node | n.next.name LIKE 'a*1')", "node.next -> node <- node.next", "?- instance_attribute_value(A, next, B).",
		"QUERY(n <* node | (n.name = 'a0000003') AND (spin(LENGTH(n.name) * 100) > 0))",
		qtest.XMLQuery("ring", `<s:val ent="node" attr="name"><regex>3$</regex></s:val>`),
		`<sable_ql><query><select><entity name="node"/></select></query></sable_ql>`,
	}
	kept, m := qtest.Must(session.Compile(text("node"))), qtest.Must(session.Open(small))
	outcomes, random := map[string]int{}, mathrand.New(mathrand.NewPCG(1, 2))
	step := func(i int) {
		if i%50 == 0 {
			require.NoError(b, errors.Join(m.Close(), session.LoadSchema(qtrans.File(schema))))
			session.Unload("facts.pl")
			require.NoError(b, session.LoadLibrary(qtrans.Text("facts.pl", fmt.Sprintf("fact(%d).", i))))
			m = qtest.Must(session.Open(small))
		}
		var source qtrans.Source = m
		ctx, end := context.WithCancel(b.Context())
		defer end()
		q := kept
		if i%2 == 0 {
			q = qtest.Must(session.Compile(text(queries[random.IntN(len(queries))])))
		}
		switch choice := random.IntN(100); {
		case choice < 20:
			source = sources[choice%len(sources)]
		case i%200 == 1:
			mapped := qtest.Must(session.Open(qtrans.File(path)))
			defer func() { require.NoError(b, mapped.Close()) }()
			source = qtrans.Models{mapped, m}
		}
		fate := random.IntN(10)
		budgets := map[int]qtrans.Budget{0: {Rows: 1}, 1: {Steps: 5}, 2: {Timeout: time.Nanosecond}, 3: {Memory: 64}}
		if fate == 3 && i%20 != 0 {
			fate = 9
		}
		results, err := q.Run(qtrans.WithBudget(ctx, budgets[fate]), source, qtrans.Params{fmt.Sprint("p", i): ""})
		if err == nil {
			for _, err = range results[0].Rows() {
				if fate == 4 {
					end()
				}
			}
			require.NoError(b, results.Close())
		}
		switch {
		case err == nil:
			outcomes["done"]++
		case errors.Is(err, qtrans.ErrOverBudget):
			outcomes["over-budget"]++
		default:
			require.ErrorIs(b, err, context.Canceled)
			outcomes["cancelled"]++
		}
	}
	measure := func() usage {
		// Each pool then has a connection, whatever the last run did to it.
		for _, source := range sources {
			qtest.Must(count(b.Context(), kept, source))
		}
		var memory runtime.MemStats
		for range 3 {
			runtime.GC()
			time.Sleep(100 * time.Millisecond)
		}
		runtime.ReadMemStats(&memory)
		connections := connected()
		return usage{int(memory.HeapAlloc), runtime.NumGoroutine(), len(qtest.Must(os.ReadDir("/dev/fd"))), connections}
	}
	for b.Loop() {
		var first usage
		for i := range 20_000 {
			if step(i); i == 999 {
				first = measure()
			}
		}
		last := measure()
		b.Logf("after 1,000 runs: %+v; after 20,000: %+v; %v", first, last, outcomes)
		b.ReportMetric(float64(last.heap)/float64(first.heap), "x-heap")
		assert.Less(b, last.heap, first.heap+first.heap/10)
		last.heap = first.heap
		assert.Equal(b, first, last)
		assert.Len(b, outcomes, 3)
	}
}

func named(target dbtest.Database) (_ dbtest.Database, name string) {
	if name = rand.Text(); target.IsServer() {
		target.Location += "&application_name=" + name
	}
	return target, name
}

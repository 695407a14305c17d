package embedding_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/prefetch"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/ir"
)

func TestABudgetIsCountedOverTheWholeRun(t *testing.T) {
	session := ringSession(t)
	m := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(100, "a")))
	sources := map[string]*qtrans.Model{"file": m}
	maps.Copy(sources, dbtest.StoredCopies(t, session, m))
	rows := func(n int64) qtrans.Budget { return qtrans.Budget{Rows: n} }
	steps := func(n int64) qtrans.Budget { return qtrans.Budget{Steps: n} }
	for query, budget := range map[string]func(int64) qtrans.Budget{
		"node": rows, "?- instance_entity(N, node).": rows, "node.next -> node": rows,
		"QUERY(n <* node | spin(LENGTH(n.name) * 100) > 0)":    steps,
		"up(0). up(X) :- up(Y), Y < 99, X is Y + 1. ?- up(X).": steps,
	} {
		for kind, m := range sources {
			for _, options := range [][]qtrans.CompileOption{nil, {qtrans.AsWritten()}} {
				q := qtest.Must(session.Compile(text(query), options...))
				try := func(n int64, source qtrans.Source) error {
					_, err := count(qtrans.WithBudget(t.Context(), budget(n)), q, source)
					return err
				}
				// Less than twice what one model needs is too little for three.
				enough := int64(1)
				for errors.Is(try(enough, m), qtrans.ErrOverBudget) {
					enough *= 2
				}
				assert.GreaterOrEqual(t, enough, int64(100))
				assert.NoError(t, try(enough, m), "%s on %s", query, kind)
				err := try(enough, qtrans.Models{m, m, m})
				assert.ErrorIs(t, err, qtrans.ErrOverBudget, "%s on %s", query, kind)
				assert.Equal(t, []diag.Code{diag.Limit}, qtest.Codes(diag.From(err)))
			}
		}
	}
}

func TestReadingAResultAgainCostsNoRows(t *testing.T) {
	session := ringSession(t)
	m, q := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(10, "a"))), qtest.Must(session.Compile(text("node")))
	result := qtest.Must(q.Run(qtrans.WithBudget(t.Context(), qtrans.Budget{Rows: 10}), m, nil))[0]
	assert.Equal(t, []int{10, 10}, []int{qtest.Must(result.Count()), qtest.Must(result.Count())})
}

func TestMemoryIsWhatARunHoldsAndNotItsGarbage(t *testing.T) {
	session := ringSession(t)
	m := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(200, "a")))
	ctx := qtrans.WithBudget(t.Context(), qtrans.Budget{Memory: 32 << 20})
	rows, err := count(ctx, qtest.Must(session.Compile(text("QUERY(n <* node | SIZEOF([n : 20000]) > 1)"))), m)
	require.NoError(t, err)
	assert.Equal(t, 200, rows)
	for _, query := range []string{"SIZEOF([[0:500000], [1:500000], [2:500000]])", "n(0). n(X) :- n(Y), X is Y + 1. ?- n(X)."} {
		runtime.GC()
		_, err = count(ctx, qtest.Must(session.Compile(text(query))), m)
		assert.ErrorIs(t, err, qtrans.ErrOverBudget)
		assert.ErrorContains(t, err, "more than 32 MiB of memory")
	}
}

func TestEveryKindOfWorkHasItsBudget(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("ring.exp", ringSchema),
		qtrans.Text("rule.exp", "RULE slow FOR (node); WHERE wr1 : spin(1000000) > 0; END_RULE;"))
	m := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(3, "a")))
	for _, budget := range []qtrans.Budget{{Steps: 1000}, {Timeout: time.Nanosecond}} {
		ctx := qtrans.WithBudget(t.Context(), budget)
		_, err := m.Check(ctx, qtrans.CheckOptions{})
		assert.ErrorIs(t, err, qtrans.ErrOverBudget)
		_, err = session.Where(ctx, m, "spin(LENGTH(ENTITY.name) * 100000) > 0")
		assert.ErrorIs(t, err, qtrans.ErrOverBudget)
		_, err = qtest.Must(session.Compile(text("QUERY(n <* node | spin(1000000) > 0)"))).Explain(ctx, qtrans.Models{m}, nil, qtrans.Tree)
		assert.ErrorIs(t, err, qtrans.ErrOverBudget)
	}
}

func TestEveryReadingCanBeCancelled(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	session := qtest.Session(t, qtrans.File("examples/plant.xsd"))
	file := func(path string) qtrans.Input { return qtrans.File(path).WithContext(ended) }
	failure := func(_ any, err error) error { return err }
	for i, err := range []error{
		session.LoadSchema(file("examples/workshop.exp")), session.LoadSchema(file("examples")),
		session.LoadRules(file("examples/plant-rules.xml")),
		session.LoadLibrary(text("a(1).").WithContext(ended)), session.LoadMapping(file("testdata/paths")), session.LoadARM(file("examples")),
		failure(session.Open(file("examples/house.ifc"))), failure(session.Inspect(file("examples/plant.xml"))),
		failure(session.Compile(text("1 + 1").WithContext(ended))), failure(qtrans.Format(text("1").WithContext(ended))),
		failure(session.Translate(text("Pipe").WithContext(ended), qtrans.TranslateOptions{})),
		failure(session.Lint(ended, qtrans.LintOptions{}, text("Pipe"))),
	} {
		assert.ErrorIs(t, err, context.Canceled, "call %d", i)
	}
}

func TestAModelCanBeCancelledAtAnyPointOfItsOpening(t *testing.T) {
	session, path := ringSession(t), saved(t, "ring.stp", nodes(large, "a"))
	looks := int64(0)
	for ; ; looks++ {
		m, err := session.Open(qtrans.File(path).WithContext(endingAfter(t, looks)))
		if err == nil {
			assert.Equal(t, large, m.Len())
			require.NoError(t, m.Close())
			break
		}
		require.ErrorIs(t, err, context.Canceled)
	}
	assert.Greater(t, looks, int64(2))
}

func TestAnIndexThatOneRunGaveUpIsBuiltByTheNext(t *testing.T) {
	m := qtest.Must(p21.Read(diag.NewSource("ring.stp", nodes(5000, "a")), qtest.Must(ringSession(t).Schema(""))))
	node := m.Schema.Entity("node")
	next := qtest.Must(node.Attribute(ir.Name{Text: "next"}))
	_, err := m.ForRun(endingAfter(t, 1)).Users(node, next)
	assert.ErrorIs(t, err, context.Canceled)
	_, err = m.ForRun(endingAfter(t, 100)).Uses(1)
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, []uint32{0}, slices.Collect(qtest.Must(m.Users(node, next)).Of(1)))
	assert.Len(t, qtest.Must(m.Uses(1)), 1)
}

type panickingFS struct{ fs.FS }

func (p panickingFS) Open(name string) (fs.File, error) {
	if strings.HasSuffix(name, ".xml") {
		panic("a defect")
	}
	return p.FS.Open(name)
}

func TestAPanicInAWorkerIsAnError(t *testing.T) {
	tables := fstest.MapFS{}
	for i := range 40 {
		tables[fmt.Sprintf("tables/%d.xml", i)] = &fstest.MapFile{}
	}
	session := ringSession(t)
	session.UseFS(panickingFS{tables})
	assert.ErrorContains(t, session.LoadMapping(qtrans.File("tables")), "a defect")

	db, m := dbtest.Filled(t, session, dbtest.All(t)[0]), qtest.Open(t, session, qtrans.Text("ring.stp", nodes(3, "a")))
	assert.ErrorContains(t, db.Import(t.Context(), m, qtrans.ImportOptions{Progress: func(int) { panic("a defect") }}), "a defect")
	assert.NoError(t, db.Import(t.Context(), m, qtrans.ImportOptions{}))

	for _, err := range prefetch.Concat(t.Context(), []int{1, 2}, func(context.Context, int, func(int) bool) error { panic("a defect") }) {
		assert.ErrorContains(t, err, "internal error in embedding_test.TestAPanicInAWorkerIsAnError")
	}
}

package store

import (
	"context"
	"database/sql"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/model"
)

// A loader inserts one model's rows. The instances go in while the attributes are decoded and sorted,
// and then the references go in beside the values and the text.
type loader struct {
	Import
	lanes   *lanes
	workers *errgroup.Group
	// ctx is the caller's. stopped also ends when a worker fails, and is not given to a statement, which would lose its connection.
	ctx, stopped       context.Context
	references, values sorter

	mu sync.Mutex
	// sorted is the number of references and values, once all are decoded, and inserted counts those that the database has.
	decoded, sorted, inserted int
}

const instancesPerStep = 4096

func load(ctx context.Context, lanes *lanes, in Import) error {
	l := &loader{Import: in, lanes: lanes, ctx: ctx}
	defer l.references.close()
	defer l.values.close()
	l.workers, l.stopped = errgroup.WithContext(ctx)
	// The first step comes before anything is read.
	l.start(func() {
		l.advance(func() {})
		l.start(l.instances)
		l.attributes()
	})
	return l.workers.Wait()
}

// start takes work that fails by textfile.Fail.
func (l *loader) start(work func()) {
	l.workers.Go(func() error {
		return textfile.GuardWorker(l.Model.Name, func() error {
			work()
			return nil
		})
	})
}

// advance changes the counts, and reports them. Decoding is about a fifth of the work.
func (l *loader) advance(count func()) {
	textfile.Fail(l.stopped.Err())
	l.mu.Lock()
	defer l.mu.Unlock()
	count()
	done := l.decoded / 5
	if l.decoded == l.Model.Len() {
		done = l.decoded - int(float64(l.decoded-done)*float64(l.sorted-l.inserted)/float64(max(l.sorted, 1)))
	}
	l.Step(done)
}

func (l *loader) batcher(t table) *batcher { return l.batcherOn(l.lanes.of(t), t) }

func (l *loader) batcherOn(conn *sql.Conn, t table) *batcher {
	return &batcher{Batch: t.emptyBatch(), model: l.lanes.model, send: func(batch *dbschema.Batch) {
		textfile.Fail(l.stopped.Err())
		textfile.Fail(l.lanes.store.driver.Insert(l.ctx, conn, batch))
		if t == referenceTable || t == valueTable {
			l.advance(func() { l.inserted += len(batch.Cells) / len(batch.Columns) })
		}
	}}
}

func (l *loader) instances() {
	m, rows := l.Model, &sorter{}
	defer rows.close()
	for i := range model.Index(m.Len()) {
		if i%instancesPerStep == 0 {
			textfile.Fail(l.stopped.Err())
		}
		rows.add(int64(m.TypeIndex(i)), "", dbschema.Node(m, i), int64(m.Number(i)))
	}
	l.fill(instanceTable, rows)
}

func (l *loader) fill(t table, rows *sorter) {
	rows.drain(l.batcher(t))
	textfile.Fail(l.stopped.Err())
	textfile.Fail(l.lanes.finish(l.ctx, t))
}

func (l *loader) attributes() {
	w := newRowWriter(l.Model, &l.references, &l.values)
	for i := range l.Model.Len() {
		if i%instancesPerStep == 0 && i > 0 {
			l.advance(func() { l.decoded = i })
		}
		textfile.Fail(w.instance(model.Index(i)))
	}
	l.advance(func() { l.decoded, l.sorted = l.Model.Len(), l.references.rows+l.values.rows })
	l.start(func() { l.fill(referenceTable, &l.references) })
	l.start(func() {
		// The references take longest, since each is in two indexes.
		l.fill(valueTable, &l.values)
		writeParts(l.batcher(partTable), l.Model, l.Documents, func() { l.advance(func() {}) })
		if l.lanes.canHelp(valueTable, referenceTable) {
			l.references.drain(l.batcherOn(l.lanes.of(valueTable), referenceTable))
		}
	})
	w.dictionaries(l.batcher(typeTable), l.batcher(attributeTable), l.batcher(tagTable))
}

package store

import "github.com/qtrans/qtrans/internal/dbschema"

// A batcher gathers one model's rows for one table.
type batcher struct {
	dbschema.Batch
	model int64
	// send fails by textfile.Fail.
	send func(*dbschema.Batch)
}

const rowsPerBatch, bytesPerBatch = 8 << 10, 1 << 20

// add takes the cells that follow the model's.
func (b *batcher) add(cells ...int64) {
	if b.Cells = append(append(b.Cells, b.model), cells...); len(b.Cells) >= rowsPerBatch*len(b.Columns) || len(b.Data) >= bytesPerBatch {
		b.flush()
	}
}

func (b *batcher) flush() {
	if len(b.Cells) > 0 {
		b.send(&b.Batch)
		b.Cells, b.Data = b.Cells[:0], b.Data[:0]
	}
}

package store

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/backend/sqldb"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Delegate implements engine.Delegate, with statements on one model.
type Delegate struct {
	*sqldb.Compiler
	snapshot *Snapshot
}

// Delegate returns one for a run, and the model as that sees it. partly is set if that starts from only some instances.
func (m *Model) Delegate(data *model.Model, params map[string]string, partly bool) Delegate {
	return Delegate{
		&sqldb.Compiler{Dialect: m.Dialect, Schema: m.Data.Schema, Model: data, Codes: m.codes, Params: params, Partly: partly}, m.Snapshot,
	}
}

func (d Delegate) run(ctx context.Context, statement sqldb.Statement, cells []any, visit func()) error {
	args := make([]any, len(statement.Args))
	for i, arg := range statement.Args {
		args[i] = arg
	}
	return d.snapshot.query(ctx, statement.SQL, args, cells, visit)
}

// Start implements engine.Delegate.
func (d Delegate) Start(ctx context.Context, path ir.Path) (found []model.Index, err error) {
	statement, err := d.Compiler.Start(path)
	if err != nil {
		return nil, err
	}
	var node int64
	err = d.run(ctx, statement, []any{&node}, func() { found = append(found, dbschema.IndexOf(node)) })
	return found, err
}

// Follow implements engine.Delegate. It sends a bounded number of pairs at a time, unless the path needs a whole set at once.
func (d Delegate) Follow(ctx context.Context, path ir.Path, pairs []uint64) (reached []uint64, err error) {
	atOnce := 20_000
	if !path.Distributes() {
		atOnce = len(pairs) + 1
	}
	var origin uint32
	var node int64
	for some := range slices.Chunk(pairs, atOnce) {
		statement, err := d.Compiler.Follow(path, some)
		if err == nil {
			err = d.run(ctx, statement, []any{&origin, &node}, func() { reached = append(reached, idset.Pair(origin, dbschema.IndexOf(node))) })
		}
		if err != nil {
			return nil, err
		}
	}
	return reached, nil
}

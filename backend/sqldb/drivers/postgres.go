package drivers

import (
	"context"
	"database/sql"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/qtrans/qtrans/internal/dbschema"
)

type postgresDriver struct{}

func (postgresDriver) Open(location string, _ bool) (*sql.DB, error) {
	config, err := pgx.ParseConfig(location)
	if err != nil {
		return nil, err
	}
	// Estimates for long statements are high enough to start the compiler, which then takes longer than they do.
	return stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, "SET jit = off")
		return err
	})), nil
}

func (postgresDriver) Insert(ctx context.Context, conn *sql.Conn, batch dbschema.Batch) error {
	width := len(batch.Columns)
	return conn.Raw(func(raw any) error {
		_, err := raw.(*stdlib.Conn).Conn().CopyFrom(ctx, pgx.Identifier{batch.Table}, batch.Columns,
			pgx.CopyFromSlice(len(batch.Cells)/width, func(row int) ([]any, error) { return batch.Cells[row*width : (row+1)*width], nil }))
		return err
	})
}

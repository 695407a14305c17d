package drivers

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/jackc/pgx/v5/stdlib"

	"github.com/qtrans/qtrans/internal/dbschema"
)

var copyBuffers = sync.Pool{New: func() any { return new([]byte) }}

// Insert writes COPY's binary format itself, since the driver would box each cell and look for its codec.
func (postgresDriver) Insert(ctx context.Context, conn *sql.Conn, batch *dbschema.Batch) error {
	buffer := copyBuffers.Get().(*[]byte)
	data, err := appendCopy((*buffer)[:0], batch)
	if err != nil {
		return err
	}
	if err := conn.Raw(func(raw any) error {
		_, err := raw.(*stdlib.Conn).Conn().PgConn().CopyFrom(ctx, bytes.NewReader(data),
			"COPY "+batch.Table+" ("+strings.Join(batch.Names(), ", ")+") FROM STDIN BINARY")
		return err
	}); err != nil {
		return err
	}
	*buffer = data
	copyBuffers.Put(buffer)
	return nil
}

func appendCopy(data []byte, batch *dbschema.Batch) ([]byte, error) {
	const header, trailer, null = "PGCOPY\n\xff\r\n\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00", "\xff\xff", "\xff\xff\xff\xff"
	order := binary.BigEndian
	data = append(data, header...)
	for row := range slices.Chunk(batch.Cells, len(batch.Columns)) {
		data = order.AppendUint16(data, uint16(len(row)))
		for i, cell := range row {
			switch typ := batch.Columns[i].Type; {
			case typ == dbschema.Int32 && cell == dbschema.Null:
				data = append(data, null...)
			case typ == dbschema.Int32 && cell == int64(int32(cell)):
				data = order.AppendUint32(order.AppendUint32(data, 4), uint32(cell))
			case typ == dbschema.Int64:
				data = order.AppendUint64(order.AppendUint32(data, 8), uint64(cell))
			case typ == dbschema.Int16 && cell == int64(int16(cell)):
				data = order.AppendUint16(order.AppendUint32(data, 2), uint16(cell))
			case typ == dbschema.Chars || typ == dbschema.Bytes:
				kept := batch.Kept(cell)
				data = append(order.AppendUint32(data, uint32(len(kept))), kept...)
			default:
				return nil, fmt.Errorf("%d is too large for the column %s of %s", cell, batch.Columns[i].Name, batch.Table)
			}
		}
	}
	return append(data, trailer...), nil
}

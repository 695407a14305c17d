package drivers

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/internal/dbschema"
)

// An insertion is the shape of a statement. Binding costs as much as inserting, so a column is bound once where all the rows agree.
type insertion struct {
	rows int
	// varying has a bit for each column that is bound for each row.
	varying uint
}

var argBuffers = sync.Pool{New: func() any { return new([]driver.NamedValue) }}

// Insert goes round database/sql, whose checks of each argument would take longer than SQLite does.
func (sqliteDriver) Insert(_ context.Context, conn *sql.Conn, batch *dbschema.Batch) error {
	const rowsAtOnce = 128
	type execution struct {
		insertion
		args []driver.NamedValue
	}
	// The arguments are made while another goroutine may have the connection.
	buffer := argBuffers.Get().(*[]driver.NamedValue)
	args, width := (*buffer)[:0], len(batch.Columns)
	var executions []execution
	for cells := range slices.Chunk(batch.Cells, rowsAtOnce*width) {
		shape, start := insertionOf(cells, width), len(args)
		args = shape.bind(args, batch, cells)
		executions = append(executions, execution{shape, args[start:]})
	}
	*buffer = args
	defer argBuffers.Put(buffer)
	return conn.Raw(func(raw any) (err error) {
		statements := map[insertion]driver.Stmt{}
		defer func() {
			for _, statement := range statements {
				err = errors.Join(err, statement.Close())
			}
		}()
		for _, e := range executions {
			shape := e.insertion
			if statements[shape] == nil {
				statement, err := raw.(driver.Conn).Prepare(shape.text(batch))
				if err != nil {
					return err
				}
				statements[shape] = statement
			}
			if _, err := statements[shape].(driver.StmtExecContext).ExecContext(context.Background(), e.args); err != nil {
				return err
			}
		}
		return nil
	})
}

func insertionOf(cells []int64, width int) insertion {
	// VALUES needs a column.
	shape := insertion{rows: len(cells) / width, varying: 1 << (width - 1)}
	for column := range width {
		for at := column + width; at < len(cells); at += width {
			if cells[at] != cells[column] {
				shape.varying |= 1 << column
				break
			}
		}
	}
	return shape
}

func (shape insertion) varies(column int) bool { return shape.varying&(1<<column) != 0 }

// text says OR FAIL, without which SQLite would keep a journal to undo the statement alone.
func (shape insertion) text(batch *dbschema.Batch) string {
	selected, bound := slices.Repeat([]string{"?"}, len(batch.Columns)), 0
	for column := range selected {
		if shape.varies(column) {
			bound++
			selected[column] = "column" + strconv.Itoa(bound)
		}
	}
	row := ",(?" + strings.Repeat(",?", bound-1) + ")"
	return "INSERT OR FAIL INTO " + batch.Table + " (" + strings.Join(batch.Names(), ",") + ") SELECT " + strings.Join(selected, ",") +
		" FROM (VALUES " + strings.Repeat(row, shape.rows)[1:] + ")"
}

func (shape insertion) bind(args []driver.NamedValue, batch *dbschema.Batch, cells []int64) []driver.NamedValue {
	start := len(args)
	add := func(column int, cell int64) {
		var value driver.Value
		switch typ := batch.Columns[column].Type; {
		case typ == dbschema.Chars:
			value = string(batch.Kept(cell))
		case typ == dbschema.Bytes:
			value = batch.Kept(cell)
		case cell != dbschema.Null || typ != dbschema.Int32:
			value = cell
		}
		args = append(args, driver.NamedValue{Ordinal: len(args) - start + 1, Value: value})
	}
	for column := range batch.Columns {
		if !shape.varies(column) {
			add(column, cells[column])
		}
	}
	for row := range slices.Chunk(cells, len(batch.Columns)) {
		for column, cell := range row {
			if shape.varies(column) {
				add(column, cell)
			}
		}
	}
	return args
}

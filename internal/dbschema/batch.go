package dbschema

import "math"

// A ColumnType is spelt as SQLite has it.
type ColumnType string

// The types of column.
const (
	Int16 ColumnType = "smallint"
	Int32 ColumnType = "integer"
	Int64 ColumnType = "bigint"
	Chars ColumnType = "text"
	Bytes ColumnType = "BLOB"
)

// A Column is one of a table's.
type Column struct {
	Name string
	Type ColumnType
}

// Null is the cell for NULL in a column of the type Int32. No other column has NULLs.
const Null = math.MinInt64

// A Batch is rows of one table, cell after cell. It has no pointers for the collector to follow.
type Batch struct {
	Table   string
	Columns []Column
	// Cells are numbers. In a column of text or bytes they are what Keep returned.
	Cells []int64
	Data  []byte
}

// Keep copies some text or bytes into the batch, and returns their cell.
func (b *Batch) Keep(data []byte) int64 {
	b.Data = append(b.Data, data...)
	return int64(len(b.Data)-len(data))<<32 | int64(len(data))
}

// Kept returns what Keep was given for a cell.
func (b *Batch) Kept(cell int64) []byte { return b.Data[cell>>32:][:uint32(cell)] }

// Names returns those of the columns.
func (b *Batch) Names() []string {
	names := make([]string, len(b.Columns))
	for i, column := range b.Columns {
		names[i] = column.Name
	}
	return names
}

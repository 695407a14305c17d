package request

import (
	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/sema/column"
)

// A Shape says what the rows of a query are.
type Shape struct {
	Rows
	Table
}

// Rows are those of a reference path.
type Rows struct {
	Start bool `json:"start,omitempty" doc:"For a reference path: the instances that it holds for."`
	End   bool `json:"end,omitempty" doc:"For a reference path: what it reaches. This is the default."`
	Pairs bool `json:"pairs,omitempty" doc:"For a reference path: each start with each of its ends."`
}

// A Table is columns, groups and an order. Each string may hold several columns, with commas between them.
type Table struct {
	Show    []string `json:"show,omitempty" doc:"Attribute paths, *, expressions or totals, each perhaps AS a heading."`
	Each    []string `json:"each,omitempty" doc:"Give a row for each thing that the path reaches."`
	GroupBy []string `json:"group-by,omitempty" doc:"Give a row for each distinct key."`
	Sort    []string `json:"sort,omitempty" doc:"Columns or headings, each perhaps with :desc."`
	Limit   *int     `json:"limit,omitempty" doc:"Give only the first rows."`
}

// CheckRows refuses rows of two kinds.
func (r Rows) CheckRows() error {
	if r.Start && r.End || r.Pairs && (r.Start || r.End) {
		return Usagef("give just one of --start, --end and --pairs")
	}
	return nil
}

func (r Rows) kind() qtrans.PathRows {
	switch {
	case r.Start:
		return qtrans.Starts
	case r.End:
		return qtrans.Ends
	case r.Pairs:
		return qtrans.Pairs
	}
	return ""
}

func columnsIn(lists []string) (columns []string) {
	for _, list := range lists {
		columns = append(columns, column.Split(list)...)
	}
	return columns
}

// ToCompile returns the options for Session.Compile.
func (s Shape) ToCompile() []qtrans.CompileOption {
	options := []qtrans.CompileOption{
		qtrans.WithRows(s.kind()), qtrans.Show(columnsIn(s.Show)...), qtrans.Each(columnsIn(s.Each)...),
		qtrans.GroupBy(columnsIn(s.GroupBy)...), qtrans.SortBy(columnsIn(s.Sort)...),
	}
	if s.Limit != nil {
		options = append(options, qtrans.Limit(*s.Limit))
	}
	return options
}

// ToTranslate returns some options for Session.Translate with the shape filled in.
func (s Shape) ToTranslate(o qtrans.TranslateOptions) qtrans.TranslateOptions {
	o.Rows, o.Limit = s.kind(), s.Limit
	o.Show, o.Each, o.GroupBy, o.SortBy = columnsIn(s.Show), columnsIn(s.Each), columnsIn(s.GroupBy), columnsIn(s.Sort)
	return o
}

package literal

import (
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// SortOf returns the sort of a simple or enumeration type.
func SortOf(t *schema.Type) ir.Sort {
	switch kind := t.Base().Kind; {
	case kind.IsNumeric():
		return ir.NumberSort
	case kind == schema.Boolean, kind == schema.Logical:
		return ir.LogicalSort
	case kind == schema.Enumeration:
		return ir.ItemSort
	case kind == schema.Binary:
		return ir.BinarySort
	}
	return ir.StringSort
}

// IsOfSort reports whether a value is of a sort. Any value is of the absent one.
func IsOfSort(v model.Value, sort ir.Sort) bool {
	switch sort {
	case ir.NumberSort:
		return v.IsNumber()
	case ir.LogicalSort:
		return v.IsTruth()
	case ir.ItemSort:
		return v.Kind() == model.Enum
	case ir.BinarySort:
		return v.Kind() == model.Binary
	case ir.StringSort:
		return v.Kind() == model.String
	}
	return true
}

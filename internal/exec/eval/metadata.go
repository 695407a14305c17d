package eval

import (
	"math"
	"path/filepath"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
)

// These functions are not in EXPRESS. They say what a file knows of an instance.

func instanceID(m *Machine, v, _ model.Value, _ diag.Span) model.Value {
	if v.Kind() != model.Instance {
		return unset
	}
	if number := m.model.Number(v.Index()); number > math.MaxInt64 {
		return model.RealValue(float64(number))
	}
	return model.IntegerValue(int64(m.model.Number(v.Index())))
}

func instanceType(m *Machine, v, _ model.Value, _ diag.Span) model.Value {
	if v.Kind() == model.Record {
		return typeName(v.Combination().Name)
	}
	return typeName(m.model.TypeOf(v.Index()).Name)
}

func modelPath(m *Machine, _, _ model.Value, _ diag.Span) model.Value {
	return model.StringValue(m.model.Name)
}

func modelName(m *Machine, _, _ model.Value, _ diag.Span) model.Value {
	return model.StringValue(filepath.Base(m.model.Name))
}

package eval

import (
	"math"
	"path/filepath"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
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

// instance compiles #123. It is unset, with a warning, in a model that lacks it.
func (c *compiler) instance(e *ir.Literal) typed {
	if !c.Strict {
		return c.faultf(e.Span, diag.Syntax, "a schema cannot name an instance")
	}
	m := c.Machine
	number, _ := strconv.ParseUint(e.Text[1:], 10, 64)
	return typed{static: typeinfo.Instances(nil), code: once(func(*frame) model.Value {
		if i, found := m.model.Find(number); found {
			return model.InstanceValue(i)
		}
		m.WarnOfAbsent(e.Span, number)
		return unset
	})}
}

// WarnOfAbsent does not name the model, so that one warning serves for all that lack the instance.
func (m *Machine) WarnOfAbsent(at diag.Span, number uint64) {
	warning := diag.Warningf(at, diag.NeverMatches, "a model has no instance #%d", number)
	m.Warn(warning.Code, at, warning.Message, func() diag.Diagnostic { return warning })
}

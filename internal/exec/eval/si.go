package eval

import (
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (m *Machine) unitReader() *units.Reader {
	if m.units == nil {
		m.units = units.NewReader(m.schema, unitData{m})
	}
	return m.units
}

// UnitOf returns a number's unit, and whether it is known. The error is a fault in the model.
func (m *Machine) UnitOf(v model.Value) (u units.Unit, isKnown bool, err error) {
	_, err = m.evaluate(func() model.Value {
		var unknown error
		u, unknown = m.unitReader().Of(v)
		isKnown = unknown == nil
		return unset
	})
	return u, isKnown, err
}

func assumesSI(call *ir.Apply) bool { return call.Name.Key() == "assume_si" }

// si compiles SI(x) and ASSUME_SI(x). Of a view's attribute it is again one, with any number of values.
func (c *compiler) si(e *ir.Apply, of operand) typed {
	m, static := c.Machine, typeinfo.Simple(schema.Number)
	if assumesSI(e) {
		static = nil
	}
	if of.reach != nil {
		r := &reach{node: of.reach.node, root: of.reach.root, static: static}
		r.read = func(f *frame) ([]model.Value, bool) {
			ends, hasRoot := m.ends(of.reach, f)
			return slices.DeleteFunc(m.eachInSI(ends, e), isUnset), hasRoot
		}
		c.reaches[e] = r
		return c.asOne(r)
	}
	t := typed{code: func(f *frame) model.Value { return m.inSI(of.code(f), e) }}
	if of.static.Class()&typeinfo.Aggregates == 0 {
		t.static = static
	}
	return t
}

func (m *Machine) eachInSI(values []model.Value, call *ir.Apply) []model.Value {
	m.allocate(int64(len(values)), call.Span)
	converted := make([]model.Value, len(values))
	for i, v := range values {
		converted[i] = m.inSI(v, call)
	}
	return converted
}

func (m *Machine) inSI(v model.Value, call *ir.Apply) model.Value {
	if isUnset(present(v)) {
		return unset
	}
	if v.Kind() == model.Aggregate && !units.IsCompoundAngle(v) {
		shape := v.Shape()
		if shape.Kind == schema.Set {
			shape.Kind = schema.Bag
		}
		return model.AggregateValue(shape, m.eachInSI(v.Members(), call)).Tagged(v.Tag())
	}
	if assumesSI(call) && !m.unitReader().Measures(v) {
		return v
	}
	converted, unknown := m.unitReader().SI(v)
	if unknown == nil {
		return converted
	}
	outcome := "unset"
	if assumesSI(call) {
		converted, outcome = v, "taken to be"
	}
	m.Warn(diag.NoUnit, call.Span, unknown.Error(), func() diag.Diagnostic {
		return diag.Warningf(call.Span, diag.NoUnit, "%s in %s is %s in SI units, and so is any like it",
			m.describeValue(v), m.model.Name, outcome).WithHint(unknown.Error())
	})
	return converted
}

func (m *Machine) describeValue(v model.Value) string {
	if v.IsEntity() {
		return m.describe(v)
	}
	text := v.ScalarText()
	if v.Kind() == model.String {
		text = fmt.Sprintf("%.40q", text)
	}
	if owner, ok := v.Owner(); ok && int(owner) < m.model.Len() {
		text += " of " + m.describe(model.InstanceValue(owner))
	}
	return text
}

// unitData is the model as package units reads it.
type unitData struct{ *Machine }

func (d unitData) Is(v model.Value, entity string) bool {
	e, c := d.schema.Entity(entity), d.combinationOf(v)
	return e != nil && c != nil && c.Is(e)
}

func (d unitData) Attribute(owner model.Value, entity, name string) model.Value {
	if !d.Is(owner, entity) {
		return unset
	}
	a, err := d.schema.Entity(entity).Attribute(ir.Name{Text: name})
	if err != nil {
		return unset
	}
	return d.attribute(owner, a)
}

func (d unitData) Population(entity string) []model.Value {
	if e := d.schema.Entity(entity); e != nil {
		return d.population(e).Members()
	}
	return nil
}

func (d unitData) Users(v model.Value) []model.Value {
	return d.userOf(v, unset, diag.Span{}).Members()
}

func (d unitData) Describe(v model.Value) string { return d.describe(v) }

package eval

import (
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Variable is a name that a column's expression takes from its row.
type Variable struct {
	Name string
	Type typeinfo.Static
	// Path is how it was written, if it holds the ends of one. It is then read as a view's attribute is, and Type is that of each end.
	Path *ir.Name
}

// PathVariable returns the variable of a checked chain.
func PathVariable(s *schema.Schema, chain ir.Chain) Variable {
	v := Variable{Name: chain.Name, Path: &ir.Name{Text: chain.Label(), Span: chain.Span}}
	if last := len(chain.Links) - 1; last >= 0 && chain.Links[last].Path.Yields() {
		path := chain.Links[last].Path
		view.ChangeEnds(path, false, func(val *ir.Val) ir.Path {
			if view.Summary(s, val).HoldsInstances() {
				path = nil
			}
			return nil
		})
		if path != nil {
			v.Type = view.Static(s, path, nil)
		}
	}
	return v
}

// SetTypes gives the variables of a row the types that the checker found, and returns that of SELF.
func SetTypes(s *schema.Schema, variables []Variable, types map[string][]ir.Name) typeinfo.Static {
	static := func(variable string) (static typeinfo.Static) {
		for _, entity := range types[variable] {
			static = append(static, typeinfo.Instances(s.Entity(entity.Text))...)
		}
		return static
	}
	for i, v := range variables {
		if v.Path == nil {
			variables[i].Type = static(v.Name)
		}
	}
	return static(ir.Self)
}

// sequenceTag marks a list of all that a path reaches, in which an unset member keeps its place.
var sequenceTag = schema.Marker("sequence")

// Sequence returns the one end of a path that passes through a list.
func Sequence(members []model.Value) model.Value { return model.ListValue(members).Tagged(sequenceTag) }

// IsSequence reports whether a value is from Sequence.
func IsSequence(v model.Value) bool { return v.Tag() == sequenceTag }

// A Column is an expression about one row.
type Column struct {
	*Expression
	reach *reach
}

// CompileColumn binds an expression in which SELF is the row's instance.
func (m *Machine) CompileColumn(expr ir.Expr, self typeinfo.Static, variables []Variable) Column {
	if self == nil {
		self = typeinfo.Simple(schema.Generic)
	}
	e := &Expression{at: expr.Pos()}
	c := m.newCompiler(InQuery(m.schema, self), &e.Faults)
	c.isColumn = true
	for _, v := range variables {
		b := c.declare(ir.Name{Text: v.Name}, v.Type)
		b.readOnly, b.path = true, v.Path
	}
	o := c.compiled(expr, c.expr(expr))
	e.unit, e.code, e.Type = c.unit, o.code, o.static
	return Column{e, o.reach}
}

// Ends returns the expression's value or, if it is a path, all that this reaches. The variable of a path holds a list of its ends.
func (c Column) Ends(self model.Value, variables []model.Value) (ends []model.Value, err error) {
	m := c.unit.machine
	_, err = m.evaluate(func() model.Value {
		f := &frame{vars: make([]model.Value, c.unit.slots), self: self}
		if copy(f.vars, variables); c.reach != nil {
			ends, _ = m.ends(c.reach, f)
		} else if v := c.code(f); !isUnset(v) {
			ends = []model.Value{v}
		}
		return unset
	})
	return ends, err
}

func (c *compiler) pathVariable(e *ir.Ident, b *binding) typed {
	slot := b.slot
	r := &reach{
		node: &ir.Mapped{At: e.At, Name: *b.path}, static: b.static, root: func(f *frame) model.Value { return f.self },
		read: func(f *frame) ([]model.Value, bool) { return f.vars[slot].Members(), true },
	}
	c.reaches[e] = r
	return c.asOne(r)
}

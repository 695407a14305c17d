package eval

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A numberStore can decode one member of a list of numbers, unless anything about it needs the whole.
type numberStore interface {
	NumberAt(i model.Index, a *schema.Attribute, member int) (model.Value, bool)
}

// picking compiles x.a[n] in a user's test, so that the list is not made only to give one number. That pays
// unless the test reads the list again, so it is not done in a loop, or where the attribute is named twice.
// own are the accesses that x.a compiled to.
func (c *compiler) picking(e *ir.Index, own []*access, general code) code {
	dot, isDot := e.Of.(*ir.Dot)
	position, isLiteral := e.From.(*ir.Literal)
	if !isDot || !isLiteral || position.Kind != ir.IntegerLiteral || e.To != nil || c.model == nil || len(own) != 1 || c.reaches[dot] != nil {
		return general
	}
	a, u := own[0], c.unit
	store, canPick := c.model.Store.(numberStore)
	if _, isName := dot.Of.(*ir.Ident); !canPick || !isName || a.name != dot.Name || c.queries+c.loops > 0 ||
		len(a.candidates) != 1 || a.candidates[0].Kind != schema.Explicit {
		return general
	}
	attribute, member := a.candidates[0], int(literal(position).code(nil).Int())
	isSole := once(func(*frame) model.Value {
		isAlike := func(other *access) bool { return other != a && other.name.Key() == a.name.Key() }
		return model.BooleanValue(!slices.ContainsFunc(u.accesses, isAlike))
	})
	return func(f *frame) model.Value {
		if v := a.owner(f); v.Kind() == model.Instance && isSole(f).Truth() == model.True {
			if number, ok := store.NumberAt(v.Index(), attribute, member); ok {
				return number
			}
		}
		return general(f)
	}
}

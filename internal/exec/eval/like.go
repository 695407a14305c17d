package eval

import (
	patterns "github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// like gives UNKNOWN for a value that is not a string, as a select may hold any of its choices.
func (c *compiler) like(e *ir.Binary) func(*frame) model.Truth {
	text, pattern := c.compiled(e.Left, c.wanting(e.Left, typeinfo.Strings)), c.compiled(e.Right, c.wanting(e.Right, typeinfo.Strings))
	if written, ok := typeinfo.ConstantString(e.Right); ok && c.Strict {
		c.faults.Add(patterns.LikeWarnings(written, e.Right.Pos())...)
	}
	return c.somePair(text, pattern, model.Unknown, func(t, p model.Value) model.Truth {
		if t.Kind() != model.String || p.Kind() != model.String {
			return model.Unknown
		}
		c.spend(len(t.Text())*len(p.Text())/64, e.Span)
		return model.TruthOf(patterns.Like(t.Text(), p.Text()))
	})
}

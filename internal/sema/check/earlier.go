package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
)

// An earlier is a result that is bound, with what is known of its instances.
type earlier struct {
	*ir.Result
	end flow
}

// in takes the latest earlier result of a name.
func (c *checker) in(s *ir.In, in flow) (ir.Path, flow, error) {
	if s.Result.Text == "" {
		return ir.Path{s}, in, nil
	}
	for _, r := range slices.Backward(c.earlier) {
		if r.Name != s.Result.Text {
			continue
		}
		if r.Expr != nil {
			return nil, in, diag.Errorf(s.Result.Span, diag.TypeMismatch, "the result %q is not a set of instances", r.Name)
		}
		in.types = in.types.Meet(r.end.types)
		return ir.Path{&ir.In{At: s.At, Result: s.Result, Of: r.Result}}, in, nil
	}
	return nil, in, guess.Name(diag.Errorf(s.Result.Span, diag.UnknownName, "no earlier result is named %q", s.Result.Text),
		s.Result.Text, namesOf(c.earlier, func(r earlier) string { return r.Name }), s.Result.Span)
}

package check

import (
	"fmt"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A flow is what is known of the instances between two steps.
type flow struct {
	types typeinfo.Set
	// entity is the library entity that they were last seen to be, if any.
	entity *ir.LibraryEntity
	// byName is set if the query named that without a query library.
	byName bool
	// ofValues is set if an expression gives no instances at all.
	ofValues bool
	// lost is set after an error, so that one mistake gives one message.
	lost bool
}

// A walk is a bound path.
type walk struct {
	path ir.Path
	// start is what holds of an input from which the path reaches something.
	start, end flow
}

func (c *checker) path(path ir.Path, in flow) walk {
	w := walk{start: in, end: in}
	moved := false
	var written ir.Path
	for _, step := range path {
		c.grow(1, step.Pos())
		bound, out, err := c.step(step, w.end)
		if err != nil {
			c.report(err)
			out = c.anything()
			out.lost = true
			c.children(step, out)
		}
		// An expression is linted as it is written, not as it is lowered.
		if _, isFilter := step.(*ir.Filter); c.Lint && !isFilter {
			written = append(written, bound...)
		}
		w.path, w.end = append(w.path, bound...), out
		if moved = moved || bound.Moves(); !moved {
			w.start = out
		}
	}
	c.lintFilters(written)
	return w
}

// children looks for faults inside a step that has one itself.
func (c *checker) children(step ir.Step, in flow) {
	if call, ok := step.(*ir.Call); ok {
		step = call.Step
	}
	for _, child := range ir.Subpaths(step) {
		c.path(child, in)
	}
}

func (c *checker) step(step ir.Step, in flow) (ir.Path, flow, error) {
	switch s := step.(type) {
	case *ir.Type:
		return c.typeStep(s, in)
	case *ir.Fwd:
		return c.fwd(s, in)
	case *ir.Inv:
		return c.inv(s, in)
	case *ir.Val:
		return c.val(s, in)
	case *ir.Combine:
		bound, out := c.combine(s, in)
		return bound, out, nil
	case *ir.Not:
		return ir.Path{&ir.Not{At: s.At, Path: c.path(s.Path, in).path}}, in, nil
	case *ir.Closure:
		// A later turn starts from what the one before gave, so nothing is taken as known.
		w := c.path(s.Path, c.anything())
		return ir.Path{&ir.Closure{At: s.At, Path: w.path}}, w.end, nil
	case *ir.In:
		return c.in(s, in)
	case *ir.Filter:
		return c.filter(s, in)
	case *ir.Call:
		return c.call(s, in)
	case *ir.Shared: // only the optimiser makes it
	}
	panic(fmt.Sprintf("check: unknown step %T", step))
}

func (c *checker) typeStep(s *ir.Type, in flow) (ir.Path, flow, error) {
	if len(s.Entities) == 0 {
		c.failures++
		return nil, in, errAlreadyReported
	}
	bound := &ir.Type{At: s.At, Exact: s.Exact}
	var entities []*schema.Entity
	for _, name := range s.Entities {
		e, err := c.Schema.Root.Entity(name)
		if err != nil {
			return nil, in, err
		}
		c.lintType(in, e, name.Span)
		entities, bound.Entities = append(entities, e), append(bound.Entities, typeinfo.NameOf(e, name.Span))
	}
	out := flow{types: in.types.Narrow(entities...), entity: in.entity, byName: in.byName}
	bound.Where = c.path(s.Where, out).path
	return ir.Path{bound}, out, nil
}

func (c *checker) combine(s *ir.Combine, in flow) (ir.Path, flow) {
	bound := &ir.Combine{At: s.At, Op: s.Op}
	if len(s.Branches) == 0 {
		outcome := "gives nothing"
		if s.Op.NeedsAll() {
			outcome = "keeps everything"
		}
		c.report(diag.Warningf(s.Span, diag.Structure, "an empty <%s> %s", s.Op, outcome))
		return ir.Path{bound}, in
	}
	c.noteChoices(s)
	var out flow
	for i, branch := range s.Branches {
		w := c.path(branch, in)
		bound.Branches = append(bound.Branches, w.path)
		reached := w.end
		if !s.Op.Moves() {
			reached = w.start
		}
		switch {
		case i == 0:
			out = reached
		case !s.Op.NeedsAll():
			out = flow{types: typeinfo.Union(out.types, reached.types), lost: out.lost || reached.lost}
		default:
			out = flow{types: out.types.Meet(reached.types), lost: out.lost || reached.lost}
		}
	}
	// Narrowing a known type could only make a name ambiguous, since the
	// attributes of its subtypes are found anyway.
	if !s.Op.Moves() && in.types.Known() {
		out = in
	}
	return ir.Path{bound}, out
}

// maxSize bounds a query's steps. A few libraries that each use the next twice
// would otherwise expand without practical end.
const maxSize = 100_000

// stepsPerWritten is what each step of the query's own adds to that, so that a query is not refused for its mere length.
const stepsPerWritten = 4

func (c *checker) grow(steps int, at diag.Span) {
	if c.size <= c.sizeLimit && c.size+steps > c.sizeLimit {
		c.report(diag.Errorf(at, diag.Limit, "the query has more than %d steps with its libraries expanded", maxSize))
	}
	c.size = min(c.size+steps, 2*c.sizeLimit)
}

// either returns the union of branches, or the only one.
func either(at ir.At, branches []ir.Path) ir.Path {
	if len(branches) == 1 {
		return branches[0]
	}
	return ir.Path{&ir.Combine{At: at, Op: ir.Union, Branches: branches}}
}

package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// share has results that start alike work that start out once. Each takes the longest start that another has too.
func share(p *planner, results []*ir.Result) []*ir.Result {
	// A shared set is held in memory, which would cut a database's statement in two.
	if p.Indexed {
		return results
	}
	if len(results) < 2 {
		return results
	}
	root := &start{}
	starts := make([][]*start, len(results))
	for i, r := range results {
		at := root
		for _, step := range r.Path {
			if refersBack(step) {
				break
			}
			at = at.then(step)
			starts[i] = append(starts[i], at)
		}
	}
	shared := slices.Clone(results)
	for i, r := range results {
		var done ir.Path
		from := 0
		for n, s := range starts[i] {
			// Where some of the results part, what came before is kept for all of them.
			if s.users > 1 && (n+1 == len(starts[i]) || starts[i][n+1].users < s.users) && slices.ContainsFunc(r.Path[from:n+1], decodes) {
				if s.step == nil {
					s.step = &ir.Shared{At: ir.At{Span: r.Path[0].Pos()}, Path: slices.Concat(done, r.Path[from:n+1])}
					s.step.Key = s.step.Path.String()
				}
				done, from = ir.Path{s.step}, n+1
			}
		}
		shared[i] = r.WithPaths(
			func(path ir.Path) ir.Path { return slices.Concat(done, path[from:]) },
			func(column ir.Path) ir.Path { return column })
	}
	return shared
}

// A start is some first steps, in the tree of those of all results.
type start struct {
	next  map[string]*start
	users int
	step  *ir.Shared
}

func (s *start) then(step ir.Step) *start {
	text := ir.Path{step}.String()
	if s.next == nil {
		s.next = map[string]*start{}
	}
	if s.next[text] == nil {
		s.next[text] = &start{}
	}
	s.next[text].users++
	return s.next[text]
}

// refersBack reports whether a step names an earlier result. Names may repeat, so its text does not say which.
func refersBack(step ir.Step) bool {
	for inner := range (ir.Path{step}).Walk() {
		if in, ok := inner.(*ir.In); ok && in.Of != nil {
			return true
		}
	}
	return false
}

// decodes reports whether a step is worth sharing.
func decodes(step ir.Step) bool {
	t, isType := step.(*ir.Type)
	return !passesNothing(step) && (!isType || len(t.Where) > 0)
}

package engine

import "github.com/qtrans/qtrans/internal/exec/idset"

// A graph holds where one turn of a closure leads from each instance met so far.
type graph map[uint32][]uint32

func (r *run) closure(turn plan) plan {
	onward, backward := graph{}, graph{}
	explore := func(frontier idset.Set) error {
		for len(frontier) > 0 {
			var fresh idset.Set
			for _, i := range frontier {
				if _, met := onward[i]; !met {
					onward[i], fresh = nil, append(fresh, i)
				}
			}
			edges, err := r.follow(turn, idset.Identity(fresh))
			if err != nil {
				return err
			}
			for _, edge := range edges {
				from, to := idset.From(edge), idset.To(edge)
				onward[from], backward[to] = append(onward[from], to), append(backward[to], from)
			}
			frontier = edges.Targets()
		}
		return nil
	}
	return plan{{
		admits: turn.admitted(len(r.model.Types)),
		sweep: func(in idset.Set) (idset.Set, tracer, error) {
			err := explore(in)
			return onward.reached(in...), func(out idset.Set) idset.Set { return idset.Intersect(in, backward.reached(out...)) }, err
		},
		edges: func(in idset.Set) (edges idset.Relation, err error) {
			if err := explore(in); err != nil {
				return nil, err
			}
			for _, from := range in {
				reached := onward.reached(from)
				for _, to := range reached {
					edges = append(edges, idset.Pair(from, to))
				}
				if err := r.passed(len(reached), len(reached)); err != nil {
					return nil, err
				}
			}
			return edges, nil
		},
	}}
}

// reached returns what lies one or more edges from the starts.
func (g graph) reached(starts ...uint32) idset.Set {
	var found []uint32
	seen := map[uint32]bool{}
	visit := func(from uint32) {
		for _, to := range g[from] {
			if !seen[to] {
				seen[to], found = true, append(found, to)
			}
		}
	}
	for _, start := range starts {
		visit(start)
	}
	for i := 0; i < len(found); i++ {
		visit(found[i])
	}
	return idset.Of(found)
}

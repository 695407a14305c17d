package engine

import "github.com/qtrans/qtrans/internal/exec/idset"

// A graph holds where one turn of a closure leads from each instance met so far.
type graph map[uint32][]uint32

// singleTurns is how many are taken one by one. Most closures end sooner.
const singleTurns = 4

func (r *run) closure(turn plan) plan { return r.closureWith(turn, nil) }

// closureWith takes a delegate's plan for the whole closure, or nil. With it a deep closure costs two statements, and not one a turn.
func (r *run) closureWith(turn, whole plan) plan {
	onward, backward := graph{}, graph{}
	explore := func(frontier idset.Set) error {
		for turns := 0; len(frontier) > 0; turns++ {
			fresh := onward.meet(frontier)
			if turns == singleTurns && whole != nil {
				rest, _, err := r.trace(whole, fresh, false)
				if err != nil {
					return err
				}
				fresh = idset.Union(fresh, onward.meet(rest))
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

// meet adds the instances that are new, and returns them.
func (g graph) meet(instances idset.Set) (fresh idset.Set) {
	for _, i := range instances {
		if _, met := g[i]; !met {
			g[i], fresh = nil, append(fresh, i)
		}
	}
	return fresh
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

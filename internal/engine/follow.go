package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Follower returns a function that gives the distinct ends of a checked path from an instance
// or, given an unset value, from all. The evaluator reads views through it.
func Follower(ctx context.Context, m *model.Model, options Options) func(*ir.Path, model.Value) ([]model.Value, error) {
	return newRun(ctx, m, options).ends
}

// OrderedFollower is Follower for a path that passes through a list. Its one end is then the list of all that it reaches, in order.
func OrderedFollower(ctx context.Context, m *model.Model, options Options) func(*ir.Path, model.Value) ([]model.Value, error) {
	return newRun(ctx, m, options).endsInOrder
}

// A follower runs a path that an expression or a goal holds. Those ask for one instance at a time, so it
// also works out the next ones of the same type: a set at a time is far cheaper, above all in a database.
type follower struct {
	plan plan
	ends map[model.Index][]model.Value
	// asked counts the requests, and bounds how many instances are taken on the guess that they will be.
	asked int
	// failed is set once a guess has met an error, which a guard may keep the caller from.
	failed bool
	// ordered is nil until the order of a list is asked for.
	ordered chain
}

const mostPrefetched = 4096

func (r *run) follower(path *ir.Path) (*follower, error) {
	if r.followed[path] == nil {
		plans, err := r.compileAll([]ir.Path{*path})
		if err != nil {
			return nil, err
		}
		r.followed[path] = &follower{plan: plans[0], ends: map[model.Index][]model.Value{}}
	}
	return r.followed[path], nil
}

func (r *run) ends(path *ir.Path, from model.Value) ([]model.Value, error) {
	ends, err := r.ownedEnds(path, from)
	if len(ends) > 1 {
		ends = withoutRepeats(slices.Clone(ends))
	}
	return ends, err
}

// ownedEnds keeps equal numbers of different instances apart, since their units may differ.
func (r *run) ownedEnds(path *ir.Path, from model.Value) ([]model.Value, error) {
	f, err := r.follower(path)
	if err != nil {
		return nil, err
	}
	before := len(r.values)
	defer func() { r.values = r.values[:before] }()
	if !from.IsEntity() {
		reached, err := r.reached(f.plan, nil)
		return r.distinct(len(reached), func(i int) uint32 { return reached[i] }), err
	}
	start := r.indexOf(from)
	f.asked++
	if ends, known := f.ends[start]; known {
		return ends, nil
	}
	if f.failed = f.failed || r.fetch(f, r.upcoming(f, start)) != nil; f.failed {
		err = r.fetch(f, idset.Set{start})
	}
	return f.ends[start], err
}

func (r *run) endsInOrder(path *ir.Path, from model.Value) ([]model.Value, error) {
	f, err := r.follower(path)
	if err == nil && f.ordered == nil {
		f.ordered, err = r.compileChain([]ir.Link{{Path: *path}})
	}
	if err != nil {
		return nil, err
	}
	all, err := r.descend(f.ordered, []model.Value{from})
	if err != nil {
		return nil, err
	}
	return all[0].ends, nil
}

// upcoming returns an instance and some of its type that follow it.
func (r *run) upcoming(f *follower, first model.Index) idset.Set {
	if int(first) >= r.model.Len() || f.asked == 1 {
		return idset.Set{first}
	}
	t := r.model.TypeOf(first)
	if r.ofType[t] == nil {
		r.ofType[t] = r.model.Select(r.model.Matching(func(other *model.Type) bool { return other == t }))
	}
	at, _ := slices.BinarySearch(r.ofType[t], first)
	next := r.ofType[t][at:]
	return next[:min(len(next), f.asked, mostPrefetched)].Filter(func(i uint32) bool { _, known := f.ends[i]; return !known })
}

func (r *run) fetch(f *follower, starts idset.Set) error {
	pairs, err := r.follow(f.plan, idset.Identity(starts))
	if err != nil {
		return err
	}
	for _, start := range starts {
		reached := pairs.Leaving(start)
		f.ends[start] = slices.CompactFunc(r.byOwner(reached), func(a, b model.Value) bool { return !a.IsNumber() && model.Order(a, b) == 0 })
	}
	return nil
}

// distinct returns the values at some indexes, in order and each once.
func (r *run) distinct(count int, index func(int) uint32) []model.Value {
	values := make([]model.Value, count)
	for i := range values {
		values[i] = r.valueAt(index(i))
	}
	slices.SortStableFunc(values, model.Order)
	return withoutRepeats(values)
}

// withoutRepeats takes sorted values.
func withoutRepeats(values []model.Value) []model.Value {
	return slices.CompactFunc(values, func(a, b model.Value) bool { return model.Order(a, b) == 0 })
}

// byOwner returns, in order, the ends of some pairs: each instance once, and each value once for each instance that has it.
func (r *run) byOwner(reached idset.Relation) []model.Value {
	values := make([]model.Value, len(reached))
	for i, pair := range reached {
		values[i] = r.valueAt(idset.To(pair))
	}
	order := func(a, b model.Value) int {
		first, _ := a.Owner()
		second, _ := b.Owner()
		return cmp.Or(model.Order(a, b), cmp.Compare(first, second))
	}
	slices.SortFunc(values, order)
	return slices.CompactFunc(values, func(a, b model.Value) bool { return order(a, b) == 0 })
}

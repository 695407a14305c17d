package engine

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A chain is an ir.Chain ready to run. It runs a set at a time, like any path: each member of a list
// becomes an origin of its own, and the ends are read off the tree of origins, in order.
type chain []link

type link struct {
	stages  []stage
	indexes []int64
}

// A stage is some steps. Just one of its fields is set.
type stage struct {
	// plan passes through no list.
	plan plan
	list *listMove
	// branches are those of a union, of which some do.
	branches [][]stage
}

type listMove struct {
	attribute *schema.Attribute
	members   ir.Members
	read      func(uint32) (model.Value, error)
}

func (r *run) compileChain(links []ir.Link) (chain, error) {
	c := make(chain, len(links))
	for i, l := range links {
		stages, err := r.compileStages(l.Path)
		if err != nil {
			return nil, err
		}
		c[i] = link{stages, l.Indexes}
	}
	return c, nil
}

func (r *run) compileStages(path ir.Path) (stages []stage, _ error) {
	at := slices.IndexFunc(path, func(step ir.Step) bool { return typeinfo.PassesList(r.model.Schema, ir.Path{step}) })
	if at < 0 {
		plans, err := r.compileAll([]ir.Path{path})
		if err != nil {
			return nil, err
		}
		return []stage{{plan: plans[0]}}, nil
	}
	before, after := slices.Clip(path[:at]), path[at+1:]
	var middle stage
	if fwd, ok := path[at].(*ir.Fwd); ok {
		_, attribute, err := typeinfo.Resolve(r.model.Schema, fwd.Attribute)
		if err != nil {
			return nil, err
		}
		middle.list = &listMove{attribute.Original, fwd.Members, r.reader(attribute)}
		before, after = append(before, &ir.Type{At: fwd.At, Entities: []ir.Name{fwd.Entity}}), slices.Concat(fwd.Where.Having(fwd.At), after)
		if fwd.Target.Text != "" {
			after = append(ir.Path{&ir.Type{At: fwd.At, Entities: []ir.Name{fwd.Target}}}, after...)
		}
	} else {
		for _, branch := range path[at].(*ir.Combine).Branches {
			compiled, err := r.compileStages(branch)
			if middle.branches = append(middle.branches, compiled); err != nil {
				return nil, err
			}
		}
	}
	head, err := r.compileStages(before)
	if err != nil {
		return nil, err
	}
	tail, err := r.compileStages(after)
	return slices.Concat(head, []stage{middle}, tail), err
}

// A member is a place in the list of one instance, as it is reached from one origin.
type member struct {
	parent, owner uint32
	attribute     *schema.Attribute
	position      int
}

// A descent is one run of a chain. Its first origins are the starts, and the others are members.
type descent struct {
	*run
	starts  int
	members []member
	origins map[member]uint32
	// kept are the members that a link has reached, which stay as gaps if nothing more is.
	kept []bool
}

// A reached is what a chain gives for one start.
type reached struct {
	// ends has a value once for each instance that has it. If the chain passed through a list, it is one eval.Sequence.
	ends []model.Value
	// isUnordered is set if several ends came through a set.
	isUnordered bool
}

// descend runs a chain from each of some values.
func (r *run) descend(c chain, starts []model.Value) ([]reached, error) {
	before := len(r.values)
	defer func() { r.values = r.values[:before] }()
	d := &descent{run: r, starts: len(starts)}
	pairs := make(idset.Relation, 0, len(starts))
	for i, start := range starts {
		if start.IsEntity() {
			pairs = append(pairs, idset.Pair(uint32(i), r.indexOf(start)))
		}
	}
	for i, l := range c {
		var err error
		if l.indexes != nil {
			pairs, err = r.picking(l, pairs, i == len(c)-1)
		} else {
			pairs, err = d.through(l.stages, pairs)
		}
		if err != nil {
			return nil, err
		}
		for _, pair := range pairs {
			for origin := int(idset.From(pair)) - d.starts; origin >= 0 && !d.kept[origin]; origin = int(d.members[origin].parent) - d.starts {
				d.kept[origin] = true
			}
		}
	}
	return d.collect(pairs), r.account.Allocate(int64(len(pairs)+len(d.members))*budget.ValueSize, diag.Span{})
}

func (d *descent) through(stages []stage, pairs idset.Relation) (_ idset.Relation, err error) {
	for _, s := range stages {
		switch {
		case s.list != nil:
			pairs, err = d.intoList(s.list, pairs)
		case s.branches != nil:
			var all, reached idset.Relation
			for _, branch := range s.branches {
				if reached, err = d.through(branch, pairs); err != nil {
					return nil, err
				}
				all = idset.Union(all, reached)
			}
			pairs = all
		default:
			pairs, err = d.follow(s.plan, pairs)
		}
		if err != nil {
			return nil, err
		}
	}
	return pairs, nil
}

func (d *descent) intoList(move *listMove, pairs idset.Relation) (idset.Relation, error) {
	const memberSize = 96
	lists := map[uint32]model.Value{}
	if err := d.each(pairs.Targets(), func(owner uint32) error {
		value, err := move.read(owner)
		lists[owner] = pick(value, move.members)
		return err
	}); err != nil {
		return nil, err
	}
	var reached []uint64
	for _, pair := range pairs {
		list, position := lists[idset.To(pair)], 0
		isOrdered := list.Kind() == model.Aggregate && !list.Shape().IsUnordered()
		list.Leaves(func(leaf model.Value) {
			origin := idset.From(pair)
			if position++; isOrdered && leaf.IsEntity() {
				origin = d.originOf(member{origin, idset.To(pair), move.attribute, position})
			}
			if leaf.IsEntity() {
				reached = append(reached, idset.Pair(origin, d.indexOf(leaf)))
			}
		})
		if err := d.account.Allocate(int64(position)*memberSize, diag.Span{}); err != nil {
			return nil, err
		}
	}
	return idset.RelationOf(reached), d.passed(len(pairs), len(reached))
}

// originOf is the same for branches that meet in one list.
func (d *descent) originOf(m member) uint32 {
	origin, isKnown := d.origins[m]
	if !isKnown {
		if origin = uint32(d.starts + len(d.members)); d.origins == nil {
			d.origins = map[member]uint32{}
		}
		d.origins[m], d.members, d.kept = origin, append(d.members, m), append(d.kept, false)
	}
	return origin
}

// picking takes one of what a link reaches from each instance. Only the last link can give a value.
func (r *run) picking(l link, pairs idset.Relation, isLast bool) (idset.Relation, error) {
	owners := pairs.Targets()
	starts := make([]model.Value, len(owners))
	for i, owner := range owners {
		starts[i] = r.valueAt(owner)
	}
	all, err := r.descend(chain{{stages: l.stages}}, starts)
	if err != nil {
		return nil, err
	}
	var edges idset.Relation
	for i, owner := range owners {
		v := model.ListValue(withoutRepeats(all[i].ends))
		if ends := v.Members(); len(ends) == 1 && ends[0].Kind() == model.Aggregate {
			v = ends[0]
		}
		for _, index := range l.indexes {
			v = memberAt(v, index)
		}
		if _, isOwned := v.Owner(); !isOwned && int(owner) < r.model.Len() {
			v = v.Owned(owner)
		}
		if isLast && !v.IsEntity() && v.Kind() != model.Unset {
			edges = append(edges, idset.Pair(owner, r.cellIndex(v)))
			continue
		}
		v.Leaves(func(leaf model.Value) {
			if leaf.IsEntity() {
				edges = append(edges, idset.Pair(owner, r.indexOf(leaf)))
			}
		})
	}
	return pairs.Then(idset.RelationOf(edges)), nil
}

func memberAt(v model.Value, index int64) model.Value {
	if v.Kind() != model.Aggregate || index < v.Shape().First || uint64(index-v.Shape().First) >= uint64(len(v.Members())) {
		return model.Value{}
	}
	return v.Members()[index-v.Shape().First]
}

func (d *descent) collect(pairs idset.Relation) []reached {
	children := map[uint32][]uint32{}
	for i, m := range d.members {
		if d.kept[i] {
			children[m.parent] = append(children[m.parent], uint32(d.starts+i))
		}
	}
	var gather func(origin uint32, into *reached)
	gather = func(origin uint32, into *reached) {
		own, below := d.byOwner(pairs.Leaving(origin)), children[origin]
		into.isUnordered = into.isUnordered || len(own) > 1
		if into.ends == nil {
			into.ends = own
		} else {
			into.ends = append(into.ends, own...)
		}
		if len(own)+len(below) == 0 && int(origin) >= d.starts {
			into.ends = append(into.ends, model.Value{})
		}
		slices.SortFunc(below, func(a, b uint32) int { return d.order(d.members[int(a)-d.starts], d.members[int(b)-d.starts]) })
		for _, child := range below {
			gather(child, into)
		}
	}
	all := make([]reached, d.starts)
	for start := range all {
		switch gather(uint32(start), &all[start]); {
		case children[uint32(start)] == nil:
		case slices.ContainsFunc(all[start].ends, func(v model.Value) bool { return !isUnset(v) }):
			all[start].ends = []model.Value{eval.Sequence(all[start].ends)}
		default:
			all[start].ends = nil
		}
	}
	return all
}

func (d *descent) order(a, b member) int {
	if a.owner != b.owner {
		return model.Order(d.valueAt(a.owner), d.valueAt(b.owner))
	}
	return cmp.Or(cmp.Compare(a.attribute.Name.Text, b.attribute.Name.Text), cmp.Compare(a.position, b.position))
}

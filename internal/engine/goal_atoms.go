package engine

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (s *solver) step(p *ir.Predicate, clause *clausePlan, atom *ir.Atom, known logic.Known, next step) step {
	args := s.arguments(clause, atom.Args, known)
	only := func(holds func(*frame) bool) step {
		return func(f *frame) {
			if holds(f) {
				next(f)
			}
		}
	}
	switch atom.Kind {
	case ir.Holds, ir.Fails:
		return s.calling(p, atom, known.ModeOf(atom), args, next)
	case ir.IsOf:
		return s.fromOwners(clause, atom, known, args[0], s.isOf(atom, args, next))
	case ir.Has:
		return s.fromOwners(clause, atom, known, args[0], s.has(atom, args, next))
	case ir.Member:
		return s.member(args, next)
	case ir.SizeOf:
		return only(func(f *frame) bool {
			list := s.value(f.slots[args[0].slot])
			return list.Kind() == model.Aggregate && s.unify(f, args[1], s.of(model.IntegerValue(int64(len(list.Members())))))
		})
	case ir.Same:
		if !args[0].isKnown {
			slices.Reverse(args)
		}
		return only(func(f *frame) bool { return s.unify(f, args[1], f.slots[args[0].slot]) })
	case ir.Differs:
		return only(func(f *frame) bool { return s.class(f.slots[args[0].slot]) != s.class(f.slots[args[1].slot]) })
	case ir.Precedes:
		return only(func(f *frame) bool { return s.precedes(f.slots[args[0].slot], f.slots[args[1].slot]) })
	}
	return only(s.arithmetic(atom, args))
}

// arithmetic fails where Prolog would stop with an error, since the goal that guards it may not have run yet.
func (s *solver) arithmetic(atom *ir.Atom, args []argument) func(*frame) bool {
	compiled := s.machine.Compile(atom.Expr, eval.InQuery(s.model.Schema, typeinfo.Simple(schema.Number).Collected(schema.List)))
	abort(compiled.Faults.Err())
	inputs := args
	if atom.Kind == ir.Computes {
		inputs = args[:len(args)-1]
	}
	return func(f *frame) bool {
		numbers := make([]model.Value, len(inputs))
		for i, arg := range inputs {
			if numbers[i] = s.value(f.slots[arg.slot]); !numbers[i].IsNumber() {
				return false
			}
		}
		value, err := compiled.Value(model.ListValue(numbers))
		if err != nil && s.ctx.Err() == nil {
			fault := diag.From(err)[0]
			fault.Severity, fault.Hint = diag.Warning, "the goal fails for those values"
			s.model.Warn(diag.Evaluation, uint64(atom.Span.Start), func() diag.Diagnostic { return fault })
		}
		if atom.Kind == ir.Computes {
			return s.unify(f, args[len(inputs)], s.of(value))
		}
		return value.Truth() == model.True
	}
}

func (s *solver) member(args []argument, next step) step {
	position, list, member := args[0], args[1], args[2]
	return func(f *frame) {
		members, first := s.members(f.slots[list.slot]), 0
		if n := s.value(f.slots[position.slot]); position.isKnown {
			if first = int(n.Int()) - 1; n.Kind() != model.Integer || first < 0 || first >= len(members) {
				return
			}
			members = members[first : first+1]
		}
		for i, x := range members {
			// A member that is already known is tested first, which spares numbering each position.
			if s.tick(); member.isKnown && member.slot != position.slot && !s.unify(f, member, x) {
				continue
			}
			if s.unify(f, position, s.of(model.IntegerValue(int64(first+i+1)))) && s.unify(f, member, x) {
				next(f)
			}
		}
	}
}

func (s *solver) isOf(atom *ir.Atom, args []argument, next step) step {
	m, written := s.model, atom.Args[1]
	if atom.Path != nil {
		read := s.reading(atom)
		return func(f *frame) { read(f.slots[args[0].slot], func(*schema.Attribute, term) { next(f) }) }
	}
	if !written.IsVariable() {
		_, passes, err := s.typeTest([]ir.Name{written.Name()}, false)
		abort(err)
		return func(f *frame) {
			if passes(f.slots[args[0].slot]) {
				next(f)
			}
		}
	}
	return func(f *frame) {
		t := m.TypeOf(f.slots[args[0].slot])
		if m.Doubt(t); t.Combination == nil {
			return
		}
		for _, e := range t.Combination.Entities {
			if s.unify(f, args[1], s.word(m.Schema.Written(e.Key, false))) {
				next(f)
			}
		}
	}
}

// attributesOf returns the attributes that a name means on a type. A variable ranges over those that are stored.
func attributesOf(t *model.Type, name ir.Term) []*schema.Attribute {
	if t.Combination == nil {
		return nil
	}
	table, err := t.Combination.Attributes()
	if abort(err); !name.IsVariable() {
		return table.Named(name.Text)
	}
	return table.Held()
}

// reading returns a function that visits the value of each attribute that a name means on an instance.
// For a view it visits each value that is reached, with no attribute.
func (s *solver) reading(atom *ir.Atom) func(i model.Index, visit func(*schema.Attribute, term)) {
	name := atom.Args[1]
	if atom.Path != nil {
		return func(i model.Index, visit func(*schema.Attribute, term)) {
			ends, err := s.ends(&atom.Path, model.InstanceValue(i))
			abort(err)
			model.ListValue(ends).Leaves(func(v model.Value) { visit(nil, s.of(v)) })
		}
	}
	type listKey struct {
		model.Index
		*schema.Attribute
	}
	m := s.model
	// A long list is wanted again for each of its members.
	const long = 8
	byType, lists := map[int][]*schema.Attribute{}, map[listKey]term{}
	return func(i model.Index, visit func(*schema.Attribute, term)) {
		attributes, known := byType[m.TypeIndex(i)]
		if !known {
			m.Doubt(m.TypeOf(i))
			attributes = attributesOf(m.TypeOf(i), name)
			byType[m.TypeIndex(i)] = attributes
		}
		for _, a := range attributes {
			x, known := lists[listKey{i, a}]
			if !known {
				value, err := s.reader(a)(i)
				abort(err)
				if x = s.of(value); len(value.Members()) >= long {
					lists[listKey{i, a}] = x
				}
			}
			if x != noTerm {
				visit(a, x)
			}
		}
	}
}

func (s *solver) has(atom *ir.Atom, args []argument, next step) step {
	name, read := atom.Args[1], s.reading(atom)
	return func(f *frame) {
		read(f.slots[args[0].slot], func(a *schema.Attribute, x term) {
			if (!name.IsVariable() || s.unify(f, args[1], s.word(s.model.Schema.Written(a.Name.Key(), true)))) && s.unify(f, args[2], x) {
				next(f)
			}
		})
	}
}

// fromOwners runs a step on the atom's instance or, if that is not known, on each that it could be.
// The step reads forwards either way, so every mode has the same answers.
func (s *solver) fromOwners(clause *clausePlan, atom *ir.Atom, known logic.Known, owner argument, next step) step {
	m := s.model
	candidates := func(f *frame) []term { return f.slots[owner.slot : owner.slot+1] }
	if seed, isSeeded := seedOf(clause.Clause, atom, known); !owner.isKnown && isSeeded {
		arg, find := s.arguments(clause, []ir.Term{seed}, known)[0], s.finder(s.owners(clause.Clause, atom), atom)
		candidates = func(f *frame) []term { return find(f.slots[arg.slot]) }
	} else if !owner.isKnown {
		all := sync.OnceValue(func() []term { return m.Select(s.owners(clause.Clause, atom)) })
		candidates = func(*frame) []term { return all() }
	}
	return func(f *frame) {
		for _, i := range candidates(f) {
			if s.tick(); s.isInstance(i) {
				f.slots[owner.slot] = i
				next(f)
			}
		}
	}
}

// finder returns a function that gives the instances, of the marked types, in whose attribute a term could be.
// A stored reference is in the model's own index. For anything else the values are read and indexed once.
func (s *solver) finder(owners []bool, atom *ir.Atom) func(term) []term {
	m, name := s.model, atom.Args[1]
	var indexes []*model.Users
	unindexed, seen := slices.Clone(owners), map[*schema.Attribute]bool{}
	for i, t := range m.Types {
		if !owners[i] || t.Foreign || name.IsVariable() || atom.Path != nil {
			continue
		}
		attributes := attributesOf(t, name)
		unindexed[i] = slices.ContainsFunc(attributes, func(a *schema.Attribute) bool { return a.Kind != schema.Explicit })
		for _, a := range attributes {
			if !unindexed[i] && !seen[a.Original] && typeinfo.Summarize(a.Original.Type).HoldsInstances() {
				users, err := m.Users(a.Original.Entity, a.Original)
				abort(err)
				indexes, seen[a.Original] = append(indexes, users), true
			}
		}
	}
	byReference, byValue := s.index(unindexed, atom), s.index(owners, atom)
	return func(x term) []term {
		if !s.isInstance(x) {
			return byValue()[s.class(x)]
		}
		found := slices.Clone(byReference()[x])
		for _, users := range indexes {
			found = users.Append(found, x)
		}
		slices.Sort(found)
		return slices.DeleteFunc(slices.Compact(found), func(i term) bool { return !owners[m.TypeIndex(i)] })
	}
}

func (s *solver) index(owners []bool, atom *ir.Atom) func() map[term][]term {
	return sync.OnceValue(func() map[term][]term {
		index, read := map[term][]term{}, s.reading(atom)
		for _, i := range s.model.Select(owners) {
			var add func(*schema.Attribute, term)
			add = func(a *schema.Attribute, x term) {
				if holders := index[s.class(x)]; x != noTerm && (len(holders) == 0 || holders[len(holders)-1] != i) {
					index[s.class(x)] = append(holders, i)
					for _, member := range s.members(x) {
						add(a, member)
					}
				}
			}
			s.tick()
			read(i, add)
		}
		return index
	})
}

package validate

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A plan is the checks for the instances of one type.
type plan struct {
	// faults are what is wrong with the type itself.
	faults []typeFault
	// stored holds, for each attribute with a value, all its declarations.
	stored    [][]declaration
	inverses  []*inverse
	rules     []*rule
	dependent bool
}

type declaration struct {
	*schema.Attribute
	// field is its position among the stored attributes.
	field int
	plan  *typePlan
}

type inverse struct {
	declaration
	// users is nil until it is needed.
	users *model.Users
}

func (all *validation) instanceTasks() (tasks []task) {
	for from := 0; from < all.model.Len(); from += perTask {
		size := min(perTask, all.model.Len()-from)
		tasks = append(tasks, task{size: size, run: func(v *validator) error { return v.instances(model.Index(from), model.Index(from+size)) }})
	}
	return tasks
}

func (v *validator) instances(from, limit model.Index) (err error) {
	defer v.machine.Holding(0, nil)
	for i := from; i < limit && err == nil; i++ {
		at := v.model.TypeIndex(i)
		if v.plans[at] == nil {
			if v.plans[at], err = v.plan(v.model.Types[at]); err != nil {
				return err
			}
		}
		err = cmp.Or(v.instance(i, v.plans[at]), v.ctx.Err())
	}
	return err
}

func (v *validator) plan(t *model.Type) (*plan, error) {
	p := &plan{}
	if t.Foreign && v.IsStructural() {
		p.faults = append(p.faults, typeFault{diag.ForeignInstance, t.Name, "is of an entity that " + v.model.Schema.Name + " does not have"})
	}
	if t.Combination == nil {
		return p, nil
	}
	table, err := t.Combination.Attributes()
	if err != nil {
		return nil, err
	}
	for field, original := range table.Stored {
		declarations := slices.DeleteFunc(slices.Clone(table.All), func(a *schema.Attribute) bool { return a.Original != original })
		if table.InForce(original).Kind == schema.Explicit && (v.IsStructural() || slices.ContainsFunc(declarations, v.hasTypeRules)) {
			var planned []declaration
			for _, a := range declarations {
				planned = append(planned, declaration{a, field, v.typePlan(a.Type)})
			}
			p.stored = append(p.stored, planned)
		}
	}
	for _, e := range t.Combination.Entities {
		rules, err := v.rulesOf(e)
		if err != nil {
			return nil, err
		}
		p.rules = append(p.rules, rules...)
	}
	if !v.IsStructural() {
		return p, nil
	}
	for _, a := range table.All {
		if a.Kind == schema.Inverse {
			p.inverses = append(p.inverses, &inverse{declaration: declaration{Attribute: a, plan: v.typePlan(a.Type)}})
		}
	}
	p.dependent = !slices.ContainsFunc(t.Combination.Leaves, func(e *schema.Entity) bool { return e.Independent })
	if !t.Foreign {
		p.faults, err = subtypeFaults(t.Combination)
	}
	return p, err
}

func (v *validator) instance(i model.Index, p *plan) error {
	for _, fault := range p.faults {
		v.report(i, fault.code, fault.rule, "%s", fault.message)
	}
	isFlawless := v.IsStructural() && v.flawless(i)
	if v.machine.Holding(i, nil); isFlawless {
		v.machine.Holding(i, v.fields)
	}
	// With too few or too many values, any of them may be another attribute's.
	arityErr := error(nil)
	if v.IsStructural() && !isFlawless {
		if arityErr = v.model.Arity(i); arityErr != nil && diag.From(arityErr)[0].Code != diag.AttributeCount {
			return arityErr
		} else if arityErr != nil {
			v.add(diag.From(arityErr)[0], v.model.TypeOf(i).Name, i)
		} else if err := v.stars(i); err != nil {
			return err
		}
	}
	for _, declarations := range p.stored {
		var value model.Value
		var err error
		if isFlawless && !slices.ContainsFunc(declarations, func(d declaration) bool { return d.plan.isComputed }) {
			value = v.fields[declarations[0].field]
		} else if value, err = v.machine.Attribute(model.InstanceValue(i), declarations[0].Attribute); err != nil {
			return err
		}
		c := valueCheck{validator: v, owner: i, structure: v.IsStructural() && arityErr == nil}
		c.attribute(value, declarations)
	}
	for _, a := range p.inverses {
		if err := v.inverse(i, a); err != nil {
			return err
		}
	}
	for _, r := range p.rules {
		v.apply(r, i, model.InstanceValue(i), "")
	}
	if !p.dependent {
		return nil
	}
	uses, err := v.model.Uses(i)
	if err == nil && !slices.ContainsFunc(uses, func(use model.Use) bool { return use.User != i }) {
		v.report(i, diag.UnusedInstance, v.model.TypeOf(i).Combination.String(), "is of a second-class entity, and no other instance uses it")
	}
	return err
}

func (v *validator) inverse(i model.Index, a *inverse) error {
	low, high := int64(1), int64(1)
	if a.Type.Kind.IsAggregate() {
		c := valueCheck{validator: v, owner: i, declaration: a.Attribute}
		if low, high = c.limits(a.plan); low <= 0 && high < 0 {
			return nil
		}
	}
	if a.users == nil {
		user, through, err := a.Inverted()
		if err == nil {
			a.users, err = v.model.Users(user, through)
		}
		if err != nil {
			return err
		}
	}
	if v.users = a.users.Append(v.users[:0], i); a.Type.Kind != schema.Bag {
		v.users = slices.Compact(v.users)
	}
	if count := int64(len(v.users)); count < low || high >= 0 && count > high {
		user, through, _ := a.Inverted()
		v.report(i, diag.InverseCount, a.String(), "breaks the inverse %s: it needs %s of %s to refer to it by %s, and has %d",
			a.Attribute, describeRange(low, high), user.Name, through.Name.Text, count)
	}
	return nil
}

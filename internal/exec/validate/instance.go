package validate

import (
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
	stored    [][]*schema.Attribute
	inverses  []*schema.Attribute
	rules     []*rule
	dependent bool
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
	for _, original := range table.Stored {
		declarations := slices.DeleteFunc(slices.Clone(table.All), func(a *schema.Attribute) bool { return a.Original != original })
		if table.InForce(original).Kind == schema.Explicit && (v.IsStructural() || slices.ContainsFunc(declarations, v.hasTypeRules)) {
			p.stored = append(p.stored, declarations)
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
	p.inverses = slices.DeleteFunc(slices.Clone(table.All), func(a *schema.Attribute) bool { return a.Kind != schema.Inverse })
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
	// With too few or too many values, any of them may be another attribute's.
	arityErr := error(nil)
	if v.IsStructural() {
		if arityErr = v.model.Arity(i); arityErr != nil && diag.From(arityErr)[0].Code != diag.AttributeCount {
			return arityErr
		} else if arityErr != nil {
			v.add(diag.From(arityErr)[0], v.model.TypeOf(i).Name, i)
		} else if err := v.stars(i); err != nil {
			return err
		}
	}
	for _, declarations := range p.stored {
		value, err := v.machine.Attribute(model.InstanceValue(i), declarations[0])
		if err != nil {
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

func (v *validator) inverse(i model.Index, a *schema.Attribute) error {
	low, high := int64(1), int64(1)
	if a.Type.Kind.IsAggregate() {
		c := valueCheck{validator: v, owner: i, declaration: a}
		if low, high = c.limits(a.Type); low <= 0 && high < 0 {
			return nil
		}
	}
	user, through, err := a.Inverted()
	if err != nil {
		return err
	}
	index, err := v.model.Users(user, through)
	if err != nil {
		return err
	}
	users := slices.Collect(index.Of(i))
	if a.Type.Kind != schema.Bag {
		users = slices.Compact(users)
	}
	if count := int64(len(users)); count < low || high >= 0 && count > high {
		v.report(i, diag.InverseCount, a.String(), "breaks the inverse %s: it needs %s of %s to refer to it by %s, and has %d",
			a, describeRange(low, high), user.Name, through.Name.Text, count)
	}
	return nil
}

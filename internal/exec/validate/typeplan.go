package validate

import (
	"slices"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A typePlan is what is worked out once about a type.
type typePlan struct {
	*schema.Type
	base    *schema.Type
	element *typePlan
	// isComputed is set if a bound is not a literal. Otherwise limits has their values, once bounds is set.
	isComputed bool
	bounds     []*eval.Expression
	limits     [2]model.Value
	// isAggregate and isSelect are of base.
	isAggregate, isSelect, isGlobalID bool
	// withRules are the defined types that it is, as far as they have rules.
	withRules []*schema.DefinedType
}

func (v *validator) typePlan(t *schema.Type) *typePlan {
	p := v.types[t]
	if p != nil {
		return p
	}
	base := t.Base()
	p = &typePlan{Type: t, base: base, isAggregate: base.Kind.IsAggregate(), isSelect: base.Kind == schema.Select}
	p.isGlobalID = t.Defined != nil && isGlobalID(t.Defined.Key)
	p.isComputed = slices.ContainsFunc(base.Bounds(), func(bound ir.Expr) bool { _, ok := bound.(*ir.Literal); return !ok })
	for d := t.Defined; d != nil && v.Rules; d = d.Underlying().Defined {
		if rules, err := v.rulesOf(d); len(rules) > 0 || err != nil {
			p.withRules = append(p.withRules, d)
		}
	}
	if v.types[t] = p; p.isAggregate && base.Element != nil {
		p.element = v.typePlan(base.Element)
	}
	return p
}

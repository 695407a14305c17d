package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A rule is one line of an entity's or a type's WHERE clause.
type rule struct {
	name string
	test *eval.Expression
	text ir.Expr
	// runaway is where it first ran away. It is not tried on later instances, as it might take as long for every one.
	runaway *firstInstance
}

func domainRules(object schema.Object) ([]schema.DomainRule, eval.Context, error) {
	switch o := object.(type) {
	case *schema.Entity:
		rules, err := o.Rules()
		return rules, eval.InEntity(o), err
	case *schema.DefinedType:
		t, err := o.Type()
		if err != nil {
			return nil, eval.Context{}, err
		}
		rules, err := o.Rules()
		return rules, eval.InType(t), err
	case *schema.Algorithm:
		if o.Source.Kind == schema.RuleDeclaration {
			body, err := o.Body()
			if err != nil {
				return nil, eval.Context{}, err
			}
			return body.Rules, eval.Context{}, nil
		}
	}
	return nil, eval.Context{}, nil
}

// rulesOf returns the wanted rules of an entity or a type.
func (v *validator) rulesOf(object schema.Object) ([]*rule, error) {
	compiled, known := v.rules[object]
	if known || !v.Rules {
		return compiled, nil
	}
	written, context, err := domainRules(object)
	if err != nil {
		return nil, err
	}
	for _, r := range written {
		if owner := object.Declaration().Name; v.Wants(owner, r.Label) {
			shared, _ := v.runaways.LoadOrStore(r.Test, &firstInstance{})
			compiled = append(compiled, &rule{owner + "." + r.Label, v.machine.CompileTest(r.Test, context), r.Test, shared.(*firstInstance)})
		}
	}
	v.rules[object] = compiled
	return compiled, nil
}

// hasTypeRules reports whether a value of an attribute can meet a type's rule.
func (v *validator) hasTypeRules(a *schema.Attribute) bool {
	summary := typeinfo.Summarize(a.Type)
	// A select admits types that are defined as its choices, which may have rules of their own.
	return v.Rules && (len(summary.Selects) > 0 || slices.ContainsFunc(summary.Tags, func(d *schema.DefinedType) bool {
		for ; d != nil; d = d.Underlying().Defined {
			if d.Source.RulesAt > 0 {
				return true
			}
		}
		return false
	}))
}

// apply validates an instance, or the value of one of its attributes, against a rule.
// It reports whether there was no finding.
func (v *validator) apply(r *rule, i model.Index, self model.Value, attribute string) bool {
	if r.runaway.isBefore(i + 1) {
		return true
	}
	outcome, err := r.test.Value(self)
	if err == nil && outcome.Truth() != model.False {
		return true
	}
	if attribute != "" {
		attribute = " in its " + attribute
	}
	switch {
	case eval.IsLimit(err):
		r.runaway.note(i)
		v.report(i, diag.Unevaluated, r.name, "could not be validated against %s%s, and no later instance was: %s", r.name, attribute, cause(err))
	case err != nil:
		v.report(i, diag.Unevaluated, r.name, "could not be validated against %s%s: %s", r.name, attribute, cause(err))
	default:
		v.add(diag.Errorf(v.model.Span(i), diag.WhereRule, "%s breaks %s%s", v.subject(i), r.name, attribute).WithHint(quoted(r.text)), r.name, i)
	}
	v.findings[len(v.findings)-1].isVoid = func() bool { return r.runaway.isBefore(i) }
	return false
}

// quoted returns a rule's text on one line, or where it is if it is long.
func quoted(test ir.Expr) string {
	const longest = 160
	span := test.Pos()
	if text := strings.Join(strings.Fields(span.Text()), " "); len(text) <= longest {
		return text
	}
	line, _ := span.Position()
	return fmt.Sprintf("see %s:%d", span.Source.Name(), line)
}

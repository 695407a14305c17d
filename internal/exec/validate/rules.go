package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/support/ident"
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
	// abandoned is set once it has run away, as it might take as long for every instance.
	abandoned bool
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
			compiled = append(compiled, &rule{name: owner + "." + r.Label, test: v.machine.CompileTest(r.Test, context), text: r.Test})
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
	if r.abandoned {
		return true
	}
	outcome, err := r.test.Value(self)
	if attribute != "" {
		attribute = " in its " + attribute
	}
	switch {
	case eval.IsLimit(err):
		r.abandoned = true
		v.report(i, diag.Unevaluated, r.name, "could not be validated against %s%s, and no later instance was: %s", r.name, attribute, cause(err))
	case err != nil:
		v.report(i, diag.Unevaluated, r.name, "could not be validated against %s%s: %s", r.name, attribute, cause(err))
	case outcome.Truth() == model.False:
		v.add(diag.Errorf(v.model.Span(i), diag.WhereRule, "%s breaks %s%s", v.subject(i), r.name, attribute).WithHint(quoted(r.text)), r.name, i)
	default:
		return true
	}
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

func (v *validator) globalRules() error {
	for _, object := range v.model.Schema.Objects {
		declared, ok := object.(*schema.Algorithm)
		if !ok || !v.Rules || declared.Source.Kind != schema.RuleDeclaration {
			continue
		}
		clauses, _, err := domainRules(declared)
		if err != nil {
			return err
		}
		clauses = slices.DeleteFunc(slices.Clone(clauses), func(clause schema.DomainRule) bool { return !v.Wants(declared.Name, clause.Label) })
		if len(clauses) > 0 {
			if err := v.globalRule(declared, clauses); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *validator) globalRule(declared *schema.Algorithm, clauses []schema.DomainRule) error {
	compiled, err := v.machine.CompileRule(declared)
	if err != nil {
		return err
	}
	for _, fault := range compiled.Faults {
		if fault.Severity == diag.Warning {
			v.warnings.Add(fault)
		} else if declared.Scope.Added() {
			// A user's rule with an error in it must not pass just because no instance reached the error.
			v.breach(declared.Name, nil, eval.Breach{Err: fault})
			return nil
		}
	}
	find := func(label string) int {
		return slices.IndexFunc(clauses, func(clause schema.DomainRule) bool { return clause.Label == label })
	}
	for _, breach := range compiled.Check(func(label string) bool { return find(label) >= 0 }) {
		v.breach(declared.Name+"."+breach.Label, clauses[find(breach.Label)].Test, breach)
	}
	return nil
}

func (v *validator) breach(name string, test ir.Expr, breach eval.Breach) {
	at := v.model.Header.SchemasAt
	if len(breach.Instances) > 0 {
		at = v.model.Span(breach.Instances[0])
	}
	switch {
	case breach.Err != nil:
		v.add(diag.Errorf(at, diag.Unevaluated, "the model could not be validated against %s: %s", name, cause(breach.Err)).
			WithHint(diag.From(breach.Err)[0].Hint), name, breach.Instances...)
	case breach.Each && len(breach.Instances) > 0:
		hint := quoted(test)
		for _, i := range breach.Instances {
			v.add(diag.Errorf(v.model.Span(i), diag.GlobalRule, "%s breaks %s", v.subject(i), name).WithHint(hint), name, i)
		}
	default:
		v.add(diag.Errorf(at, diag.GlobalRule, "the model breaks %s%s", name, v.listed(breach.Instances)).
			WithHint(quoted(test)), name, breach.Instances...)
	}
}

func (v *validator) listed(instances []model.Index) string {
	const shown = 5
	var names []string
	for _, i := range instances[:min(shown, len(instances))] {
		names = append(names, fmt.Sprint("#", v.model.Number(i)))
	}
	if len(instances) > shown {
		names = append(names, fmt.Sprint(len(instances)-shown, " more"))
	}
	if len(names) == 0 {
		return ""
	}
	return ", with " + strings.Join(names, ", ")
}

// checkNames refuses a name that selects no rule, which would otherwise pass any model.
func (v *validator) checkNames() error {
	for _, name := range v.Names {
		owner, _, _ := strings.Cut(name, ".")
		objects := v.model.Schema.Objects
		if object := v.model.Schema.Root.Lookup(owner); object != nil {
			objects = slices.Concat([]schema.Object{object}, objects)
		}
		var known []string
		found := slices.ContainsFunc(objects, func(object schema.Object) bool {
			owner := object.Declaration().Name
			return slices.ContainsFunc(v.labels(object), func(label string) bool {
				known = append(known, owner, owner+"."+label)
				return isCalled(name, owner, label)
			})
		})
		if !found {
			return diag.Errorf(diag.Span{}, diag.UnknownName, "%s has no rule %q among those being checked", v.model.Schema.Name, name).
				WithHint(ident.Suggest(name, known))
		}
	}
	return nil
}

func (v *validator) labels(object schema.Object) []string {
	var labels []string
	if _, isGlobal := object.(*schema.Algorithm); v.Rules && (isGlobal || !v.OnlyGlobal) {
		rules, _, _ := domainRules(object)
		for _, r := range rules {
			labels = append(labels, r.Label)
		}
	}
	if e, ok := object.(*schema.Entity); ok && v.Structure {
		if body, err := e.Body(); err == nil {
			for _, r := range body.Unique {
				labels = append(labels, r.Label)
			}
		}
	}
	return labels
}

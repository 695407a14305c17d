package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (all *validation) globalRuleTasks() (tasks []task) {
	for _, object := range all.model.Schema.Objects {
		if declared, ok := object.(*schema.Algorithm); ok && all.Rules && declared.Source.Kind == schema.RuleDeclaration {
			tasks = append(tasks, task{func(v *validator) error { return v.globalRule(declared) }, true})
		}
	}
	return tasks
}

func (v *validator) globalRule(declared *schema.Algorithm) error {
	clauses, _, err := domainRules(declared)
	clauses = slices.DeleteFunc(slices.Clone(clauses), func(clause schema.DomainRule) bool { return !v.Wants(declared.Name, clause.Label) })
	if err != nil || len(clauses) == 0 {
		return err
	}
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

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

// globalRuleTasks parses the rules, and divides the clauses that go over many instances.
func (all *validation) globalRuleTasks() ([]task, error) {
	var rules []*schema.Algorithm
	for _, object := range all.model.Schema.Objects {
		if declared, ok := object.(*schema.Algorithm); ok && all.Rules && declared.Source.Kind == schema.RuleDeclaration {
			rules = append(rules, declared)
		}
	}
	planning, tasks := make([]task, len(rules)), make([][]task, len(rules))
	for i, declared := range rules {
		planning[i].run = func(v *validator) error {
			tasks[i] = v.tasksOf(declared)
			return nil
		}
	}
	_, err := all.perform(planning, nil)
	return slices.Concat(tasks...), err
}

func (v *validator) tasksOf(declared *schema.Algorithm) (tasks []task) {
	body, err := declared.Body()
	if err != nil {
		return []task{failing(err)}
	}
	whole := func(wanted func(label string) bool) task {
		return task{isLong: true, run: func(v *validator) error { return v.globalRule(declared, body.Rules, wanted) }}
	}
	isDivided := false
	for at, clause := range body.Rules {
		if !v.Wants(declared.Name, clause.Label) {
			continue
		}
		if parts := v.divided(declared, body, at); parts != nil {
			tasks, isDivided = append(tasks, parts...), true
		} else {
			tasks = append(tasks, whole(func(label string) bool { return label == clause.Label }))
		}
	}
	if isDivided || tasks == nil {
		return tasks
	}
	options := v.Options
	return []task{whole(func(label string) bool { return options.Wants(declared.Name, label) })}
}

// divided returns nil unless a clause is worth several tasks.
func (v *validator) divided(declared *schema.Algorithm, body *schema.AlgorithmBody, at int) (tasks []task) {
	clause := body.Rules[at]
	entity, _ := eval.Divisible(declared, body, clause)
	if entity == nil || hasRepeatedLabel(body.Rules) {
		return nil
	}
	population := v.population(entity)
	if len(population) <= perTask {
		return nil
	}
	if compiled, err := v.compiledRule(declared); err != nil || compiled.Faults.Err() != nil || !compiled.IsDivisible(at) {
		return nil
	}
	// As when the clause is run whole, its first error stands in place of all its findings.
	failure := &firstInstance{}
	for part := range slices.Chunk(population, perTask) {
		tasks = append(tasks, task{size: len(part), run: func(v *validator) error {
			compiled, err := v.compiledRule(declared)
			if err != nil || failure.isBefore(part[0]) {
				return err
			}
			v.warnings.Add(compiled.Faults...)
			offenders, err := compiled.Offenders(at, part)
			isVoid := failure.exists
			if err != nil {
				failure.note(part[0])
				isVoid = func() bool { return failure.isBefore(part[0]) }
			}
			if err != nil || offenders != nil {
				v.breach(declared.Name+"."+clause.Label, clause.Test, eval.Breach{Err: err, Instances: offenders, Each: true})
			}
			for i := range v.findings {
				v.findings[i].isVoid = isVoid
			}
			return nil
		}})
	}
	return tasks
}

func hasRepeatedLabel(clauses []schema.DomainRule) bool {
	labels := map[string]bool{}
	for _, clause := range clauses {
		labels[clause.Label] = true
	}
	return len(labels) < len(clauses)
}

// population is shared by the tasks of all rules.
func (all *validation) population(e *schema.Entity) []model.Index {
	population, known := all.populations.Get(e)
	if !known {
		population = all.model.Population(e)
		all.populations.Put(e, population)
	}
	return population
}

// compiledRule keeps the last one, since the tasks of a rule follow each other. Any more would hold on to their indexes.
func (v *validator) compiledRule(declared *schema.Algorithm) (_ *eval.Rule, err error) {
	if v.lastRule != declared {
		if v.lastCompiled, err = v.machine.CompileRule(declared); err != nil {
			v.lastRule = nil
			return nil, err
		}
		v.lastRule = declared
	}
	return v.lastCompiled, nil
}

func (v *validator) globalRule(declared *schema.Algorithm, clauses []schema.DomainRule, wanted func(label string) bool) error {
	compiled, err := v.compiledRule(declared)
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
	for _, breach := range compiled.Check(wanted) {
		at := slices.IndexFunc(clauses, func(clause schema.DomainRule) bool { return clause.Label == breach.Label })
		v.breach(declared.Name+"."+breach.Label, clauses[at].Test, breach)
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

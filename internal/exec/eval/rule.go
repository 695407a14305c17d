package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Rule is a compiled global RULE.
type Rule struct {
	// Faults are the errors and warnings in its text.
	Faults diag.List

	function *function
	scope    *ruleScope
	clauses  []clause
}

type clause struct {
	label string
	test  func(*frame) model.Truth
	// counted gives the aggregate whose size the test is about, if it is about one.
	counted  code
	mustBeNo bool
	// offenders, unless it is nil, picks from a population the instances that break the clause.
	offenders *selection
}

// A ruleScope knows the entities that a rule is FOR. Its methods accept nil.
type ruleScope struct {
	entities []*schema.Entity
	// singles are those that the rule treats as one instance, by reading an
	// attribute of the name. EXPRESS has no such thing, but people write it.
	singles []*schema.Entity
	current model.Value
	of      *schema.Entity
	faults  *diag.List
}

func (r *ruleScope) reads(e *schema.Entity) bool { return r != nil && slices.Contains(r.entities, e) }

func (r *ruleScope) noteAttributeOf(e *schema.Entity, dot *ir.Dot) {
	if !r.reads(e) {
		return
	}
	if !slices.Contains(r.singles, e) {
		r.singles = append(r.singles, e)
		r.faults.Add(diag.Warningf(dot.Span, diag.Nonstandard,
			"%s is a population, which has no attributes; the rule is read once for each instance", e.Name))
	}
}

// instanceOf compiles the name of an entity that is treated as one instance. It
// is unset while the rule is read for another entity's instances.
func (r *ruleScope) instanceOf(e *schema.Entity) (typed, bool) {
	if r == nil || !slices.Contains(r.singles, e) {
		return typed{}, false
	}
	return typed{static: typeinfo.Instances(e), code: func(*frame) model.Value {
		if r.of != e {
			return unset
		}
		return r.current
	}}, true
}

// CompileRule binds a global rule's names.
func (m *Machine) CompileRule(declared *schema.Algorithm) (*Rule, error) {
	body, err := declared.Body()
	if err != nil {
		return nil, err
	}
	var warnings diag.List
	scope := &ruleScope{entities: declared.For, faults: &warnings}
	r := m.compileRule(declared, body, scope)
	if len(scope.singles) > 0 {
		// The names may have been used before the first attribute gave them away.
		r = m.compileRule(declared, body, scope)
	}
	r.Faults = append(warnings, r.Faults...)
	return r, nil
}

func (m *Machine) compileRule(declared *schema.Algorithm, body *schema.AlgorithmBody, scope *ruleScope) *Rule {
	r := &Rule{scope: scope}
	c := m.newCompiler(Context{Scope: declared.Scope, Strict: declared.Scope.Added()}, &r.Faults)
	c.rule, c.unit.outermost = scope, true
	r.function = &function{body: body, unit: c.unit}
	c.algorithm(r.function)
	for _, written := range body.Rules {
		k := clause{label: written.Label, test: c.test(written.Test)}
		if size, ok := typeinfo.SizeTest(written.Test); ok {
			k.counted, k.mustBeNo = c.collection(size.Of, false).code, size.IsEmptiness && !size.NonEmpty
		}
		if _, query := Divisible(declared, body, written); query != nil {
			_, k.offenders = c.selection(query)
		}
		r.clauses = append(r.clauses, k)
	}
	return r
}

// Divisible recognises a clause that says that no instance of an entity passes some test, and that needs nothing else to be run first.
// Each instance can then be checked apart from the others.
func Divisible(declared *schema.Algorithm, body *schema.AlgorithmBody, clause schema.DomainRule) (*schema.Entity, *ir.Select) {
	size, ok := typeinfo.SizeTest(clause.Test)
	query, isQuery := size.Of.(*ir.Select)
	if !ok || !size.IsEmptiness || size.NonEmpty || !isQuery || len(body.Locals)+len(body.Statements)+len(body.Nested)+len(body.Objects) > 0 {
		return nil, nil
	}
	if source, ok := query.Source.(*ir.Ident); ok {
		if e, ok := declared.Scope.Lookup(source.Name.Text).(*schema.Entity); ok && slices.Contains(declared.For, e) {
			return e, query
		}
	}
	return nil, nil
}

// IsDivisible reports whether Offenders can check a clause, given by its position.
func (r *Rule) IsDivisible(clause int) bool {
	k := r.clauses[clause]
	return k.offenders != nil && k.offenders.isOfPopulation && len(r.scope.singles) == 0
}

// Offenders returns those of some instances that break a divisible clause.
func (r *Rule) Offenders(clause int, among []model.Index) (offenders []model.Index, _ error) {
	u := r.function.unit
	kept, err := u.machine.evaluate(func() model.Value { return r.clauses[clause].offenders.run(u.frame(), instances(emptySet, among)) })
	for _, v := range kept.Members() {
		offenders = append(offenders, v.Index())
	}
	return offenders, err
}

// A Breach is a clause of a rule that is FALSE, or could not be evaluated.
type Breach struct {
	Label string
	// Err says why the clause could not be evaluated.
	Err error
	// Instances are those involved, where the rule's form shows them. If Each is
	// set, every one of them breaks the rule by itself.
	Instances []model.Index
	Each      bool
}

// Check returns the breaches of the clauses whose labels are wanted.
func (r *Rule) Check(wanted func(label string) bool) []Breach {
	if len(r.scope.singles) == 0 {
		return r.checkOnce(wanted)
	}
	var all []Breach
	for _, e := range r.scope.singles {
		for _, i := range r.function.unit.machine.model.Population(e) {
			r.scope.of, r.scope.current = e, model.InstanceValue(i)
			for _, breach := range r.checkOnce(wanted) {
				breach.Instances, breach.Each = []model.Index{i}, true
				if all = append(all, breach); IsLimit(breach.Err) {
					return all
				}
			}
		}
	}
	return all
}

func (r *Rule) checkOnce(wanted func(string) bool) []Breach {
	m, f := r.function.unit.machine, &frame{vars: make([]model.Value, r.function.unit.slots)}
	_, setupErr := m.evaluate(func() model.Value { return r.function.invoke(f, r.function.body.Name.Span) })
	var breaches []Breach
	for _, k := range r.clauses {
		if !wanted(k.label) {
			continue
		}
		breach := Breach{Label: k.label, Err: setupErr, Each: k.mustBeNo}
		var outcome model.Value
		if setupErr == nil {
			outcome, breach.Err = m.evaluate(func() model.Value { return model.LogicalValue(k.test(f)) })
		}
		if outcome.Truth() == model.False && k.counted != nil {
			counted, _ := m.evaluate(func() model.Value { return k.counted(f) })
			counted.Leaves(func(v model.Value) {
				if v.Kind() == model.Instance {
					breach.Instances = append(breach.Instances, v.Index())
				}
			})
		}
		if breach.Err != nil || outcome.Truth() == model.False {
			breaches = append(breaches, breach)
		}
	}
	return breaches
}

// IsLimit reports whether an evaluation was stopped for running away. Others of
// the same code would probably take as long to stop.
func IsLimit(err error) bool { return err != nil && diag.From(err)[0].Code == diag.Limit }

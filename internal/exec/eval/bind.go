package eval

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

// InType returns the context of a loaded type's rules.
func InType(t *schema.Type) Context { return Context{Scope: t.Defined.Scope, Self: typeinfo.Static{t}} }

// Bind compiles all that an object declares, and returns what is wrong with it.
func (m *Machine) Bind(object schema.Object) diag.List {
	var faults diag.List
	err := m.attempt(func() {
		switch o := object.(type) {
		case *schema.Entity:
			for _, a := range must(o.Body()).Attributes {
				if a.Formula != nil {
					faults.Add(m.formula(a).Faults...)
				}
				faults.Add(m.bindBounds(a.Type, InEntity(o))...)
			}
			faults.Add(m.bindRules(must(o.Rules()), InEntity(o))...)
		case *schema.DefinedType:
			faults.Add(m.bindRules(must(o.Rules()), InType(must(o.Type())))...)
			faults.Add(m.bindBounds(o.Underlying(), Context{Scope: o.Scope})...)
		case *schema.Constant:
			faults = m.compiledConstant(o).expression.Faults
		case *schema.Constraint:
			must(o.Body())
		case *schema.Algorithm:
			if o.Source.Kind == schema.RuleDeclaration {
				faults = must(m.CompileRule(o)).Faults
				break
			}
			fn := must(m.function(o))
			fn.compile()
			faults = fn.faults
		}
	})
	return append(faults, diag.From(err)...)
}

func (m *Machine) bindRules(rules []schema.DomainRule, context Context) (faults diag.List) {
	for _, rule := range rules {
		faults.Add(m.CompileTest(rule.Test, context).Faults...)
	}
	return faults
}

func (m *Machine) bindBounds(t *schema.Type, context Context) (faults diag.List) {
	for ; t != nil && t.Defined == nil; t = t.Element {
		for _, bound := range t.Bounds() {
			faults.Add(m.Compile(bound, context).Faults...)
		}
	}
	return faults
}

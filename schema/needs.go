package schema

import (
	"maps"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// Needs loads an object and returns the objects without which its declaration
// is incomplete. A supertype does not need its subtypes.
func Needs(object Object) ([]Object, error) {
	n := needs{scope: object.Declaration().Scope, hidden: map[string]bool{}}
	var err error
	switch o := object.(type) {
	case *Entity:
		err = n.entity(o)
	case *DefinedType:
		err = n.definedType(o)
	case *Algorithm:
		var body *AlgorithmBody
		if body, err = o.Body(); err == nil {
			n.algorithm(body)
		}
		n.found = slices.DeleteFunc(n.found, func(found Object) bool { return found.Declaration().Scope.outer != nil })
	case *Constant:
		var body *Variable
		if body, err = o.Body(); err == nil {
			n.variable(body)
		}
	case *Constraint:
		_, err = o.Body()
	}
	return n.found, err
}

type needs struct {
	scope *Scope
	// hidden holds attribute and variable names, which shadow the schema's.
	hidden map[string]bool
	found  []Object
}

func (n *needs) entity(e *Entity) error {
	table, err := e.Scope.Schema.Combine(e).Attributes()
	if err != nil {
		return err
	}
	for _, super := range e.Supertypes {
		n.found = append(n.found, super)
	}
	for _, a := range table.All {
		n.hidden[a.Name.Key()] = true
	}
	var faults diag.List
	for _, a := range table.All {
		if a.Entity != e {
			continue
		}
		n.typ(a.Type)
		n.expr(a.Formula)
		if a.Kind == Inverse {
			_, _, err := a.Inverted()
			faults.Add(diag.From(err)...)
		}
	}
	body, _ := e.Body()
	for _, rule := range body.Unique {
		_, err := rule.Resolve(e)
		faults.Add(diag.From(err)...)
	}
	rules, err := e.Rules()
	n.rules(rules)
	faults.Add(diag.From(err)...)
	return faults.Err()
}

func (n *needs) definedType(d *DefinedType) error {
	if _, err := d.Type(); err != nil {
		return err
	}
	if d.BasedOn != nil {
		n.found = append(n.found, d.BasedOn)
	}
	n.typ(d.Underlying())
	rules, err := d.Rules()
	n.rules(rules)
	return err
}

func (n *needs) algorithm(body *AlgorithmBody) {
	outer := n.hidden
	n.hidden = maps.Clone(outer)
	variables := slices.Concat(body.Params, body.Locals)
	for _, v := range variables {
		n.hidden[v.Name.Key()] = true
	}
	for _, nested := range body.Nested {
		n.hidden[nested.Name.Key()] = true
	}
	for _, object := range body.Objects {
		n.hidden[object.Declaration().Key] = true
		// Loading the algorithm has loaded these.
		found, _ := Needs(object)
		n.found = append(n.found, found...)
	}
	for _, v := range variables {
		n.variable(v)
	}
	for _, nested := range body.Nested {
		n.algorithm(nested)
	}
	n.typ(body.Result)
	n.statements(body.Statements)
	n.rules(body.Rules)
	n.hidden = outer
}

func (n *needs) variable(v *Variable) {
	n.typ(v.Type)
	n.expr(v.Value)
}

func (n *needs) statements(statements []ir.Stmt) {
	for _, statement := range statements {
		if call, ok := statement.(*ir.Invoke); ok {
			n.name(call.Name)
		}
		exprs, body := ir.Parts(statement)
		for _, expr := range exprs {
			n.expr(expr)
		}
		n.statements(body)
	}
}

func (n *needs) rules(rules []DomainRule) {
	for _, rule := range rules {
		n.expr(rule.Test)
	}
}

func (n *needs) typ(t *Type) {
	switch {
	case t == nil:
	case t.Entity != nil:
		n.found = append(n.found, t.Entity)
	case t.Defined != nil:
		n.found = append(n.found, t.Defined)
	default:
		for _, part := range append([]*Type{t.Element}, t.Choices...) {
			n.typ(part)
		}
		for _, bound := range t.Bounds() {
			n.expr(bound)
		}
	}
}

func (n *needs) expr(expr ir.Expr) { ir.FreeNames(expr, n.name) }

func (n *needs) name(name ir.Name) {
	if n.hidden[name.Key()] {
		return
	}
	if object := n.scope.Lookup(name.Text); object != nil {
		n.found = append(n.found, object)
	}
}

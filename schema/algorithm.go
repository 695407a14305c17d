package schema

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// An Algorithm is a FUNCTION, PROCEDURE or RULE declaration.
type Algorithm struct {
	Declared
	// For lists the entities whose populations a rule reads.
	For  []*Entity
	body once[*AlgorithmBody]
}

// An AlgorithmBody is a parsed algorithm.
type AlgorithmBody struct {
	Name   ir.Name
	Params []*Variable
	// Result is nil unless the algorithm is a function.
	Result *Type
	// Nested are the functions and procedures declared inside this one.
	Nested []*AlgorithmBody
	// Locals are the constants and then the variables, in order.
	Locals     []*Variable
	Statements []ir.Stmt
	// Rules are the WHERE clause of a RULE.
	Rules []DomainRule
}

// A Variable is a parameter, a local variable or a constant.
type Variable struct {
	Name ir.Name
	Type *Type
	// Value is the initial value, or nil.
	Value ir.Expr
	// ByReference marks a VAR parameter, and Constant a name that cannot be assigned.
	ByReference, Constant bool
}

// Body returns the algorithm's parameters and statements, loading them.
func (a *Algorithm) Body() (*AlgorithmBody, error) { return a.body.get(a.load) }

func (a *Algorithm) load() (*AlgorithmBody, error) {
	body, err := a.Scope.module.Parser.Algorithm(a.Source)
	if err != nil {
		return nil, err
	}
	for _, t := range body.types() {
		if err := a.Scope.resolve(t); err != nil {
			return nil, err
		}
	}
	return body, nil
}

func (b *AlgorithmBody) types() []*Type {
	var all []*Type
	if b.Result != nil {
		all = append(all, b.Result)
	}
	for _, v := range slices.Concat(b.Params, b.Locals) {
		all = append(all, v.Type)
	}
	for _, nested := range b.Nested {
		all = append(all, nested.types()...)
	}
	return all
}

// A Constant is one entry of a schema's CONSTANT block.
type Constant struct {
	Declared
	body once[*Variable]
}

// Body returns the constant's type and value, loading them.
func (c *Constant) Body() (*Variable, error) { return c.body.get(c.load) }

func (c *Constant) load() (*Variable, error) {
	body, err := c.Scope.module.Parser.Constant(c.Source)
	if err != nil {
		return nil, err
	}
	return body, c.Scope.resolve(body.Type)
}

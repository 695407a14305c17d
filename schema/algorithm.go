package schema

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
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
	// Declarations are its own types, entities and subtype constraints. The dictionary makes
	// Objects of them, and sets Scope, where the names inside the algorithm are looked up.
	Declarations []Declaration
	Objects      []Object
	Scope        *Scope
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
	if err := body.resolve(a.Scope); err != nil {
		return nil, err
	}
	return body, nil
}

func (b *AlgorithmBody) resolve(outer *Scope) error {
	if b.Scope = outer; len(b.Declarations) > 0 {
		if err := b.declare(outer); err != nil {
			return err
		}
	}
	for _, v := range slices.Concat([]*Variable{{Type: b.Result}}, b.Params, b.Locals) {
		if v.Type == nil {
			continue
		}
		if err := b.Scope.resolve(v.Type); err != nil {
			return err
		}
	}
	for _, nested := range b.Nested {
		if err := nested.resolve(b.Scope); err != nil {
			return err
		}
	}
	return nil
}

// declare gives the algorithm a scope of its own. The schema does not include what that holds, so no model has such instances.
func (b *AlgorithmBody) declare(outer *Scope) error {
	b.Scope = &Scope{Schema: outer.Schema, module: outer.module, outer: outer, own: map[string]Object{}}
	if err := b.Scope.declare(b.Declarations); err != nil {
		return err
	}
	b.Objects = b.Scope.objects
	for _, object := range b.Objects {
		// An extension would change the type for the whole schema.
		if d, ok := object.(*DefinedType); ok && len(d.Source.Bases) > 0 && b.Scope.own[d.Source.Bases[0].Key()] == nil {
			return diag.Errorf(d.Source.Bases[0].Span, diag.Unsupported, "a type inside an algorithm cannot extend one outside it")
		}
	}
	if err := linkBases([]*Scope{b.Scope}); err != nil {
		return err
	}
	for _, object := range b.Objects {
		if _, err := Needs(object); err != nil {
			return err
		}
	}
	return nil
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

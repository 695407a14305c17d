package schema

import "github.com/qtrans/qtrans/ir"

// Subtyping limits the combinations of subtypes that an entity's instances may have.
type Subtyping struct {
	Abstract bool
	// Of is the supertype expression, or nil.
	Of *SubtypeExpr
	// TotalOver lists subtypes of which each instance must be at least one.
	TotalOver []*SubtypeExpr
}

// A SubtypeExpr is an entity, or an operator over Terms.
type SubtypeExpr struct {
	// Op is "ONEOF", "AND" or "ANDOR", and empty for an entity.
	Op     string
	Terms  []*SubtypeExpr
	Name   ir.Name
	Entity *Entity
}

func (s *Subtyping) resolve(scope *Scope) error {
	for _, expr := range append([]*SubtypeExpr{s.Of}, s.TotalOver...) {
		if err := expr.resolve(scope); err != nil {
			return err
		}
	}
	return nil
}

func (e *SubtypeExpr) resolve(scope *Scope) (err error) {
	if e == nil {
		return nil
	}
	if e.Op == "" {
		e.Entity, err = scope.Entity(e.Name)
		return err
	}
	for _, term := range e.Terms {
		if err := term.resolve(scope); err != nil {
			return err
		}
	}
	return nil
}

// A Constraint is a SUBTYPE_CONSTRAINT declaration.
type Constraint struct {
	Declared
	For  *Entity
	body once[*Subtyping]
}

// Body returns what the constraint demands, loading it.
func (c *Constraint) Body() (*Subtyping, error) { return c.body.get(c.load) }

func (c *Constraint) load() (*Subtyping, error) {
	body, err := c.Scope.module.Parser.Constraint(c.Source)
	if err != nil {
		return nil, err
	}
	return body, body.resolve(c.Scope)
}

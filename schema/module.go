// Package schema is the dictionary: the entities, types, functions and rules
// that give a model its meaning.
//
// A front end describes each SCHEMA as a Module, and Link joins modules into a
// Schema. Only names and supertypes are known at that point. The rest of a
// declaration is parsed when it is first needed, which is why the methods that
// reach it can fail. A Schema is safe for concurrent use.
package schema

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A Module is one SCHEMA as it is declared. Declarations that stand outside any
// SCHEMA form a module with no name.
type Module struct {
	Name         ir.Name
	Imports      []Import
	Declarations []Declaration
	Parser       Parser
	// Spellings are the other names of what it declares, for data that is not described in EXPRESS.
	Spellings []Spelling
	// Partial is nil unless the module is only a part of the schema that it names.
	Partial *Partial
	// Passive is set if its rules count only where it is the schema itself, or is imported.
	Passive bool
}

// Partial says what a dictionary lacks. It has no rules, and a derived
// attribute whose formula is ? has one that is not known.
type Partial struct {
	// Open holds the keys of the entities that have more subtypes, and of the selects that have more choices.
	Open map[string]bool
	// Lacks reports whether the whole schema declares a key that is not here.
	Lacks func(key string) bool
	// OneLeaf is set if the whole schema allows no complex instances.
	OneLeaf bool
	// Advice says how to get the whole schema.
	Advice string
}

// An Import is a USE FROM or a REFERENCE FROM. With no items it takes all.
type Import struct {
	Schema ir.Name
	Use    bool
	Items  []ImportItem
}

// An ImportItem is an imported name, and what the importing schema calls it.
type ImportItem struct{ Name, As ir.Name }

// A Declaration is what is known of a declaration before it is parsed.
type Declaration struct {
	Kind DeclarationKind
	Name ir.Name
	// Span covers the whole declaration.
	Span diag.Span
	// Bases are an entity's supertypes, the type that a type is BASED_ON, the
	// entities that a rule is FOR, or the one that a subtype constraint is FOR.
	Bases []ir.Name
	// Enumeration is set for a type whose items are names in their own right.
	Enumeration bool
	// RulesAt is the offset of an entity's or type's WHERE clause, or 0.
	RulesAt int
}

// DeclarationKind is the EXPRESS keyword that opens a declaration.
type DeclarationKind string

// The kinds of declaration.
const (
	EntityDeclaration     DeclarationKind = "ENTITY"
	TypeDeclaration       DeclarationKind = "TYPE"
	FunctionDeclaration   DeclarationKind = "FUNCTION"
	ProcedureDeclaration  DeclarationKind = "PROCEDURE"
	RuleDeclaration       DeclarationKind = "RULE"
	ConstantDeclaration   DeclarationKind = "CONSTANT"
	ConstraintDeclaration DeclarationKind = "SUBTYPE_CONSTRAINT"
)

// A Parser reads the body of a declaration. Each call returns new values, whose
// names the dictionary then resolves in place.
type Parser interface {
	Entity(*Declaration) (*EntityBody, error)
	Type(*Declaration) (*Type, error)
	Rules(*Declaration) ([]DomainRule, error)
	Algorithm(*Declaration) (*AlgorithmBody, error)
	Constant(*Declaration) (*Variable, error)
	Constraint(*Declaration) (*Subtyping, error)
}

// An Object is a declared thing: an *Entity, *DefinedType, *Algorithm,
// *Constant or *Constraint.
type Object interface {
	// Declaration returns its name and its location.
	Declaration() *Declared
}

// Declared is the part that all objects share.
type Declared struct {
	// Name is what the linked schema calls the object, and Key is that in lower case.
	Name, Key string
	// Scope is where the names inside the declaration are looked up.
	Scope  *Scope
	Source *Declaration
}

// Declaration returns d.
func (d *Declared) Declaration() *Declared { return d }

// A DomainRule is one line of a WHERE clause.
type DomainRule struct {
	// Label is the rule's position, from 1, if it was given none.
	Label string
	Test  ir.Expr
}

func (d *Declared) domainRules() ([]DomainRule, error) {
	if d.Source == nil || d.Source.RulesAt == 0 {
		return nil, nil
	}
	return d.Scope.module.Parser.Rules(d.Source)
}

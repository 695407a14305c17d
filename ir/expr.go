package ir

// An Expr is an expression, with the meaning that EXPRESS gives it.
//
//sumtype:decl
type Expr interface {
	Node
	expr()
}

// A Literal is a constant. Text is the decoded string, the bits of a binary,
// a number as written, or TRUE, FALSE or UNKNOWN.
type Literal struct {
	At
	Kind LiteralKind
	Text string
}

// LiteralKind is the type of a literal.
type LiteralKind uint8

// The kinds of literal.
const (
	UnsetLiteral LiteralKind = iota
	IntegerLiteral
	RealLiteral
	StringLiteral
	BinaryLiteral
	LogicalLiteral
	// InstanceLiteral is an instance of the model, by its number: #12.
	InstanceLiteral
)

// An Ident names a variable, attribute, constant, enumeration item or population.
type Ident struct {
	At
	Name Name
}

// An Operator is spelt as in EXPRESS, in upper case: "+", "AND", ":=:".
type Operator string

// Precedence levels, from the loosest.
const (
	comparisonLevel = iota + 1
	additionLevel
	multiplicationLevel
	powerLevel
	unaryLevel
	primaryLevel
)

// Precedence returns how tightly a binary operator binds. Comparisons, at 1,
// bind least.
func (op Operator) Precedence() int {
	switch op {
	case "**":
		return powerLevel
	case "*", "/", "DIV", "MOD", "AND", "||":
		return multiplicationLevel
	case "+", "-", "OR", "XOR":
		return additionLevel
	}
	return comparisonLevel
}

// Compares reports whether the operator is a comparison, IN or LIKE.
func (op Operator) Compares() bool { return op.Precedence() == comparisonLevel }

// Unary applies "+", "-" or "NOT".
type Unary struct {
	At
	Op      Operator
	Operand Expr
}

// Binary applies an operator to two operands.
type Binary struct {
	At
	Op          Operator
	Left, Right Expr
}

// Interval is {Low < Item <= High}, where each operator is "<" or "<=".
type Interval struct {
	At
	Low, Item, High Expr
	LowOp, HighOp   Operator
}

// Apply calls a function or an entity constructor.
type Apply struct {
	At
	Name Name
	Args []Expr
}

// Dot is Of.Name: an attribute, or an item of an enumeration type.
type Dot struct {
	At
	Of   Expr
	Name Name
}

// Group is Of\Entity: an instance seen as one of its entities.
type Group struct {
	At
	Of     Expr
	Entity Name
}

// Index is Of[From], or Of[From:To] when To is not nil.
type Index struct {
	At
	Of, From, To Expr
}

// Aggregate is [a, b : n].
type Aggregate struct {
	At
	Elements []Element
}

// An Element is a value in an Aggregate, repeated Count times if that is not nil.
type Element struct{ Value, Count Expr }

// Select is QUERY(Var <* Source | Test).
type Select struct {
	At
	Var          Name
	Source, Test Expr
}

// Mapped is Of\Entity.Name(Args), where the names are those of a view: an entity of a library or a mapping table.
// Without Name it is Of if that is of the entity, and without Of the entity's population.
// If Of is Mapped too, the names may be the schema's, and the value is that for all that Of reaches.
type Mapped struct {
	At
	Of           Expr
	Entity, Name Name
	Args         []Argument
	// Implied is set if Entity was not written, but known of Of. It is then only written after SELF, which may lose its context.
	Implied bool
	// Path is the checked way from Of to the value, and Types the entities that it can end on. Both are nil until it is checked.
	Path  Path
	Types []Name
}

func (*Mapped) expr()    {}
func (*Literal) expr()   {}
func (*Ident) expr()     {}
func (*Unary) expr()     {}
func (*Binary) expr()    {}
func (*Interval) expr()  {}
func (*Apply) expr()     {}
func (*Dot) expr()       {}
func (*Group) expr()     {}
func (*Index) expr()     {}
func (*Aggregate) expr() {}
func (*Select) expr()    {}

// Self is the key of the name SELF.
const Self = "self"

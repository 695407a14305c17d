// Package ir is the constraint IR that every query syntax is read into.
//
// Front ends produce it, the checker binds it to a schema, and back ends run or print it,
// so no back end knows which syntax a query came from.
//
// A Path is a list of steps, and each step maps a set of instances to a set of
// instances. The core steps are those of SDAI XML V1.1. Every node carries the
// span it came from. Nodes are never changed once built: a pass makes new ones,
// so trees may share parts.
package ir

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// A Name is an identifier as the user wrote it. The zero Name is absent.
type Name struct {
	Text string
	Span diag.Span
}

// Key returns the name in lower case, the form in which names are compared.
func (n Name) Key() string { return strings.ToLower(n.Text) }

// A Node is any part of the IR.
type Node interface {
	// Pos returns the text that the node came from.
	Pos() diag.Span
}

// At is embedded in each node to give it a position.
type At struct{ Span diag.Span }

// Pos returns the span.
func (a At) Pos() diag.Span { return a.Span }

// A Path runs its steps in order, each on the output of the one before.
type Path []Step

// A Step is one of the step types of this package. The directive below makes the linter
// require every type switch on a Step to name them all, so a new one cannot be forgotten.
//
//sumtype:decl
type Step interface {
	Node
	step()
}

// Type keeps the instances that are of every one of Entities.
type Type struct {
	At
	Entities []Name
	// Exact rejects instances that are also of some further subtype.
	Exact bool
	// Where keeps an output instance only if it reaches something from it.
	Where Path
}

// Unreadable returns the step that stands where a front end has reported an error.
// A checker can go on past it to find further errors.
func Unreadable(at diag.Span) Step { return &Type{At: At{at}} }

// An Attribute says what Fwd, Inv and Val read. Instances that are not of
// Entity count as having it unset.
type Attribute struct {
	Entity  Name
	Name    Name
	Members Members
	// Formula, unless it is nil, gives the value in place of an attribute, with SELF standing for the instance. Name is then only a label.
	Formula Expr
}

// Members selects from an aggregate.
type Members struct {
	At
	Kind MembersKind
	// N is the position, from 1, for MemberAt, and the size for MembersOfSize.
	N int
}

// MembersKind is a way to select from an aggregate.
type MembersKind uint8

// The ways to select from an aggregate.
const (
	WholeValue    MembersKind = iota // the value as it stands
	AnyMember                        // aggr="*"
	MemberAt                         // aggr="2"
	MembersOfSize                    // aggr-size="2"
)

// Narrows reports whether the selection can leave out a reference.
func (m Members) Narrows() bool { return m.Kind == MemberAt || m.Kind == MembersOfSize }

// Fwd moves to the instances that the attribute refers to.
type Fwd struct {
	At
	Attribute
	// Target, if present, keeps only the instances of that type.
	Target Name
	Where  Path
}

// Inv moves to the instances whose attribute refers to the input.
type Inv struct {
	At
	Attribute
	Where Path
}

// Val tests an attribute's value or, at the end of a column, yields it.
type Val struct {
	At
	Attribute
	// Select is a path of type names that ends at the wanted choice.
	Select []Name
	// Test is nil when any set value will do.
	Test   Condition
	Output Output
	// Then are further attributes of Entity. The Val then gives one list of those of them all that are set, in order, and has no Test.
	Then []Name
}

// TestsEmptiness reports whether the Val only asks for an empty aggregate. That
// is the one thing it can ask of references, and Fwd cannot.
func (v *Val) TestsEmptiness() bool {
	return v.Members.Kind == MembersOfSize && v.Members.N == 0 && v.Test == nil && v.Output == KeptInstances
}

// Output is what a Val gives.
type Output uint8

// The outputs of a Val.
const (
	KeptInstances      Output = iota // the input instances that pass
	Values                           // the values that pass
	ValuesAndInstances               // the attribute whole, references included
)

// Combine joins several branches, each of which starts from the input.
type Combine struct {
	At
	Op       SetOp
	Branches []Path
}

// SetOp is a way to join branches. Its value is the XML element's name.
type SetOp string

// Intersect and Union join the branches' outputs. Meet, which V1.1 lacks, is an
// Intersect for each input instance alone. And and Or keep each input instance
// from which all branches, or any, reach something.
const (
	Intersect SetOp = "intersect"
	Meet      SetOp = "meet"
	Union     SetOp = "union"
	And       SetOp = "and"
	Or        SetOp = "or"
)

// Moves reports whether the operation gives what its branches reach, rather than its input.
func (op SetOp) Moves() bool { return op != And && op != Or }

// NeedsAll reports whether every branch must hold.
func (op SetOp) NeedsAll() bool { return op != Union && op != Or }

// Closure moves to all that Path reaches when it is run once or more.
type Closure struct {
	At
	Path Path
}

// Not keeps the instances from which Path reaches nothing.
type Not struct {
	At
	Path Path
}

// Call is a step whose names belong to a query library.
type Call struct {
	At
	Library Name
	// Step is the Type, Fwd, Inv or Val as written.
	Step Step
	// Args are for an attribute that has parameters.
	Args []Argument
	// Body is what the call stands for. The checker sets it.
	Body Path
}

// An Argument is a string that is given to a library's attribute.
type Argument struct {
	Name
	// Param is set if the name is that of a parameter, which supplies the string.
	Param bool
	// Identifier is set if it was written as one, so that each underscore may stand for a blank.
	Identifier bool
}

// Filter keeps the instances for which Test is TRUE, with SELF standing for each.
type Filter struct {
	At
	// Entity, if present, is the type of SELF. Other instances are dropped.
	Entity Name
	Test   Expr
}

// In keeps the instances that an earlier result has, or else those that a parameter or the step itself lists.
type In struct {
	At
	// Listed is in the form of such a parameter's value: #12,#13.
	Result, Param, Listed Name
	// Of is the earlier result. The checker sets it.
	Of *Result
}

// Shared is the start of a result that others have too, so that it need run only once. Only the optimiser makes it.
type Shared struct {
	At
	// Key is the same for the steps that stand for one set.
	Key  string
	Path Path
}

func (*In) step()      {}
func (*Shared) step()  {}
func (*Closure) step() {}
func (*Filter) step()  {}
func (*Type) step()    {}
func (*Fwd) step()     {}
func (*Inv) step()     {}
func (*Val) step()     {}
func (*Combine) step() {}
func (*Not) step()     {}
func (*Call) step()    {}

// A Condition is a test on a value: a Comparison or a Junction.
//
//sumtype:decl
type Condition interface {
	Node
	condition()
}

// A Comparison compares a value with Text, which is read by the value's type.
type Comparison struct {
	At
	Op   CompareOp
	Text string
	// Param, if present, names the parameter that supplies the text.
	Param Name
	// As, if present, is the only sort of value that can match.
	As Sort
}

// A Sort is a broad class of values. Its value is the XML attribute's.
type Sort string

// The sorts.
const (
	NumberSort  Sort = "number"
	StringSort  Sort = "string"
	LogicalSort Sort = "logical"
	ItemSort    Sort = "item"
	BinarySort  Sort = "binary"
)

// CompareOp is a kind of comparison. Its value is the XML element's name.
type CompareOp string

// The comparisons.
const (
	Eq     CompareOp = "eq"
	Neq    CompareOp = "neq"
	Regex  CompareOp = "regex"
	NRegex CompareOp = "nregex"
	Lt     CompareOp = "lt"
	Le     CompareOp = "le"
	Gt     CompareOp = "gt"
	Ge     CompareOp = "ge"
	Like   CompareOp = "like"
	// Matches compares with a name in which * is any text, and \* a star. The checker turns it into Eq or Regex.
	Matches CompareOp = "matches"
)

// IsEquality reports whether the comparison is Eq or Neq.
func (op CompareOp) IsEquality() bool { return op == Eq || op == Neq }

// IsExtension reports whether the comparison is in neither V1.1 nor JSDAI.
func (op CompareOp) IsExtension() bool { return !op.IsEquality() && !op.IsPattern() }

// Negated reports whether the comparison passes when the value does not match.
func (op CompareOp) Negated() bool { return op == Neq || op == NRegex }

// IsPattern reports whether the text is a regular expression.
func (op CompareOp) IsPattern() bool { return op == Regex || op == NRegex }

// A Junction passes if all its terms do (And), or if any does (Or).
type Junction struct {
	At
	Op    SetOp
	Terms []Condition
}

func (*Comparison) condition() {}
func (*Junction) condition()   {}

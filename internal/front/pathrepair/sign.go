// Package pathrepair takes the signs of a reference path that has syntax errors, and gives the edits that most likely undo them.
//
// The notation's grammar allows almost anything, so it says little of where a slip is: a lost bracket could go back in
// most places. So each edit has a cost, and so has each thing that is valid but seldom written, and a beam search
// through the path finds the valid reading with the least sum.
package pathrepair

// A Kind is what a sign does in the grammar.
type Kind uint8

// The kinds of sign.
const (
	// Junk can stand nowhere.
	Junk Kind = iota
	// Name is also a whole template, or a list of attributes.
	Name
	// Index is also an attribute's arguments.
	Index
	Dot
	// Attribute is a dot with its name. It is only ever put in.
	Attribute
	Value
	// Logical is a Value that may also end an alternative.
	Logical
	Forward  // ->
	Backward // <-
	Compare  // = != ~
	Relate   // <= => *> <*
	Open
	Close
	Label
	// End follows the last sign.
	End
)

// IsOperator reports whether the sign stands between two operands.
func (k Kind) IsOperator() bool { return k >= Forward && k <= Relate }

// A Gap is the white space before a sign.
type Gap uint8

// The gaps, in the order of their width.
const (
	None Gap = iota
	Blank
	LineBreak
	EmptyLine
)

// A Bracket is the kind of an Open or a Close: its index in "{([<".
type Bracket uint8

// The brackets.
const (
	Brace Bracket = iota
	Round
	Square
	Angle
)

// A Sign is one token, or a few that belong together.
type Sign struct {
	Kind    Kind
	Bracket Bracket
	// Text is in lower case.
	Text string
	Gap  Gap
	// Indent is that of its line.
	Indent int
	// IsBroken is set if it has a fault of its own, and IsCutShort if that is the want of a last quote.
	IsBroken, IsCutShort bool
	// IsMarked is set for a bracket that has a ! or a *.
	IsMarked bool
}

// An Edit drops the signs from From up to To, and puts one in their place unless its Kind is Junk.
type Edit struct {
	From, To int
	// Put's Gap is that before it. Where it stands between two lines, that tells which it is on.
	Put Sign
	// Partner is the index of the other bracket, if Put is one and that is written. Otherwise it is -1.
	Partner int
}

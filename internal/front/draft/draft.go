// Package draft is what the front ends can tell of a text that is still being written, and so may not parse:
// its lexemes, and where a reference path stands at its end. Package assist asks for both.
package draft

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Class is the sort of a lexeme.
type Class uint8

// The classes. A Call is a name that is known to take arguments, and a Symbol is a bracket or a separator.
const (
	Name Class = iota + 1
	Keyword
	Variable
	Call
	Item
	String
	Number
	Comment
	Operator
	Symbol
)

// A Lexeme is a token or a comment. Text is as the lexer reads it, with a keyword in capitals and an arrow in plain characters.
type Lexeme struct {
	Class Class
	// IsOpen is set for a string or a comment that no sign of its own closes, so that its end is still inside it.
	IsOpen     bool
	Text       string
	Start, End int
}

// A Path is the text of a reference path.
type Path struct {
	diag.Span
	// InMarkup is set for the content of an XML or HTML element.
	InMarkup, InTable bool
	// IsElement is set for a table's element, which names where the entry's path ends.
	IsElement bool
	// Owners are what it starts from, if it is an attribute's in a table.
	Owners []*schema.Entity
}

// A Position is what the binder has in hand, on one way through a path, when it comes to a name.
type Position struct {
	// Subject is what is known of the instances. Named are all the entities that they have been called.
	view.Subject
	Named   []*schema.Entity
	Selects []*schema.DefinedType
	// Operator waits for the name, and Left stands before it.
	Operator string
	Left     schema.Object
	// Value is the type of an attribute that is named and not yet followed, and ValueView the view that it leads to.
	Value     typeinfo.Static
	ValueView *ir.LibraryEntity
	// Targets are what the attribute of "<- entity.attribute" must refer to, if that is known.
	Targets []*schema.Entity
}

// An Entry is an entity or an attribute of a mapping table, with its paths and elements.
type Entry struct {
	Name, Target ir.Name
	Paths        []Path
	Attributes   []Entry
}

// An Element is one of an XML syntax.
type Element struct {
	Name string
	// Holds says in words what may stand in it.
	Holds      string
	Attributes []string
	// Names are the values of its attribute "name", if those are fixed.
	Names []string
}

package ir

import "github.com/qtrans/qtrans/diag"

// A Document is a *Query or a *Library.
//
//sumtype:decl
type Document interface {
	Node
	String() string
	document()
}

// A Query is a list of results over one schema.
type Query struct {
	At
	// Schemas are the schema names that the text gives, if any.
	Schemas []Name
	// Remote is set when the query asks to run on a database.
	Remote *At
	// Scope is how long an engine may keep the query, or "" for the transaction. It changes no row.
	Scope     Scope
	Domains   []Domain
	Libraries []*Library
	Results   []*Result
	// Response is nil unless the answer is a partial model.
	Response *Response
}

// A Result is one table of a query. Its path starts from all instances.
type Result struct {
	At
	Name string
	Path Path
	// Expr, if it is not nil, gives the rows in place of Path: one for each
	// member of an aggregate, and one for any other value.
	Expr Expr
	// Goal, if it is not nil, gives the rows in place of Path. Its first column is their subject.
	Goal *Goal
	// Items is nil when each row is just an instance.
	Items *Items
	// Distinct drops each row that equals an earlier one.
	Distinct bool
	// TypeIndex is "yes", "no" or "": whether an engine may give an index of each instance's type. It changes no row.
	TypeIndex string
	// Table is nil unless the rows are shaped further.
	Table *Table
}

// Items gives each instance a row, with a cell for what each column reaches.
type Items struct {
	At
	// Exclude leaves the instance itself out of its row.
	Exclude bool
	// Spread is how many columns, from the first, give a row for each of their
	// values and members, and so none if they are unset. Equal rows are then merged.
	Spread  int
	Columns []Path
	// Sort orders the rows, by its first key first.
	Sort []SortKey
}

// A SortKey orders rows by one column.
type SortKey struct {
	At
	// Column is an index of Items.Columns.
	Column     int
	Descending bool
}

// A Domain says where in a database a query runs.
type Domain struct {
	At
	Places []Place
}

// A Place is one scope of a domain: a "repository", "model" or "schema-instance" that meets Criteria.
type Place struct {
	At
	Kind     string
	Criteria []Criterion
}

// A Criterion is a property of a domain's scope, such as "author", and its wanted value.
type Criterion struct {
	At
	Name, Value string
	// Match is "like" or "regex" if Value is a pattern.
	Match string
	// From and To, if either is present, are the ends of a range of dates, in place of Value.
	From, To string
}

// A Library defines entities and attributes as paths over a schema.
type Library struct {
	At
	ID      Name
	Schemas []Name
	Scope   Scope
	Remote  *At
	// Remove makes the document an order to drop the library called ID.
	Remove   bool
	Entities []*LibraryEntity
}

// MappingID is the id of the library that holds all the mapping tables.
const MappingID = "(mapping)"

// Scope is how long a library lasts. Its value is the XML attribute's.
type Scope string

// The scopes. LocalScope is that of a library inside a query.
const (
	LocalScope       Scope = "local"
	TransactionScope Scope = "transaction"
	SessionScope     Scope = "session"
	GlobalScope      Scope = "global"
)

// A LibraryEntity stands for the instances from which Type reaches something.
type LibraryEntity struct {
	At
	Name       Name
	Type       Path
	Attributes []*LibraryAttribute
	// Faults are the errors in a definition that a mapping table gave. They
	// are reported when it is used, so that one bad entry does not spoil the table.
	Faults diag.List
	// Load, unless it is nil, fills in the definitions of the attribute with a name or, given "", Type and Faults.
	// Until then, Attributes has only their names and parameters.
	Load func(attribute string)
}

// A LibraryAttribute stands for what Path reaches.
type LibraryAttribute struct {
	At
	Name Name
	// Value is set for a query-val, and clear for a query-fwd.
	Value bool
	// Label tells definitions of one name apart: a target, or a select path.
	Label []Name
	// Params name its arguments, for the comparisons and calls in Path.
	Params []Name
	// Private is set if it only serves the other definitions of its library.
	Private bool
	Path    Path
	// Faults are as those of a LibraryEntity.
	Faults diag.List
}

func (*Query) document()   {}
func (*Library) document() {}

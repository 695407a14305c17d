// Package dbschema holds what the writer of a store and the compiler of its queries must agree on.
// docs/databases.md describes the tables. Nothing here may change without a new Version.
package dbschema

import (
	"hash/fnv"
	"strings"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// Version is that of the format.
const Version = 1

// A Dialect is a kind of database.
type Dialect string

// The dialects.
const (
	SQLite     Dialect = "sqlite"
	PostgreSQL Dialect = "postgres"
)

// TypeBits is the width of the type in a node. A node is an instance's index and then its type,
// so that a test of type needs no join, and nodes sort as instance numbers do.
const TypeBits = 16

// Node returns an instance's.
func Node(m *model.Model, i model.Index) int64 { return int64(i)<<TypeBits | int64(m.TypeIndex(i)) }

// IndexOf returns a node's instance.
func IndexOf(node int64) model.Index { return model.Index(node >> TypeBits) }

// A Kind is the sort of a row of qtrans_value.
type Kind int64

// The kinds. Hollow stands for an empty aggregate or a nested unset member, and Gap for an unset member at the top.
// No row has the kind Constant: it only marks an attribute whose values the tables do not all hold.
const (
	Hollow Kind = iota
	Gap
	String
	Integer
	Real
	Boolean
	Logical
	Item
	Binary
	Constant
)

// Kinds gives the kind of each scalar.
var Kinds = map[model.Kind]Kind{
	model.String: String, model.Integer: Integer, model.Real: Real,
	model.Boolean: Boolean, model.Logical: Logical, model.Enum: Item, model.Binary: Binary,
}

// An Attribute is a row of qtrans_attribute.
type Attribute struct {
	ID int64
	// Kinds has bit k set if any of its values is of the kind k.
	Kinds int64
}

// Has reports whether any of the attribute's values is of a kind.
func (a Attribute) Has(kind Kind) bool { return a.Kinds&(1<<kind) != 0 }

// Codes are the numbers that stand for names in one model's rows.
type Codes struct {
	Model      int64
	Attributes map[string]Attribute
	// Tags gives, for each defined type, the chains of types that include it.
	Tags map[string][]int64
}

// NameOf returns an attribute's key in Codes.
func NameOf(a *schema.Attribute) string { return a.Original.Entity.Key + "." + a.Original.Name.Key() }

// ExactName is what qtrans_type calls a type itself, beside its entities.
func ExactName(c *schema.Combination) string { return "=" + c.Name }

// NullStandIn replaces U+0000, which PostgreSQL cannot hold. Unicode keeps it for such use.
const NullStandIn = '\U0010FFFE'

// Text returns a string as it is stored.
func Text(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", string(NullStandIn))
}

// Digest is what strings are indexed by, since an index cannot hold a long one.
func Digest(stored string) int64 {
	h := fnv.New32a()
	_, _ = h.Write([]byte(stored))
	return int64(int32(h.Sum32()))
}

// Passes is the function that SQLite is given for comparisons other than equality. Its
// arguments are the operator, the text, and the kind and the text of the value.
const Passes = "qtrans_passes"

package model

import (
	"encoding/binary"
	"math"

	"github.com/qtrans/qtrans/schema"
)

// Kind is the sort of a Value.
type Kind uint8

// The kinds of value.
const (
	Unset Kind = iota
	Integer
	Real
	String
	Binary
	Boolean
	Logical
	Enum
	Aggregate
	// Instance is a reference to an instance of the model.
	Instance
	// Missing is a reference to an instance that the model does not hold.
	Missing
	// Record is an entity value that an expression made, and no file holds.
	Record
	// Constant is the name of a schema's constant, which a file may give in
	// place of its value.
	Constant
)

// Truth is a three-valued logical, in the order that EXPRESS gives them.
type Truth uint8

// The truth values.
const (
	False Truth = iota
	Unknown
	True
)

// TruthOf converts a bool.
func TruthOf(b bool) Truth {
	if b {
		return True
	}
	return False
}

// Not returns the negation, which leaves Unknown as it is.
func (t Truth) Not() Truth { return True - t }

// String returns "false", "unknown" or "true".
func (t Truth) String() string { return [...]string{"false", "unknown", "true"}[t] }

// A Value is the value of an attribute or expression. The zero Value is unset.
// Values are never changed. Text may share memory with the model's source.
type Value struct {
	// The compiler keeps a struct in registers only up to four words, so the fields have two uses each.
	// A kind with a text has its owner in bits, and any other has it in text.
	form *form
	bits uint64
	text string
}

// IntegerValue returns an INTEGER.
func IntegerValue(n int64) Value { return Value{form: &untagged[Integer], bits: uint64(n)} }

// RealValue returns a REAL.
func RealValue(x float64) Value { return Value{form: &untagged[Real], bits: math.Float64bits(x)} }

// StringValue returns a STRING.
func StringValue(text string) Value { return Value{form: &untagged[String], text: text} }

// BinaryValue returns a BINARY, given as the characters 0 and 1.
func BinaryValue(bits string) Value { return Value{form: &untagged[Binary], text: bits} }

// BooleanValue returns a BOOLEAN.
func BooleanValue(b bool) Value { return Value{form: &untagged[Boolean], bits: uint64(TruthOf(b))} }

// LogicalValue returns a LOGICAL.
func LogicalValue(t Truth) Value { return Value{form: &untagged[Logical], bits: uint64(t)} }

// EnumValue returns an enumeration item, given in lower case.
func EnumValue(item string) Value { return Value{form: &untagged[Enum], text: item} }

// InstanceValue returns a reference to an instance.
func InstanceValue(i Index) Value { return Value{form: &untagged[Instance], bits: uint64(i)} }

// MissingValue returns a reference to an instance number that the model lacks.
func MissingValue(number uint64) Value { return Value{form: &untagged[Missing], bits: number} }

// ConstantValue returns a reference to a constant, given by its key.
func ConstantValue(key string) Value { return Value{form: &untagged[Constant], text: key} }

// AggregateValue returns an aggregate, which takes over members.
func AggregateValue(shape Shape, members []Value) Value {
	return Value{form: &form{kind: Aggregate, members: members, structure: structureOf(shape)}}
}

// ListValue returns a LIST with no declared bounds, which takes over members.
func ListValue(members []Value) Value { return AggregateValue(ShapeOf(schema.List), members) }

// RecordValue returns an entity value. Its fields follow the combination's
// stored attributes.
func RecordValue(combination *schema.Combination, fields []Value) Value {
	return Value{form: &form{kind: Record, members: fields, structure: &structure{combination: combination}}}
}

// WithMembers returns an aggregate of the same shape and defined type, which takes over members.
func (v Value) WithMembers(members []Value) Value {
	return Value{form: &form{kind: Aggregate, tag: v.form.tag, members: members, structure: v.form.structure}}
}

// WithRoom is WithMembers for so many unset members, which the caller fills in before the value is used.
// A short aggregate is one allocation.
func (v Value) WithRoom(count int) Value {
	f := newForm(count)
	f.kind, f.tag, f.structure = Aggregate, v.form.tag, v.form.structure
	return Value{form: f}
}

// Kind returns the sort of the value.
func (v Value) Kind() Kind {
	if v.form == nil {
		return Unset
	}
	return v.form.kind
}

func (v Value) isOneOf(kinds uint) bool { return kinds>>(v.Kind()&15)&1 != 0 }

func (v Value) hasText() bool { return v.isOneOf(1<<String | 1<<Binary | 1<<Enum | 1<<Constant) }

// payload is bits without any owner.
func (v Value) payload() uint64 {
	if v.hasText() {
		return 0
	}
	return v.bits
}

// IsNumber reports whether the value is an INTEGER or a REAL.
func (v Value) IsNumber() bool { return v.isOneOf(1<<Integer | 1<<Real) }

// IsTruth reports whether the value is a BOOLEAN or a LOGICAL.
func (v Value) IsTruth() bool { return v.isOneOf(1<<Boolean | 1<<Logical) }

// IsEntity reports whether the value is an instance or a record.
func (v Value) IsEntity() bool { return v.isOneOf(1<<Instance | 1<<Record) }

// Int returns an INTEGER's value.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns a number's value.
func (v Value) Float() float64 {
	if v.Kind() == Integer {
		return float64(v.Int())
	}
	return math.Float64frombits(v.bits)
}

// Truth returns a BOOLEAN's or LOGICAL's value, and Unknown for any other.
func (v Value) Truth() Truth {
	if !v.IsTruth() {
		return Unknown
	}
	return Truth(v.bits)
}

// Text returns a STRING's characters, a BINARY's bits, or an item's or constant's name.
func (v Value) Text() string {
	if !v.hasText() {
		return ""
	}
	return v.text
}

// Index returns the instance that a reference points to.
func (v Value) Index() Index { return Index(v.bits) }

// MissingNumber returns the instance number that a Missing value names.
func (v Value) MissingNumber() uint64 { return v.bits }

// Members returns an aggregate's members or a record's fields.
func (v Value) Members() []Value {
	if v.form == nil {
		return nil
	}
	return v.form.members
}

// Shape returns an aggregate's shape.
func (v Value) Shape() Shape { return v.form.structure.shape }

// Combination returns a record's type.
func (v Value) Combination() *schema.Combination { return v.form.structure.combination }

// SameRecord reports whether two records are one and the same, not just equal.
func (v Value) SameRecord(other Value) bool {
	return v.form == other.form || v.Kind() == Record && other.Kind() == Record && v.form.structure == other.form.structure
}

// Tag returns the defined type that the value has, or nil.
func (v Value) Tag() *schema.DefinedType {
	if v.form == nil {
		return nil
	}
	return v.form.tag
}

// Tagged returns the value with its defined type set.
func (v Value) Tagged(tag *schema.DefinedType) Value {
	if v.Tag() != tag {
		v.form = v.form.tagged(tag)
	}
	return v
}

// Owner returns the instance that the value was read from, which may say what its unit is.
func (v Value) Owner() (i Index, ok bool) {
	switch {
	case v.hasText():
		return Index(v.bits) - 1, v.bits != 0
	case v.text == "":
		return math.MaxUint32, false
	}
	return binary.LittleEndian.Uint32([]byte(v.text)), true
}

// Owned returns the value with its owner set.
func (v Value) Owned(owner Index) Value {
	if v.hasText() {
		v.bits = uint64(owner) + 1
	} else {
		v.text = string(binary.LittleEndian.AppendUint32(make([]byte, 0, 4), owner))
	}
	return v
}

// Like gives a number the defined type and the owner of another of its kind, which is cheaper than Tagged and Owned.
// It reports false if the other is no such number.
func (v Value) Like(other Value) (Value, bool) {
	other.bits = v.bits
	return other, v.IsNumber() && v.Kind() == other.Kind()
}

// Leaves calls visit for the value or, if it is an aggregate, for each member
// at any depth. Unset members are skipped.
func (v Value) Leaves(visit func(Value)) {
	switch v.Kind() {
	case Unset:
	case Aggregate:
		for _, member := range v.form.members {
			member.Leaves(visit)
		}
	default:
		visit(v)
	}
}

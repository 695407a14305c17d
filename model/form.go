package model

import (
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/schema"
)

// A form is all of a value but its number or text. Scalars of one kind and defined type share theirs, so they compare with ==.
type form struct {
	kind Kind
	tag  *schema.DefinedType
	// Only an aggregate or a record has these. A record's structure is its own, and so is its identity.
	members   []Value
	structure *structure
}

type structure struct {
	shape       Shape
	combination *schema.Combination
}

type scalarForms [Constant + 1]form

func formsOf(tag *schema.DefinedType) (forms scalarForms) {
	for kind := range forms {
		forms[kind] = form{kind: Kind(kind), tag: tag}
	}
	return forms
}

var untagged = formsOf(nil)

// tagged accepts nil, the form of an unset value.
func (f *form) tagged(tag *schema.DefinedType) *form {
	kind := Value{form: f}.Kind()
	switch {
	case kind == Aggregate || kind == Record:
		return &form{kind, tag, f.members, f.structure}
	case tag == nil && kind == Unset:
		return nil
	case tag == nil:
		return &untagged[kind]
	}
	return &support.Attached(&tag.Attachment, func() *scalarForms { return new(formsOf(tag)) })[kind]
}

var unbounded = [...]structure{
	{shape: ShapeOf(schema.Set)}, {shape: ShapeOf(schema.Bag)}, {shape: ShapeOf(schema.List)}, {shape: ShapeOf(schema.AnyAggregate)},
}

func structureOf(shape Shape) *structure {
	for i := range unbounded {
		if unbounded[i].shape == shape {
			return &unbounded[i]
		}
	}
	return &structure{shape: shape}
}

func newForm(members int) *form {
	switch members {
	case 1:
		return formWith(func(room *[1]Value) []Value { return room[:] })
	case 2:
		return formWith(func(room *[2]Value) []Value { return room[:] })
	case 3:
		return formWith(func(room *[3]Value) []Value { return room[:] })
	}
	return &form{members: make([]Value, members)}
}

func formWith[Room [1]Value | [2]Value | [3]Value](slice func(*Room) []Value) *form {
	both := &struct {
		form
		room Room
	}{}
	both.members = slice(&both.room)
	return &both.form
}

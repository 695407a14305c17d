// Package eval reads attributes of every kind.
package eval

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Machine evaluates on one model. It is for one goroutine.
type Machine struct {
	model *model.Model
}

// NewMachine returns a machine for a model.
func NewMachine(_ context.Context, m *model.Model) *Machine { return &Machine{model: m} }

// Attribute returns the value that an instance has for an attribute.
func (m *Machine) Attribute(owner model.Value, a *schema.Attribute) (model.Value, error) {
	table, err := m.model.TypeOf(owner.Index()).Combination.Attributes()
	if err != nil {
		return model.Value{}, err
	}
	switch a = table.InForce(a); {
	case a == nil:
		return model.Value{}, nil
	case a.Kind == schema.Explicit:
		return m.model.Stored(owner.Index(), a)
	case a.Kind == schema.Derived:
		return model.Value{}, diag.Errorf(a.Name.Span, diag.Unsupported, "%s is derived, and derived attributes are not evaluated", a)
	}
	user, through, err := a.Inverted()
	if err != nil {
		return model.Value{}, err
	}
	users, err := m.model.Users(user, through)
	if err != nil {
		return model.Value{}, err
	}
	var members []model.Value
	for _, i := range slices.Compact(slices.Collect(users.Of(owner.Index()))) {
		members = append(members, model.InstanceValue(i))
	}
	return model.ListValue(members), nil
}

package assist

import (
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A value is what is known of the end of some names.
type value struct {
	static typeinfo.Static
	view   *ir.LibraryEntity
	// isNamed is set if the last name was the view's.
	isNamed bool
}

func (n *names) subject(v value) view.Subject {
	return view.Subject{Types: v.static.Flattened().Flattened().Entities(n.Schema), View: v.view, Named: v.isNamed}
}

// population returns an instance of the entity or the view with a name.
func (n *names) population(name string) (v value) {
	if v.view = n.Views.Entity(ir.Name{Text: name}); v.view != nil {
		v.static = instancesOf(n.Views.Types(v.view).Leaves())
	} else if e := n.Schema.Entity(name); e != nil {
		v.static = typeinfo.Instances(e)
	}
	return v
}

// follow returns the value of an attribute, which may be a view's.
func (n *names) follow(owner value, link view.Link) value {
	on := n.subject(owner)
	switch meaning := n.Views.Resolve(on, link.Name, link.Args != nil); {
	case meaning == nil:
		attributes, _ := on.Types.Attributes(link.Name)
		return value{static: typeinfo.Declared(attributes)}
	case meaning.Group != nil:
		return value{owner.static, meaning.Group, true}
	default:
		if bound := check.NewBinder(n.Environment).Attribute(on, meaning, link); bound.Faults.Err() == nil {
			return value{static: view.Static(n.Schema, bound.Path, bound.Types), view: bound.View}
		}
		return value{}
	}
}

func instancesOf(entities []*schema.Entity) (static typeinfo.Static) {
	for _, e := range entities {
		static = append(static, typeinfo.Instances(e)...)
	}
	return static
}

// addOfValue adds the attributes of a value, or of its members. One that is no instance has none.
func (n *names) addOfValue(c *choices, v value, withViews bool) {
	if v.static == nil || typeinfo.Summarize(v.static...).HoldsInstances() {
		n.addMembers(c, n.subject(v), withViews)
	}
}

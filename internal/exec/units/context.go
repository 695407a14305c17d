package units

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qtrans/qtrans/model"
)

// ownUnits are the attributes in which an IFC instance states the unit of its numbers, as pairs of an entity and an attribute.
var ownUnits = [][]string{
	{"ifcphysicalsimplequantity", "unit"}, {"ifcpropertysinglevalue", "unit"}, {"ifcpropertylistvalue", "unit"},
	{"ifcpropertyboundedvalue", "unit"}, {"ifcpropertyenumeration", "unit"},
	{"ifcpropertyenumeratedvalue", "enumerationreference", "ifcpropertyenumeration", "unit"},
	{"ifccoordinateoperation", "targetcrs", "ifcprojectedcrs", "mapunit"},
	{"ifccoordinateoperation", "targetcrs", "ifcgeographiccrs", "angleunit"},
}

// stated returns the unit that a number's owner gives it, or an unset value.
func (r *Reader) stated(owner, v model.Value) (unit model.Value, _ error) {
	switch {
	case owner.Kind() == model.Unset:
		return unit, nil
	case r.data.Is(owner, r.names.measure):
		if unit = r.data.Attribute(owner, r.names.measure, r.names.unit); !unit.IsEntity() {
			return unit, errors.New("its unit is missing from the file")
		}
		return unit, nil
	case r.names != &ifc:
		return unit, nil
	case r.data.Is(owner, "ifcpropertytablevalue"):
		return r.ofTable(owner, v)
	case r.data.Is(owner, "ifctablerow"):
		return unit, errors.New("the units of a table's columns are not read")
	case r.data.Is(owner, "ifctimeseriesvalue"), r.data.Is(owner, "ifcirregulartimeseriesvalue"):
		for _, series := range r.data.Users(owner) {
			unit = r.data.Attribute(series, "ifctimeseries", "unit")
		}
		return unit, nil
	case r.data.Is(owner, "ifccoordinateoperation") && r.kindOf(v.Tag()) == "":
		// Its scale and its axes have no unit.
		return unit, nil
	}
	for _, way := range ownUnits {
		unit = owner
		for pair := range slices.Chunk(way, 2) {
			unit = r.data.Attribute(unit, pair[0], pair[1])
		}
		if unit.Kind() != model.Unset {
			break
		}
	}
	return unit, nil
}

func (r *Reader) ofTable(table, v model.Value) (model.Value, error) {
	var found []model.Value
	for _, side := range []string{"defining", "defined"} {
		if slices.ContainsFunc(r.data.Attribute(table, "ifcpropertytablevalue", side+"values").Members(), func(member model.Value) bool {
			return member.Tag() == v.Tag() && model.Order(member, v) == 0
		}) {
			found = append(found, r.data.Attribute(table, "ifcpropertytablevalue", side+"unit"))
		}
	}
	if len(found) == 0 || model.Order(found[0], found[len(found)-1]) != 0 {
		return model.Value{}, errors.New("it stands on both sides of a table, whose units differ")
	}
	return found[0], nil
}

// byContext needs all the contexts that have a unit of the kind to agree.
func (r *Reader) byContext(owner model.Value, kind string) (unit Unit, _ error) {
	for _, context := range r.contextsOf(owner) {
		switch u, err := r.assignedBy(context, kind); {
		case err != nil:
			return u, err
		case u.Factor != 0 && unit.Factor != 0 && !u.Agrees(unit):
			return u, fmt.Errorf("it could be in %s or in %s", unit.Name, u.Name)
		case u.Factor != 0:
			unit = u
		}
	}
	if unit.Factor == 0 {
		return unit, fmt.Errorf("its %s has no unit of %s", map[bool]string{true: "project", false: "context"}[r.names == &ifc], kind)
	}
	return unit, nil
}

// contextsOf gives a number that is in no representation all the contexts of its model.
func (r *Reader) contextsOf(owner model.Value) []model.Value {
	if r.names != &ifc && r.isItem(owner) {
		if contexts := r.representing(owner); len(contexts) > 0 {
			return contexts
		}
	}
	for _, entity := range []string{"ifcproject", "ifccontext", "global_unit_assigned_context"} {
		if len(r.all) == 0 {
			r.all = r.data.Population(entity)
		}
	}
	return r.all
}

func (r *Reader) isItem(v model.Value) bool {
	return r.data.Is(v, "representation_item") || r.data.Is(v, "founded_item")
}

// representing walks up from an item to the representations that hold it.
func (r *Reader) representing(item model.Value) (contexts []model.Value) {
	add := func(found ...model.Value) {
		for _, context := range found {
			if context.IsEntity() && !slices.ContainsFunc(contexts, func(c model.Value) bool { return model.Order(c, context) == 0 }) {
				contexts = append(contexts, context)
			}
		}
	}
	seen := map[model.Index]bool{item.Index(): true}
	for pending := []model.Value{item}; len(pending) > 0; pending = pending[1:] {
		if known, isKnown := r.contexts[pending[0].Index()]; isKnown {
			add(known...)
			continue
		}
		for _, user := range r.data.Users(pending[0]) {
			add(r.data.Attribute(user, "representation", "context_of_items"))
			if !seen[user.Index()] && r.isItem(user) && !r.data.Is(user, "styled_item") {
				seen[user.Index()], pending = true, append(pending, user)
			}
		}
	}
	r.contexts[item.Index()] = contexts
	return contexts
}

type assignment struct {
	context model.Index
	kind    string
}

// assignedBy returns the zero Unit if the context has none of the kind.
func (r *Reader) assignedBy(context model.Value, kind string) (Unit, error) {
	key := assignment{context.Index(), kind}
	known, isKnown := r.assigned[key]
	if isKnown {
		return known.Unit, known.err
	}
	for _, unit := range r.listedBy(context) {
		if known.err == nil && r.isOfKind(unit, kind) {
			u, err := r.definedBy(unit)
			if err == nil && known.Factor != 0 && !u.Agrees(known.Unit) {
				err = fmt.Errorf("it could be in %s or in %s", known.Name, u.Name)
			}
			known = outcome{u, err}
		}
	}
	// A STEP context seldom lists more than lengths and angles, and its geometry is measured by those.
	if power := map[string]float64{"area": 2, "volume": 3}[kind]; power > 0 && known == (outcome{}) && r.names == &step {
		known.Unit, known.err = r.assignedBy(context, "length")
		known.Name, known.Factor = fmt.Sprint(known.Name, "^", power), math.Pow(known.Factor, power)
	}
	known.Kind = kind
	r.assigned[key] = known
	return known.Unit, known.err
}

func (r *Reader) listedBy(context model.Value) []model.Value {
	if r.names == &step {
		return r.data.Attribute(context, "global_unit_assigned_context", "units").Members()
	}
	owner := "ifccontext"
	if r.data.Is(context, "ifcproject") {
		owner = "ifcproject"
	}
	return r.data.Attribute(r.data.Attribute(context, owner, "unitsincontext"), "ifcunitassignment", "units").Members()
}

func (r *Reader) isOfKind(unit model.Value, kind string) bool {
	if r.names == &step {
		return r.data.Is(unit, kind+"_unit")
	}
	return r.data.Attribute(unit, "ifcnamedunit", "unittype").Text() == kind+"unit" ||
		r.data.Attribute(unit, "ifcderivedunit", "unittype").Text() == kind+"unit"
}

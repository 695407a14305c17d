package units

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/qtrans/qtrans/model"
)

// A vocabulary has the names under which a family of schemas defines units.
type vocabulary struct {
	measure, value, unit                     string
	si, conversion, factor, derived, element string
}

var (
	step = vocabulary{
		"measure_with_unit", "value_component", "unit_component",
		"si_unit", "conversion_based_unit", "conversion_factor", "derived_unit", "derived_unit_element",
	}
	ifc = vocabulary{
		"ifcmeasurewithunit", "valuecomponent", "unitcomponent",
		"ifcsiunit", "ifcconversionbasedunit", "conversionfactor", "ifcderivedunit", "ifcderivedunitelement",
	}
)

var prefixes = map[string]int{
	"": 0, "exa": 18, "peta": 15, "tera": 12, "giga": 9, "mega": 6, "kilo": 3, "hecto": 2, "deca": 1,
	"deci": -1, "centi": -2, "milli": -3, "micro": -6, "nano": -9, "pico": -12, "femto": -15, "atto": -18,
}

// definedBy reads the instance that defines a unit.
func (r *Reader) definedBy(unit model.Value) (Unit, error) {
	if unit.Kind() != model.Instance {
		return r.define(unit)
	}
	known, isKnown := r.defined[unit.Index()]
	if !isKnown {
		r.defined[unit.Index()] = outcome{err: fmt.Errorf("the unit %s is defined through itself", r.data.Describe(unit))}
		known.Unit, known.err = r.define(unit)
		r.defined[unit.Index()] = known
	}
	return known.Unit, known.err
}

func (r *Reader) define(unit model.Value) (u Unit, err error) {
	switch n := r.names; {
	case !unit.IsEntity():
		return u, errors.New("its unit is missing from the file")
	case r.data.Is(unit, n.si):
		u = r.siUnit(unit)
	case r.data.Is(unit, n.conversion):
		u, err = r.conversionBased(unit)
	case r.data.Is(unit, n.derived):
		u, err = r.derived(unit)
	case r.data.Is(unit, "ratio_unit") && !r.data.Is(unit, "context_dependent_unit"):
		u = Unit{Name: "a pure number", Factor: 1}
	}
	if err == nil && (u.Factor == 0 || math.IsInf(u.Factor, 0) || math.IsNaN(u.Factor)) {
		err = fmt.Errorf("the unit %s has no relation to SI", r.data.Describe(unit))
	}
	return u, err
}

func (r *Reader) siUnit(unit model.Value) Unit {
	prefix, name := r.data.Attribute(unit, r.names.si, "prefix").Text(), r.data.Attribute(unit, r.names.si, "name").Text()
	power, isPrefix := prefixes[prefix]
	if !isPrefix || name == "" {
		return Unit{}
	}
	u := Unit{Name: prefix + name}
	switch base, _, _ := strings.Cut(name, "_"); base {
	case "square":
		u.Name, power = "square "+prefix+"metre", 2*power
	case "cubic":
		u.Name, power = "cubic "+prefix+"metre", 3*power
	case "gram":
		power -= 3
	case "degree":
		u.Offset = 273.15
	}
	u.Factor = math.Pow10(power)
	return u
}

func (r *Reader) conversionBased(unit model.Value) (Unit, error) {
	n := r.names
	measure := r.data.Attribute(unit, n.conversion, n.factor)
	size := r.data.Attribute(measure, n.measure, n.value)
	if !size.IsNumber() {
		return Unit{}, nil
	}
	base, err := r.definedBy(r.data.Attribute(measure, n.measure, n.unit))
	factor, offset := size.Float(), 0.0
	if stated := r.data.Attribute(unit, "ifcconversionbasedunitwithoffset", "conversionoffset"); stated.IsNumber() {
		factor, offset = withOffset(factor, stated.Float())
	}
	name := strings.ToLower(r.data.Attribute(unit, n.conversion, "name").Text())
	return Unit{Name: strings.Clone(name), Factor: factor * base.Factor, Offset: offset*base.Factor + base.Offset}, err
}

// withOffset follows IFC 4.3, in which the offset is the unit's reading at the zero of its base.
// IFC4's example of Fahrenheit has the factor upside down, and exporters also differ in the offset's sign and scale.
func withOffset(factor, reading float64) (_, offset float64) {
	const ninths, absoluteZero = 5.0 / 9, -459.67
	isNear := func(a, b float64) bool { return math.Abs(math.Abs(a)/math.Abs(b)-1) < 1e-3 }
	if (isNear(factor, ninths) || isNear(factor, 1/ninths)) && (isNear(reading, absoluteZero) || isNear(reading, absoluteZero*ninths)) {
		factor, reading = ninths, absoluteZero
	}
	return factor, -reading * factor
}

// derived leaves offsets out: a degree Celsius in a product is a difference.
func (r *Reader) derived(unit model.Value) (Unit, error) {
	var u Unit
	var names []string
	for _, element := range r.data.Attribute(unit, r.names.derived, "elements").Members() {
		base, err := r.definedBy(r.data.Attribute(element, r.names.element, "unit"))
		exponent := r.data.Attribute(element, r.names.element, "exponent")
		if err != nil || !exponent.IsNumber() {
			return Unit{}, err
		}
		u.Factor = cmp.Or(u.Factor, 1) * math.Pow(base.Factor, exponent.Float())
		names = append(names, strings.TrimSuffix(fmt.Sprint(base.Name, "^", exponent.Float()), "^1"))
	}
	u.Name = strings.Join(names, " ")
	return u, nil
}

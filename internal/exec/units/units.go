// Package units takes a number that was read from an IFC or STEP model, and gives its unit and its value in SI units.
//
// A number knows its defined type, which says what it measures, and its owner. The unit is the one that the owner
// states, or else the project's in IFC, and in STEP that of the contexts in which the owner is represented.
package units

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Unit says how a number becomes SI: it is multiplied by Factor, and Offset is added.
type Unit struct {
	// Name is for messages. Kind is what is measured, such as "length", or "" if that is not known.
	Name, Kind     string
	Factor, Offset float64
}

// Agrees reports whether numbers in the two units can be added or compared.
func (u Unit) Agrees(other Unit) bool {
	isNear := func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(math.Abs(a), math.Abs(b)) }
	return isNear(u.Factor, other.Factor) && isNear(u.Offset, other.Offset) && (u.Kind == other.Kind || u.Kind == "" || other.Kind == "")
}

// Combined stands for the unit of a number that is worked out from others. It agrees with that of the same operands' units.
func Combined(operands []Unit) Unit {
	u := operands[0]
	for _, other := range operands[1:] {
		u = Unit{u.Name + " with " + other.Name, u.Kind + " " + other.Kind, u.Factor * other.Factor, u.Offset + other.Offset}
	}
	return u
}

// Rounded keeps the 15 digits that any real is sure of, so that 0.02 inches is 0.000508 and not 0.0005080000000000001.
func Rounded(x float64) float64 {
	var buffer [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], x, 'e', 14, 64)), 64)
	if err != nil {
		return x
	}
	return rounded
}

// Data is a model, as the evaluator reads it. All names are keys. One that the schema lacks is no error.
type Data interface {
	Is(v model.Value, entity string) bool
	// Attribute is unset unless the owner is of the entity.
	Attribute(owner model.Value, entity, name string) model.Value
	Population(entity string) []model.Value
	Users(v model.Value) []model.Value
	// Describe names an instance in a message.
	Describe(v model.Value) string
}

// A Reader finds the units of one model. It is for one goroutine at a time.
type Reader struct {
	data  Data
	names *vocabulary
	// defined are by the instance that defines each, and assigned by the context or project that assigns them.
	defined  map[model.Index]outcome
	assigned map[assignment]outcome
	kinds    map[*schema.DefinedType]string
	// contexts are those in which an item is represented, and all are the model's own.
	contexts map[model.Index][]model.Value
	all      []model.Value
}

type outcome struct {
	Unit
	err error
}

// NewReader returns a reader for a model of a schema.
func NewReader(s *schema.Schema, data Data) *Reader {
	r := &Reader{
		data: data, names: &step, defined: map[model.Index]outcome{}, assigned: map[assignment]outcome{},
		kinds: map[*schema.DefinedType]string{}, contexts: map[model.Index][]model.Value{},
	}
	if s.Entity("ifcunitassignment") != nil {
		r.names = &ifc
	}
	return r
}

// converted stands for the owner of a number that is in SI units already.
const converted = math.MaxUint32 - 1

// SI takes a number, an instance that is a unit or a measure with one, or an angle in degrees, minutes and seconds.
// Its error says why the unit is not known.
func (r *Reader) SI(v model.Value) (model.Value, error) {
	if IsCompoundAngle(v) {
		degrees := 0.0
		for i, part := range v.Members()[:min(len(v.Members()), 4)] {
			degrees += part.Float() / []float64{1, 60, 3600, 3600e6}[i]
		}
		return model.RealValue(Rounded(degrees * math.Pi / 180)).Tagged(v.Tag()).Owned(converted), nil
	}
	if v.IsEntity() {
		return r.ofMeasure(v)
	}
	if !v.IsNumber() {
		return model.Value{}, errors.New("it is no number")
	}
	u, err := r.Of(v)
	if err != nil {
		return model.Value{}, err
	}
	return u.apply(v)
}

// IsCompoundAngle reports whether a value is a list that stands for one angle.
func IsCompoundAngle(v model.Value) bool {
	return v.Kind() == model.Aggregate && v.Tag() != nil && v.Tag().Key == "ifccompoundplaneanglemeasure"
}

func (r *Reader) ofMeasure(measure model.Value) (model.Value, error) {
	n := r.names
	v, unit := r.data.Attribute(measure, n.measure, n.value), r.data.Attribute(measure, n.measure, n.unit)
	if r.data.Is(measure, n.si) || r.data.Is(measure, n.conversion) || r.data.Is(measure, n.derived) {
		v, unit = model.RealValue(1), measure
	}
	if !v.IsNumber() {
		return model.Value{}, errors.New("it is no number, and no measure with a unit")
	}
	u, err := r.definedBy(unit)
	if err != nil {
		return model.Value{}, err
	}
	return u.apply(v)
}

func (u Unit) apply(v model.Value) (model.Value, error) {
	x := v.Float()
	if u.Factor != 1 || u.Offset != 0 {
		x = Rounded(x*u.Factor + u.Offset)
	}
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return model.Value{}, errors.New("it is too large in SI units")
	}
	return model.RealValue(x).Tagged(v.Tag()).Owned(converted), nil
}

// Of returns the unit of a number.
func (r *Reader) Of(v model.Value) (Unit, error) {
	kind := r.kindOf(v.Tag())
	at, isOwned := v.Owner()
	var owner model.Value
	switch {
	case at == converted:
		return Unit{Name: strings.TrimSpace("SI " + kind), Kind: kind, Factor: 1}, nil
	case isOwned:
		owner = model.InstanceValue(at)
	}
	own, err := r.stated(owner, v)
	switch {
	case err != nil:
		return Unit{}, err
	case own.Kind() != model.Unset:
		u, err := r.definedBy(own)
		u.Kind = kind
		return u, err
	case v.Tag() == nil && isOwned:
		return Unit{}, errors.New("its type is no measure")
	case v.Tag() == nil:
		return Unit{}, errors.New("it is no measure; convert each operand, as in SI(a) * SI(b)")
	case kind == "":
		return Unit{}, fmt.Errorf("%s is no measure, and the value has no unit of its own", v.Tag().Name)
	case kind == pure:
		return Unit{Name: "a pure number", Kind: kind, Factor: 1}, nil
	}
	return r.byContext(owner, kind)
}

// pure is the kind of counts and ratios.
const pure = "number"

// IsMeasure reports whether the values of a loaded type have a unit that can be turned into SI. Counts, ratios and money have none.
func IsMeasure(t *schema.DefinedType) bool { return hasUnit(kindOf(t)) }

// Measures is IsMeasure for a value.
func (r *Reader) Measures(v model.Value) bool {
	return (v.IsNumber() || IsCompoundAngle(v)) && hasUnit(r.kindOf(v.Tag()))
}

func hasUnit(kind string) bool {
	return !slices.Contains([]string{"", pure, "monetary", "descriptive"}, kind)
}

func (r *Reader) kindOf(tag *schema.DefinedType) string {
	kind, isKnown := r.kinds[tag]
	if !isKnown {
		kind = kindOf(tag)
		r.kinds[tag] = kind
	}
	return kind
}

// kindOf goes by the deepest defined type that is named as a measure: a positive length is a length.
func kindOf(tag *schema.DefinedType) (kind string) {
	for t := tag; t != nil && t.Underlying() != nil; t = t.Underlying().Defined {
		if name, isMeasure := strings.CutSuffix(strings.TrimPrefix(t.Key, "ifc"), "measure"); isMeasure {
			kind = strings.TrimSuffix(name, "_")
		}
	}
	if other, isOdd := oddKinds[kind]; isOdd {
		return other
	}
	return kind
}

// oddKinds are the measures whose units are not named after them.
var oddKinds = map[string]string{
	"count": pure, "ratio": pure, "numeric": pure, "ph": pure, "context_dependent": "", "contextdependent": "",
	"thermalconductivity": "thermalconductance", "sectionalareaintegral": "sectionareaintegral", "compoundplaneangle": "planeangle",
}

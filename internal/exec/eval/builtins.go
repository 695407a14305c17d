package eval

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/diag"
	numerals "github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A builtin is a function that EXPRESS provides.
type builtin struct {
	// params are the classes of its arguments.
	params []typeinfo.Class
	result typeinfo.Static
	// run is given arguments of the right classes. An unset argument makes the
	// result unset, or UNKNOWN, without it, unless the parameter takes anything.
	run func(m *Machine, a, b model.Value, at diag.Span) model.Value
}

var builtins map[string]builtin

// init breaks the cycle by which a built-in function, through derived
// attributes, reaches the compiler and so this table.
func init() {
	const anything, numbers, texts, aggregates = typeinfo.Anything, typeinfo.Numbers, typeinfo.Strings, typeinfo.Aggregates
	integer, number, text := typeinfo.Simple(schema.Integer), typeinfo.Simple(schema.Number), typeinfo.Simple(schema.String)
	users := typeinfo.Instances(nil).Collected(schema.Bag)
	of := func(classes ...typeinfo.Class) []typeinfo.Class { return classes }
	counting := func(class typeinfo.Class, count func(model.Value) int64) builtin {
		return builtin{of(class), integer, func(_ *Machine, v, _ model.Value, _ diag.Span) model.Value { return model.IntegerValue(count(v)) }}
	}
	builtins = map[string]builtin{
		"abs":          {of(numbers), number, absolute},
		"atan":         {of(numbers, numbers), number, arcTangent},
		"odd":          {of(numbers), logical, odd},
		"blength":      counting(typeinfo.Binaries, func(v model.Value) int64 { return int64(len(v.Text())) }),
		"length":       counting(texts, func(v model.Value) int64 { return int64(utf8.RuneCountInString(v.Text())) }),
		"sizeof":       counting(aggregates, func(v model.Value) int64 { return int64(len(v.Members())) }),
		"loindex":      counting(aggregates, func(v model.Value) int64 { return v.Shape().First }),
		"hiindex":      counting(aggregates, highIndex),
		"lobound":      counting(aggregates, lowBound),
		"hibound":      {of(aggregates), integer, highBound},
		"exists":       {of(anything), logical, exists},
		"nvl":          {of(anything, anything), nil, substitute},
		"format":       {of(numbers, texts), text, format},
		"value":        {of(texts), number, numberIn},
		"value_in":     {of(aggregates, anything), logical, valueIn},
		"value_unique": {of(aggregates), logical, valueUnique},
		"typeof":       {of(anything), text.Collected(schema.Set), (*Machine).typeOf},
		"rolesof":      {of(anything), text.Collected(schema.Set), (*Machine).rolesOf},
		"usedin":       {of(anything, texts), users, (*Machine).usedIn},
		"userof":       {of(anything), users, (*Machine).userOf},

		"instance_id":   {of(typeinfo.Entities), integer, instanceID},
		"instance_type": {of(typeinfo.Entities), text, instanceType},
		"model_name":    {of(typeinfo.Entities), text, modelName},
		"model_path":    {of(typeinfo.Entities), text, modelPath},
		"item_name":     {of(anything), text, itemName},
		"join_text":     {of(aggregates, texts), text, joinText},
		"list_of":       {},
		"sum_of":        {},
		"si":            {params: of(numbers | aggregates | typeinfo.Entities)},
		"assume_si":     {params: of(anything)},
	}
	for name, function := range map[string]func(float64) float64{
		"acos": math.Acos, "asin": math.Asin, "cos": math.Cos, "exp": math.Exp, "log": math.Log,
		"log2": math.Log2, "log10": commonLogarithm, "sin": math.Sin, "sqrt": math.Sqrt, "tan": math.Tan,
	} {
		builtins[name] = builtin{of(numbers), number, func(_ *Machine, v, _ model.Value, at diag.Span) model.Value {
			return finite(function(v.Float()), at)
		}}
	}
}

func (c *compiler) builtin(e *ir.Apply, b builtin) typed {
	if b.params == nil {
		return c.over(e)
	}
	if len(e.Args) != len(b.params) {
		return c.faulty(wrongArity(e.Span, strings.ToUpper(e.Name.Text), len(b.params), len(e.Args)))
	}
	args := []typed{1: constantOf(unset, schema.Generic)}
	for i, arg := range e.Args {
		if b.params[i] == typeinfo.Aggregates {
			args[i] = c.collection(arg, false)
		} else {
			args[i] = c.wanting(arg, b.params[i])
		}
	}
	if e.Name.Key() == "si" || e.Name.Key() == "assume_si" {
		return c.si(e, c.compiled(e.Args[0], args[0]))
	}
	if r := c.compiled(e.Args[0], args[0]).reach; r != nil && e.Name.Key() == "exists" {
		return truthOf(func(f *frame) model.Truth {
			ends, _ := c.ends(r, f)
			return model.TruthOf(len(ends) > 0)
		})
	}
	static, indeterminate := b.result, unset
	switch {
	case static.Class() == typeinfo.Logicals:
		indeterminate = model.LogicalValue(model.Unknown)
	case e.Name.Key() == "usedin":
		static = c.usersType(e.Args[1], static)
	case e.Name.Key() == "nvl" && args[0].static != nil && args[1].static != nil:
		static = append(append(static, args[0].static...), args[1].static...)
	}
	first, second, m := args[0].code, args[1].code, c.Machine
	params, run := b.params, b.run
	isGiven := func(i int, v model.Value) bool {
		if params[i] != typeinfo.Anything && !isUnset(v) && classOf(v) != params[i] {
			mismatch(e.Args[i].Pos(), v, params[i].String())
		}
		return params[i] == typeinfo.Anything || !isUnset(v)
	}
	if len(params) == 1 {
		return typed{static: static, code: func(f *frame) model.Value {
			if v := first(f); isGiven(0, v) {
				return run(m, v, unset, e.Span)
			}
			return indeterminate
		}}
	}
	return typed{static: static, code: func(f *frame) model.Value {
		if v, w := first(f), second(f); isGiven(0, v) && isGiven(1, w) {
			return run(m, v, w, e.Span)
		}
		return indeterminate
	}}
}

func absolute(_ *Machine, v, _ model.Value, at diag.Span) model.Value {
	if v.Float() < 0 {
		return arithmetic("-", model.IntegerValue(0), v, at)
	}
	return v.Tagged(nil)
}

// arcTangent is the angle, within a quarter turn of 0, whose tangent is a / b.
func arcTangent(_ *Machine, a, b model.Value, at diag.Span) model.Value {
	if b.Float() == 0 {
		return finite(math.Atan(a.Float()*math.Inf(1)), at)
	}
	return finite(math.Atan(a.Float()/b.Float()), at)
}

// commonLogarithm is exact on powers of ten, which math.Log10 is not.
func commonLogarithm(x float64) float64 {
	y := math.Log10(x)
	if whole := math.Round(y); math.Abs(whole) < 300 && math.Pow10(int(whole)) == x {
		return whole
	}
	return y
}

func odd(_ *Machine, v, _ model.Value, at diag.Span) model.Value {
	return model.BooleanValue(wholeNumber(v, at)%2 != 0)
}

func highIndex(v model.Value) int64 { return v.Shape().First + int64(len(v.Members())) - 1 }

func lowBound(v model.Value) int64 {
	if v.Shape().Kind == schema.Array {
		return v.Shape().First
	}
	return v.Shape().Low
}

func highBound(_ *Machine, v, _ model.Value, _ diag.Span) model.Value {
	switch shape := v.Shape(); {
	case shape.Kind == schema.Array:
		return model.IntegerValue(highIndex(v))
	case shape.High < 0:
		return unset
	default:
		return model.IntegerValue(shape.High)
	}
}

func exists(_ *Machine, v, _ model.Value, _ diag.Span) model.Value {
	return model.BooleanValue(!isUnset(v))
}

func substitute(_ *Machine, v, fallback model.Value, _ diag.Span) model.Value {
	if isUnset(v) {
		return fallback
	}
	return v
}

func numberIn(_ *Machine, v, _ model.Value, _ diag.Span) model.Value {
	return numerals.Number(strings.TrimSpace(v.Text()))
}

func valueIn(m *Machine, collection, v model.Value, at diag.Span) model.Value {
	if isUnset(v) {
		return model.LogicalValue(model.Unknown)
	}
	return model.LogicalValue(m.anyEqual(collection.Members(), v, at))
}

func (m *Machine) anyEqual(members []model.Value, v model.Value, at diag.Span) model.Truth {
	result := model.False
	for i := 0; i < len(members) && result != model.True; i++ {
		m.spend(1, at)
		result = max(result, m.equal(members[i], v, nil, at))
	}
	return result
}

func valueUnique(m *Machine, collection, _ model.Value, at diag.Span) model.Value {
	repeated, keys := model.False, map[memberKey]bool{}
	var compound []model.Value
	for _, v := range collection.Members() {
		switch key, ok := keyOf(v); {
		case isUnset(v):
			repeated = max(repeated, model.Unknown)
		case ok && !v.IsEntity():
			repeated, keys[key] = max(repeated, model.TruthOf(keys[key])), true
		case repeated != model.True:
			repeated, compound = max(repeated, m.anyEqual(compound, v, at)), append(compound, v)
		}
	}
	return model.LogicalValue(repeated.Not())
}

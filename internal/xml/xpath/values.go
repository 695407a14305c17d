package xpath

import (
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/model"
)

// An item is a number, or else a text with its type.
type item struct {
	number *big.Rat
	text   string
	typ    *datatype.Type
	isNode bool
}

type sequence []item

func count(n int) sequence { return sequence{{number: big.NewRat(int64(n), 1)}} }

func boolean(b bool) sequence {
	return sequence{{text: model.BooleanValue(b).ScalarText(), typ: datatype.BuiltIn("boolean")}}
}

func (e *evaluator) truth(s sequence) bool {
	switch {
	case len(s) == 0 || s[0].isNode:
		return len(s) > 0
	case len(s) > 1:
		e.fail("several values are no condition")
	case s[0].number != nil:
		return s[0].number.Sign() != 0
	case s[0].typ.Kind() == datatype.Boolean:
		return s[0].text == "true"
	}
	return s[0].text != ""
}

// atoms puts their values in place of nodes.
func (e *evaluator) atoms(s sequence) (atoms sequence) {
	for _, i := range s {
		if !i.isNode {
			atoms = append(atoms, i)
			continue
		} else if i.typ == nil {
			return e.fail("an element with children has no value")
		}
		value, err := i.typ.Value(i.text)
		if err != nil {
			return e.fail("%.40q %v", i.text, err)
		}
		typ := i.typ
		if typ.Item != nil {
			typ = typ.Item
		}
		value.Leaves(func(v model.Value) { atoms = append(atoms, atom(v, typ)) })
	}
	return atoms
}

func atom(v model.Value, typ *datatype.Type) item {
	switch {
	case v.IsNumber():
		x, _ := new(big.Rat).SetString(v.ScalarText())
		return item{number: x}
	case v.IsTruth():
		return boolean(v.Truth() == model.True)[0]
	}
	return item{text: v.Text(), typ: typ}
}

// areSingle is false if either is empty, and an error if either has several.
func (e *evaluator) areSingle(a, b sequence) bool {
	if len(a) > 1 || len(b) > 1 {
		e.fail("several values stand where one is needed")
	}
	return len(a) == 1 && len(b) == 1
}

func (e *evaluator) order(a, b item) int {
	if a.number != nil && b.number != nil {
		return a.number.Cmp(b.number)
	}
	if a.number == nil && b.number == nil {
		if order, isKnown := a.typ.Order(a.text, b.typ, b.text); isKnown {
			return order
		}
	}
	e.fail("two values cannot be compared")
	return 0
}

func (e *evaluator) calculate(operator string, left, right sequence) sequence {
	if left, right = e.atoms(left), e.atoms(right); !e.areSingle(left, right) {
		return nil
	}
	a, b, x := left[0].number, right[0].number, new(big.Rat)
	switch {
	case a == nil || b == nil:
		return e.fail("%s is supported only for numbers", operator)
	case operator == "+":
		x.Add(a, b)
	case operator == "-":
		x.Sub(a, b)
	case operator == "*":
		x.Mul(a, b)
	case b.Sign() == 0:
		return e.fail("it divides by zero")
	default:
		if x.Quo(a, b); operator != "div" {
			x.SetInt(new(big.Int).Quo(x.Num(), x.Denom()))
		}
		if operator == "mod" {
			x.Sub(a, x.Mul(x, b))
		}
	}
	return sequence{{number: x}}
}

var textTests = map[string]func(text, part string) bool{
	"starts-with": strings.HasPrefix, "ends-with": strings.HasSuffix, "contains": strings.Contains,
}

func (e *evaluator) call(name string, args []sequence) sequence {
	switch test := textTests[name]; {
	case len(args) == 0 && (name == "true" || name == "false"):
		return boolean(name == "true")
	case len(args) == 2 && test != nil:
		return boolean(test(e.text(args[0]), e.text(args[1])))
	case len(args) != 1:
	case name == "not", name == "boolean":
		return boolean(e.truth(args[0]) == (name == "boolean"))
	case name == "exists", name == "empty":
		return boolean(len(args[0]) > 0 == (name == "exists"))
	case name == "count":
		return count(len(args[0]))
	case name == "string-length":
		return count(utf8.RuneCountInString(e.text(args[0])))
	case name == "sum":
		total := count(0)
		for _, term := range e.atoms(args[0]) {
			total = e.calculate("+", total, sequence{term})
		}
		return total
	}
	return e.fail("%s() with %d arguments is not supported", name, len(args))
}

func (e *evaluator) text(s sequence) string {
	if s = e.atoms(s); !e.areSingle(s, s) {
		return ""
	} else if s[0].number != nil {
		e.fail("a number stands where a string is needed")
	}
	return s[0].text
}

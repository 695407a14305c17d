package lower

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A constant is a literal as the text of a comparison.
type constant struct {
	class typeinfo.Class
	text  string
	at    ir.At
}

func (k constant) comparison(op ir.CompareOp) *ir.Comparison {
	return &ir.Comparison{At: k.at, Op: op, Text: k.text}
}

var sorts = map[typeinfo.Class]ir.Sort{
	typeinfo.Numbers: ir.NumberSort, typeinfo.Strings: ir.StringSort, typeinfo.Logicals: ir.LogicalSort,
	typeinfo.Items: ir.ItemSort, typeinfo.Binaries: ir.BinarySort,
}

// typed is comparison, for values that may be of any sort.
func (k constant) typed(op ir.CompareOp) *ir.Comparison {
	return &ir.Comparison{At: k.at, Op: op, Text: k.text, As: sorts[k.class]}
}

// equality returns the test that a value equals the constant or, if wantSame is clear, differs from it.
func (k constant) equality(wantSame bool) *ir.Comparison {
	if wantSame {
		return k.comparison(ir.Eq)
	}
	return k.comparison(ir.Neq)
}

// constant reads a literal that is compared with a value of some type.
func (l lowerer) constant(expr ir.Expr, beside typeinfo.Static) (constant, bool) {
	if text, ok := typeinfo.ConstantString(expr); ok {
		return constant{typeinfo.Strings, text, at(expr)}, xmldoc.CanCarry(text)
	}
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Literal:
		class := map[ir.LiteralKind]typeinfo.Class{
			ir.IntegerLiteral: typeinfo.Numbers, ir.RealLiteral: typeinfo.Numbers,
			ir.LogicalLiteral: typeinfo.Logicals, ir.BinaryLiteral: typeinfo.Binaries,
		}[e.Kind]
		return constant{class, strings.ToLower(e.Text), e.At}, class != 0
	case *ir.Unary:
		k, ok := l.constant(e.Operand, beside)
		k.text = string(e.Op) + k.text
		return k, ok && k.class == typeinfo.Numbers && literal.Number(k.text).IsNumber()
	case *ir.Ident:
		return constant{typeinfo.Items, e.Name.Key(), e.At}, !l.isVariable(e.Name) && len(beside.Items(e.Name.Key())) > 0
	case *ir.Dot:
		if of, ok := e.Of.(*ir.Ident); ok && !l.isVariable(of.Name) {
			_, isType := l.schema.Root.Lookup(of.Name.Text).(*schema.DefinedType)
			return constant{typeinfo.Items, e.Name.Key(), e.At}, isType && len(beside.Items(e.Name.Key())) > 0
		}
	}
	return constant{}, false
}

// equals lowers value = constant. XML reads a literal by each value's type, so
// in a select, '1' would also equal the number 1. Such choices are kept out.
func (l lowerer) equals(c chain, k constant, wantSame bool) (ir.Path, bool) {
	if c.attributes == nil || !c.isShallow() {
		return nil, false
	}
	if c.static.Class() == k.class {
		return reaching(c, c.path, c.values(k.equality(wantSame))), true
	}
	fits := func(choice *schema.Type) bool { return typeinfo.ClassOf(choice) == k.class }
	misleads := func(choice *schema.Type) bool {
		summary := typeinfo.Summarize(choice)
		return !fits(choice) && slices.ContainsFunc(summary.Scalars, func(t *schema.Type) bool {
			_, matches := literal.Read(k.text, summary).Spelling(t)
			return matches
		})
	}
	same, ok := c.tagged(k.comparison(ir.Eq), fits)
	if c.count(misleads) == 0 {
		same, ok = c.values(k.comparison(ir.Eq)), true
	} else if others, othersOK := c.tagged(nil, misleads); othersOK && (!ok || c.count(misleads) < c.count(fits)) {
		same, ok = slices.Concat(c.values(k.comparison(ir.Eq)), not(c, others)), true
	}
	return outcome(c, wantSame, reaching(c, c.path, same), c.isSet()), ok
}

func (c chain) count(counts func(*schema.Type) bool) int {
	return len(slices.DeleteFunc(c.static.Choices(), func(choice *schema.Type) bool { return !counts(choice) }))
}

// tagged returns the filter, at the end of the path, for values that are of a
// wanted choice and pass a test. It fails if a select would also find that
// type inside an aggregate, or would pass over an aggregate of references.
func (c chain) tagged(test ir.Condition, wanted func(*schema.Type) bool) (ir.Path, bool) {
	ok := true
	branches := c.each(func(typeinfo.Summary) bool { return true }, func(a ir.Attribute, attribute *schema.Attribute) ir.Path {
		own := typeinfo.Static{attribute.Type}
		if c.members.Narrows() {
			own = own.Members()
		}
		var vals []ir.Path
		inside := typeinfo.Summarize(own.Members()...).Tags
		for _, choice := range own.Choices() {
			if !wanted(choice) || choice.Base().Entity != nil {
				continue
			}
			val := &ir.Val{At: at(c), Attribute: a, Test: test}
			if choice != own[0] {
				val.Select = []ir.Name{typeinfo.NameOf(choice.Defined, c.Pos())}
			}
			ok = ok && !slices.Contains(inside, choice.Defined) && !typeinfo.Summarize(choice).HoldsInstances()
			vals = append(vals, ir.Path{val})
		}
		return anyOf(c, vals...)
	})
	return anyOf(c, branches...), ok
}

// condition lowers a test of the variable when it is a member of an aggregate
// of values. Members are never unset, so FALSE is just the opposite of TRUE.
func (l lowerer) condition(expr ir.Expr, want bool) (ir.Condition, bool) {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Unary:
		return l.condition(e.Operand, !want)
	case *ir.Binary:
		if list, ok := e.Right.(*ir.Aggregate); ok && e.Op == "IN" {
			if test, ok := asComparisons(e.Left, list); ok {
				return l.condition(test, want)
			}
		}
		if e.Op == "AND" || e.Op == "OR" {
			left, leftOK := l.condition(e.Left, want)
			right, rightOK := l.condition(e.Right, want)
			op := ir.Or
			if (e.Op == "AND") == want {
				op = ir.And
			}
			return &ir.Junction{At: e.At, Op: op, Terms: []ir.Condition{left, right}}, leftOK && rightOK
		}
		same, isEquality := map[ir.Operator]bool{"=": true, ":=:": true, "<>": false, ":<>:": false}[e.Op]
		for _, sides := range [][2]ir.Expr{{e.Left, e.Right}, {e.Right, e.Left}} {
			ident, isIdent := sides[0].(*ir.Ident)
			if k, ok := l.constant(sides[1], l.static); ok && isIdent && isEquality && ident.Name.Key() == l.variable {
				return k.equality(same == want), l.static.Class() == k.class
			}
		}
	}
	return nil, false
}

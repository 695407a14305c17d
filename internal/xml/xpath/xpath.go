// Package xpath evaluates the part of XPath 2.0 that assertions in XML Schemas mostly use:
// arithmetic and comparisons on $value, attributes and children. All else is an error, and never a pass.
//
// The libraries for Go are of XPath 1.0, which has neither typed values nor operators such as le.
package xpath

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/datatype"
)

// Value is the name of the node that is being tested.
const Value = "$value"

// A Node is an attribute, whose name starts with @, a child, or the Value. Its type is nil if it has children.
type Node struct {
	Name, Text string
	Type       *datatype.Type
}

var token = support.LazyRegexp(`"[^"]*"|'[^']*'|\d+\.?\d*|\.\d+|[$@]?[\pL_][\pL\pN_.-]*(:[\pL_][\pL\pN_.-]*)?|[!<>]=|\S`)

// Holds returns false with any error.
func Holds(test string, nodes []Node) (bool, error) {
	const mostTokens = 2000
	e := &evaluator{tokens: token().FindAllString(test, mostTokens+1), nodes: nodes}
	if len(e.tokens) > mostTokens {
		return false, errors.New("it is too long")
	}
	outcome := e.truth(e.expression())
	e.expect("")
	return outcome && e.err == nil, e.err
}

// An evaluator computes as it parses. After an error it has no tokens left.
type evaluator struct {
	tokens []string
	nodes  []Node
	err    error
}

func (e *evaluator) fail(format string, args ...any) sequence {
	if e.err == nil {
		e.err = fmt.Errorf(format, args...)
	}
	e.tokens = nil
	return nil
}

func (e *evaluator) peek() string {
	if len(e.tokens) == 0 {
		return ""
	}
	return e.tokens[0]
}

// accept returns the next token if it is one of these, and else "".
func (e *evaluator) accept(wanted ...string) string {
	next := e.peek()
	if next == "" || !slices.Contains(wanted, next) {
		return ""
	}
	e.tokens = e.tokens[1:]
	return next
}

func (e *evaluator) expect(wanted string) {
	if next := e.peek(); next != wanted {
		e.fail("%q is not supported here", next)
	}
	e.accept(wanted)
}

func (e *evaluator) expression() sequence {
	if len(e.tokens) > 1 && e.tokens[1] == "(" && e.accept("if") != "" {
		condition := e.truth(e.primary())
		e.expect("then")
		then := e.expression()
		e.expect("else")
		otherwise := e.expression()
		if condition {
			return then
		}
		return otherwise
	}
	return e.logical("or", func() sequence { return e.logical("and", e.comparison) })
}

func (e *evaluator) logical(operator string, operand func() sequence) sequence {
	left := operand()
	for e.accept(operator) != "" {
		a, b := e.truth(left), e.truth(operand())
		left = boolean(a && b || operator == "or" && (a || b))
	}
	return left
}

var comparisons = []string{"<", "=", ">", ">=", "!=", "<=", "lt", "eq", "gt", "ge", "ne", "le"}

func (e *evaluator) comparison() sequence {
	left := e.sum()
	at := slices.Index(comparisons, e.accept(comparisons...))
	if at < 0 {
		return left
	}
	left, right := e.atoms(left), e.atoms(e.sum())
	if isOfValues := at >= len(comparisons)/2; isOfValues && !e.areSingle(left, right) {
		return nil
	}
	// Each operator asks for one order, or for any other.
	wanted, isNegated := at%3-1, at%6 >= 3
	return boolean(slices.ContainsFunc(left, func(a item) bool {
		return slices.ContainsFunc(right, func(b item) bool { return e.order(a, b) == wanted != isNegated })
	}))
}

func (e *evaluator) sum() sequence {
	return e.arithmetic(func() sequence { return e.arithmetic(e.primary, "*", "div", "idiv", "mod") }, "+", "-")
}

func (e *evaluator) arithmetic(operand func() sequence, operators ...string) sequence {
	left := operand()
	for operator := e.accept(operators...); operator != ""; operator = e.accept(operators...) {
		left = e.calculate(operator, left, operand())
	}
	return left
}

func (e *evaluator) list() (items []sequence) {
	for e.expect("("); e.err == nil && e.accept(")") == ""; {
		if len(items) > 0 {
			e.expect(",")
		}
		items = append(items, e.expression())
	}
	return items
}

func (e *evaluator) primary() sequence {
	next := e.peek()
	if next == "(" {
		return slices.Concat(e.list()...)
	} else if e.accept(next) == "" {
		return e.fail("it ends too soon")
	}
	switch x, isNumber := new(big.Rat).SetString(next); {
	case next == "-":
		return e.calculate("-", count(0), e.primary())
	case isNumber:
		return sequence{{number: x}}
	case len(next) > 1 && (next[0] == '"' || next[0] == '\''):
		return sequence{{text: next[1 : len(next)-1], typ: datatype.BuiltIn("string")}}
	case next == Value:
		return e.atoms(e.named(next))
	case next[0] == '$' || datatype.BuiltIn("QName").Fault(strings.TrimPrefix(next, "@")) != nil:
		return e.fail("%q is not supported here", next)
	case e.peek() == "(":
		return e.call(strings.TrimPrefix(next, "fn:"), e.list())
	}
	return e.named(next)
}

// named goes by local names.
func (e *evaluator) named(name string) (found sequence) {
	if prefix, local, hasPrefix := strings.Cut(name, ":"); hasPrefix {
		name = prefix[:strings.Count(prefix, "@")] + local
	}
	for _, n := range e.nodes {
		if n.Name == name {
			found = append(found, item{text: n.Text, typ: n.Type, isNode: true})
		}
	}
	return found
}

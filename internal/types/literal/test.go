package literal

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Test says whether one value matches. A negated comparison passes where none does.
type Test func(model.Value) (bool, error)

// NewTest returns the test for a comparison's operator and text.
func NewTest(op ir.CompareOp, text string, against typeinfo.Summary) (Test, error) {
	l := Read(text, against)
	switch {
	case op.IsEquality():
		return func(v model.Value) (bool, error) { return l.Equals(v), nil }, nil
	case op == ir.Like:
		parts := LikeParts(text)
		return func(v model.Value) (bool, error) {
			return v.Kind() == model.String && matches([]rune(v.Text()), parts), nil
		}, nil
	case op.IsPattern():
		compiled, err := pattern.Compile(text)
		if err != nil {
			return nil, fmt.Errorf("bad regular expression: %w", err)
		}
		return func(v model.Value) (bool, error) { return compiled.Matches(v.ScalarText()) }, nil
	}
	return func(v model.Value) (bool, error) {
		order := strings.Compare(v.Text(), text)
		if v.IsNumber() && l.number.IsNumber() {
			order = model.CompareNumbers(v, l.number)
		} else if v.Kind() != model.String {
			return false, nil
		}
		return order < 0 && (op == ir.Lt || op == ir.Le) ||
			order > 0 && (op == ir.Gt || op == ir.Ge) || order == 0 && (op == ir.Le || op == ir.Ge), nil
	}, nil
}

// Param returns the value of a parameter.
func Param(name ir.Name, params map[string]string) (string, error) {
	text, given := params[name.Text]
	if !given {
		return "", diag.Errorf(name.Span, diag.UnsetParameter, "the parameter %q has no value", name.Text).
			WithHint("give it one with --param " + name.Text + "=VALUE")
	}
	return text, nil
}

// Text returns what a comparison compares with.
func Text(c *ir.Comparison, params map[string]string) (string, error) {
	if c.Param.Text == "" {
		return c.Text, nil
	}
	return Param(c.Param, params)
}

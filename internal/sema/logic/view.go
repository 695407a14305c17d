package logic

import (
	"strings"

	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// viewMove follows a view's attribute, from either end.
func (w *walk) viewMove(e edge, from int) ir.Path {
	path, hasInstances := view.Instances(e.atom.Path)
	switch {
	case e.depth > 0:
		refuse(e.atom.Span, "the members of one of a view's values")
	case !hasInstances && from == e.to, from == e.to && !w.isInstance(from) && e.atom.Path.Yields():
		refuse(e.atom.Span, "a join on a value")
	case !path.Distributes(), from == e.to && !typeinfo.IsStoredThroughout(w.Schema, path):
		refuse(e.atom.Span, "this view as part of a goal")
	case from == e.to:
		return path.Reversed()
	}
	return path
}

// viewValue returns the steps that test or give the values of a view's attribute.
func (w *walk) viewValue(e edge) ir.Path {
	if e.depth > 0 || !e.atom.Path.Distributes() {
		refuse(e.atom.Span, "this view as part of a goal")
	}
	all := &ir.Junction{At: e.atom.At, Op: ir.And}
	for _, a := range w.take(func(a *ir.Atom) bool { return a.Mentions(e.to) }) {
		all.Terms = append(all.Terms, w.viewCondition(a, e.to))
	}
	output := ir.KeptInstances
	if e.to == w.end {
		output = ir.Values
	}
	switch {
	case len(all.Terms) == 0 && e.to == w.end:
		return e.atom.Path
	case len(all.Terms) == 0:
		return view.AnyValue(w.Schema, e.atom.Path)
	}
	path, ok := view.Ask(w.Schema, e.atom.Path, all, output)
	if !ok {
		refuse(e.atom.Span, "this test of a value")
	}
	return path
}

func (w *walk) viewCondition(a *ir.Atom, variable int) ir.Condition {
	if _, constant, ok := againstConstant(a); ok && a.Kind == ir.Same {
		return sorted(constant, ir.Eq, ir.Or)
	} else if ok {
		return sorted(constant, ir.Neq, ir.And)
	}
	if w.isChoice(a, variable) {
		choice := &ir.Junction{At: a.At, Op: ir.Or}
		for _, constant := range a.Args[1].Members {
			choice.Terms = append(choice.Terms, sorted(constant, ir.Eq, ir.Or))
		}
		return choice
	}
	c := numeric(a)
	if c == nil {
		refuse(a.Span, "this test of a value")
	}
	if c.As = ir.NumberSort; c.Op != ir.Neq {
		return c
	}
	// Arithmetic holds only of numbers, where neq would pass all else.
	less, more := *c, *c
	less.Op, more.Op = ir.Lt, ir.Gt
	return &ir.Junction{At: a.At, Op: ir.Or, Terms: []ir.Condition{&less, &more}}
}

// sorted compares with a constant as each sort of value that it can equal.
func sorted(constant ir.Term, op ir.CompareOp, joined ir.SetOp) ir.Condition {
	text := constant.Text
	sorts := []ir.Sort{ir.StringSort}
	switch {
	case constant.Kind == ir.NumberTerm:
		sorts = []ir.Sort{ir.NumberSort}
	case constant.Kind != ir.WordTerm:
		refuse(constant.Span, "this constant, for a value of that type")
	case text == "true" || text == "false" || text == "unknown":
		sorts = append(sorts, ir.LogicalSort, ir.ItemSort)
	case text != "" && strings.Trim(text, "01") == "":
		sorts = append(sorts, ir.BinarySort)
	case text != "" && text == strings.ToLower(text) && !strings.ContainsFunc(text, ident.EndsName) && !literal.Number(text).IsNumber():
		sorts = append(sorts, ir.ItemSort)
	}
	all := &ir.Junction{At: constant.At, Op: joined}
	for _, sort := range sorts {
		all.Terms = append(all.Terms, &ir.Comparison{At: constant.At, Op: op, Text: text, As: sort})
	}
	return all
}

// Package explain takes a result before and after optimisation, and gives its steps as a tree in text,
// JSON, DOT or SVG. With a model it adds how many instances each step gave, so that a user can see why
// a query is slow or has no rows.
// It also draws the neighbours of instances.
package explain

import (
	"context"
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// An Explanation is of one result, on one model or on none.
type Explanation struct {
	Title  string `json:"title"`
	Before *Node  `json:"before"`
	After  *Node  `json:"after"`
	// Remarks say which rules changed the plan, and why the result is empty.
	Remarks []string `json:"remarks,omitempty"`
}

// A Node is a step, a branch or a whole plan. Its children run in order, unless they are branches.
type Node struct {
	Label string `json:"label"`
	// Count is what it gave, or "" if that is not known.
	Count    string  `json:"count,omitempty"`
	Children []*Node `json:"children,omitempty"`
	// IsStep is clear for a plan, a branch or a column.
	IsStep bool `json:"step,omitempty"`
	// Emptied marks the step at which the result became empty.
	Emptied bool `json:"emptied,omitempty"`
}

// Plans are a checked result, and what the optimiser made of it with some rules.
type Plans struct {
	Before, After *ir.Result
	Rules         []string
}

// A Source is what a result runs with, besides its model.
type Source struct {
	Params map[string]string
	// Only and Database may be nil.
	Only     []model.Index
	Database engine.Delegate
	Views    func() view.Binder
}

// Result explains a result. With a model, which may be nil, it runs both plans.
func Result(ctx context.Context, plans Plans, m *model.Model, on Source) (e Explanation, err error) {
	e.Title = strings.TrimSpace("result " + plans.Before.Name)
	if len(plans.Rules) > 0 {
		e.Remarks = []string{"rules: " + strings.Join(plans.Rules, ", ")}
	}
	before := &drawing{Result: plans.Before.WithPaths(ir.Path.Unshared, ir.Path.Unshared)}
	after := &drawing{Result: plans.After.WithPaths(ir.Path.Unshared, ir.Path.Unshared)}
	before.Table, after.Table = before.Table.WithPaths(ir.Path.Unshared), after.Table.WithPaths(ir.Path.Unshared)
	if m != nil {
		e.Title += ", on " + m.Name
		for _, d := range []*drawing{before, after} {
			if err := d.run(ctx, m, on); err != nil {
				return e, err
			}
		}
	}
	if m != nil && before.rows == 0 {
		steps := before
		if before.Goal != nil {
			steps = after
		}
		steps.emptied = steps.emptying(steps.Path)
		err = textfile.Guard(m.Name, func() error {
			remarks, err := steps.whyEmpty(ctx, m)
			e.Remarks = append(e.Remarks, remarks...)
			return err
		})
	}
	if on.Database != nil {
		after.markPushdown(on.Database)
	}
	e.Before, e.After = before.tree("as written"), after.tree("optimised")
	return e, err
}

type drawing struct {
	*ir.Result
	// seen is nil unless the plan was run.
	seen    engine.Observations
	rows    int
	emptied ir.Step
	// runsIn says where each step runs, if a database runs any.
	runsIn map[ir.Step]string
}

func (d *drawing) run(ctx context.Context, m *model.Model, on Source) error {
	d.seen = engine.Observations{}
	options := engine.Options{Params: on.Params, Only: on.Only, Observations: d.seen, Views: on.Views}
	for batch, err := range engine.Rows(ctx, d.Result, m, options) {
		if d.rows += len(batch); err != nil {
			return err
		}
	}
	return nil
}

func (d *drawing) tree(label string) *Node {
	root := &Node{Label: label, Children: d.nodes(d.Path)}
	if d.seen != nil {
		root.Count = fmt.Sprint(d.rows, " rows")
		if d.rows == 1 {
			root.Count = "1 row"
		}
	}
	where := ""
	if d.runsIn != nil {
		where = inEvaluator
	}
	if d.Expr != nil {
		root.Children = []*Node{{Label: "evaluate " + ir.ExprText(d.Expr) + where, IsStep: true}}
	}
	if d.Goal != nil {
		root.Children = []*Node{{Label: "solve" + where, IsStep: true}}
		for _, line := range d.Goal.Lines() {
			root.Children[0].Children = append(root.Children[0].Children, &Node{Label: line})
		}
	}
	for i, column := range d.Paths()[1:] {
		root.Children = append(root.Children, &Node{Label: fmt.Sprint("column ", i+1), Children: d.nodes(column)})
	}
	if d.Distinct {
		root.Children = append(root.Children, &Node{Label: "then drop repeated rows"})
	}
	if d.Items != nil {
		for _, key := range d.Items.Sort {
			root.Children = append(root.Children, &Node{Label: "then sort by " + key.String()})
		}
	}
	if d.Table != nil {
		root.Children = append(root.Children, d.tableNodes()...)
	}
	return root
}

func (d *drawing) nodes(path ir.Path) (nodes []*Node) {
	for _, step := range path {
		node := &Node{Label: label(step) + d.runsIn[step], IsStep: true, Emptied: step == d.emptied}
		if o := d.seen[step]; o != nil && o.Reached() {
			node.Count = fmt.Sprint(o.Count())
		}
		branches := ir.Subpaths(step)
		for i, branch := range branches {
			if len(branches) == 1 {
				node.Children = append(node.Children, d.nodes(branch)...)
			} else {
				node.Children = append(node.Children, &Node{Label: fmt.Sprint("branch ", i+1), Children: d.nodes(branch)})
			}
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// label leaves out the paths that a step holds.
func label(step ir.Step) string {
	switch s := step.(type) {
	case *ir.Combine:
		if s.Op == ir.And && len(s.Branches) == 1 {
			return "having"
		}
		return string(s.Op)
	case *ir.Not:
		return "not"
	case *ir.Shared:
		return "shared with other results"
	case *ir.Closure:
		return "closure"
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Val, *ir.Call, *ir.Filter, *ir.In:
	}
	bare := ir.Path{ir.WithSubpaths(step, func(ir.Path) ir.Path { return nil })}.String()
	if len(ir.Subpaths(step)) > 0 && len(ir.Subpaths(step)[0]) > 0 {
		if _, isCall := step.(*ir.Call); !isCall {
			return bare + ", having"
		}
	}
	return bare
}

package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// An operandState is what the parts so far mean for the operands of the next.
type operandState struct {
	// onAttribute is set where -> has something to follow.
	onAttribute bool
	// open is an operator that has no right operand yet. With optional set it needs none.
	open     *operator
	optional bool
}

// What a path can lack.
const (
	noLeftAttribute, leftAttributeHint   = "-> has no attribute on its left", "write entity.attribute -> target"
	noRightAttribute, rightAttributeHint = "<- has no attribute on its right", "write target <- entity.attribute"
	noComparison                         = "this value has no = before it"
	emptyBrackets                        = "there is nothing in these brackets, or after this label"
)

func faultAt(node ir.Node, message, hint string) error {
	return diag.Errorf(node.Pos(), diag.Syntax, "%s", message).WithHint(hint)
}

// checkOperandSyntax reports the first operator or value that lacks its other side. It needs no schema.
func checkOperandSyntax(s sequence) error {
	end, err := operandState{}.after(s)
	if err != nil {
		return err
	}
	return end.closed()
}

func (p operandState) closed() error {
	if p.open != nil && !p.optional {
		return faultAt(p.open, p.open.text+" has nothing on its right", "")
	}
	return nil
}

func (p operandState) after(s sequence) (operandState, error) {
	for i, node := range s {
		var err error
		switch n := node.(type) {
		case *operator:
			if err = p.closed(); err == nil && n.text == "->" && !p.onAttribute {
				err = faultAt(n, noLeftAttribute, leftAttributeHint)
			}
			p = operandState{open: n}
		case *literal:
			if p.open == nil || !p.open.compares() {
				err = faultAt(n, noComparison, "")
			}
			p = operandState{}
		case *term:
			if n.head.Text == placeholder {
				// Anything may have stood here.
				p = operandState{onAttribute: true, open: &operator{At: n.At, text: "="}, optional: true}
				continue
			}
			// Only a schema can tell whether a name goes on in the next line.
			if next, _ := append(slices.Clip(s[i:min(i+2, len(s))]), nil)[1].(*term); next != nil && next.mayContinue &&
				p.open != nil && p.open.text == "<-" && n.attributes == nil {
				continue
			}
			if p.open != nil && p.open.text == "<-" && len(n.attributes) == 0 {
				err = noAttributeAfter(p.open)
			}
			p = operandState{onAttribute: len(n.attributes) > 0 || n.head.members.Span.Source != nil || n.mayContinue && p.onAttribute}
		case *group:
			p, err = p.afterGroup(n)
		}
		if err != nil {
			return p, err
		}
	}
	return p, nil
}

func (p operandState) afterGroup(g *group) (operandState, error) {
	entry, joined, hasOutcomes := p, operandState{onAttribute: true}, g.hasOutcomes()
	if g.isConstraint() || g.repeated {
		entry.open = nil
	}
	for _, branch := range g.branches {
		if len(branch) == 0 {
			return p, faultAt(g, emptyBrackets, "")
		}
		if hasOutcomes {
			branch = branch[:len(branch)-1]
		}
		end, err := entry.after(branch)
		if err == nil && (g.isConstraint() || g.repeated) {
			err = end.closed()
		}
		if err != nil {
			return p, err
		}
		joined.onAttribute = joined.onAttribute && end.onAttribute
		if end.open != nil && (joined.open == nil || end.open.text == "<-") {
			joined.open, joined.optional = end.open, end.optional
		}
	}
	if g.isConstraint() || g.repeated {
		// The constraint may be the only place that names the operand.
		p.optional = p.open != nil && p.open.text != "<-"
		return p, nil
	}
	return joined, nil
}

func noAttributeAfter(op *operator) error {
	return faultAt(op, noRightAttribute, rightAttributeHint)
}

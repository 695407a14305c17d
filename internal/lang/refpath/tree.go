package refpath

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A sequence holds *operator, *literal, *term and *group, and while it is bound, *equation.
type sequence []ir.Node

type operator struct {
	ir.At
	text string
	// inMarkup is set where < must be escaped.
	inMarkup bool
}

type literal struct {
	ir.At
	kind lexer.TokenType
	text string
}

// A term is a name with any attributes after it.
type term struct {
	ir.At
	head       indexed
	attributes []indexed
	exact      bool
	// template, if present, is the template whose argument head is.
	template ir.Name
	// chooses is set before "=", where a select is only the way to what follows.
	chooses bool
	// extension is set beside "*>" and "<*", and extended after one.
	extension, extended bool
	// mayContinue is set if it could be the rest of a name that the line before ends with.
	mayContinue bool
}

// An indexed is a name, with the members that an index after it picks.
type indexed struct {
	ir.Name
	members ir.Members
	// args are an attribute's, and then are the attributes that are listed after it.
	args []ir.Argument
	then []ir.Name
	// isListed is set for the first attribute of a list.
	isListed bool
}

// A group is a bracket, or a run of brackets of one kind.
type group struct {
	ir.At
	bracket           string
	negated, repeated bool
	branches          []sequence
}

// isConstraint reports whether the group only tests.
func (g *group) isConstraint() bool { return g.negated || g.bracket == "{" && !g.repeated }

type builder struct {
	source *diag.Source
	faults *diag.List
}

func (b builder) at(token lexer.Token) ir.At { return ir.At{Span: spanOf(b.source, token)} }

// sequence makes each labelled stretch an alternative.
func (b builder) sequence(path *pathSyntax) sequence {
	if path == nil {
		return nil
	}
	stretches := []sequence{nil}
	var labels ir.At
	for _, part := range path.Parts {
		last := &stretches[len(stretches)-1]
		switch {
		case part.Label == nil:
			*last = appendPart(*last, b.part(part))
		case len(stretches) == 1:
			labels = b.at(*part.Label)
			fallthrough
		case len(*last) > 0:
			stretches = append(stretches, nil)
		}
	}
	head, alternatives := stretches[0], stretches[1:]
	if len(alternatives) < 2 {
		return slices.Concat(stretches...)
	}
	// If the others end with their parentheses, what follows the last one's is for all.
	var tail sequence
	last := &alternatives[len(alternatives)-1]
	isOpen := func(s sequence) bool { return len(s) != 1 || !isAlternatives(s[0]) }
	if len(*last) > 0 && isAlternatives((*last)[0]) && !slices.ContainsFunc(alternatives[:len(alternatives)-1], isOpen) {
		*last, tail = (*last)[:1], (*last)[1:]
	}
	return slices.Concat(head, sequence{&group{At: labels, bracket: "(", branches: alternatives}}, tail)
}

func isAlternatives(node ir.Node) bool {
	g, ok := node.(*group)
	return ok && g.bracket == "(" && !g.negated && !g.repeated
}

func appendPart(s sequence, next ir.Node) sequence {
	if len(s) == 0 {
		return sequence{next}
	}
	switch last := s[len(s)-1].(type) {
	case *group:
		if g, ok := next.(*group); ok && g.bracket == last.bracket && g.bracket != "{" &&
			!g.negated && !g.repeated && !last.negated && !last.repeated {
			last.branches = append(last.branches, g.branches...)
			return s
		}
	case *term:
		if op, ok := next.(*operator); ok && len(last.attributes) == 0 {
			last.chooses, last.extension = op.text == "=", last.extension || op.extends()
		} else if t, ok := next.(*term); ok {
			t.mayContinue = mayContinue(last, t)
		}
	case *operator:
		if t, ok := next.(*term); ok && last.extends() {
			t.extension, t.extended = true, true
		}
	}
	return append(s, next)
}

func (op *operator) compares() bool { return op.text == "=" || op.text == "!=" || op.text == "~" }

func (op *operator) extends() bool { return op.text == "*>" || op.text == "<*" }

func (b builder) part(part *partSyntax) ir.Node {
	switch {
	case part.Operator != nil:
		return &operator{At: b.at(*part.Operator), text: part.Operator.Value}
	case part.Literal != nil:
		l := &literal{b.at(*part.Literal), part.Literal.Type, part.Literal.Value}
		if strings.TrimSpace(l.text) != l.text {
			b.faults.Add(diag.Warningf(l.Span, diag.BadLiteral, "the blank at the edge of this string is part of it"))
		}
		return l
	case part.Group != nil:
		return b.group(part.Group)
	}
	t := b.term(part.Term)
	if t.template.Key() == "subtype" {
		// Several in a row are alternatives, with or without parentheses.
		return &group{At: t.At, bracket: "(", branches: []sequence{{t}}}
	}
	return t
}

func (b builder) group(written *groupSyntax) *group {
	g := &group{At: b.at(written.Open), bracket: written.Open.Value, repeated: written.Star, branches: []sequence{b.sequence(written.Body)}}
	if written.Mark != nil {
		g.negated, g.repeated = written.Mark.Value == "!", g.repeated || written.Mark.Value == "*"
	}
	return g
}

func (b builder) term(written *termSyntax) *term {
	t := &term{exact: written.Exact != nil}
	switch {
	case t.exact:
		t.head.Name = b.name(*written.Exact)
	case written.Template != nil:
		t.template = b.name(written.Template.Name)
		if arguments := written.Template.Arguments; len(arguments) == 1 && arguments[0].Word != nil {
			t.head.Name = b.name(*arguments[0].Word)
		}
	default:
		t.head = b.indexed(written.Head)
	}
	if t.Span = t.head.Span; t.template.Text != "" {
		t.Span = t.template.Span
	}
	for _, attribute := range written.Attributes {
		t.attributes = append(t.attributes, b.attribute(attribute))
	}
	return t
}

func (b builder) attribute(written *attributeSyntax) indexed {
	if written.List != nil {
		first := indexed{Name: b.name(written.List[0].Name), isListed: true}
		for i, name := range written.List {
			if name.Indexes != nil {
				b.faults.Add(diag.Errorf(b.at(name.Indexes[0].Index).Span, diag.Syntax, "an attribute in a list takes no index"))
			} else if i > 0 {
				first.then = append(first.then, b.name(name.Name))
			}
		}
		return first
	}
	name := b.indexed(&nameSyntax{written.Name, written.Indexes})
	for _, arg := range written.Arguments {
		name.args = append(name.args, ir.Argument{Name: b.name(arg.Value), Param: arg.Value.Type == paramToken})
	}
	return name
}

func (b builder) name(token lexer.Token) ir.Name {
	return ir.Name{Text: token.Value, Span: spanOf(b.source, token)}
}

func (b builder) indexed(written *nameSyntax) indexed {
	name := indexed{Name: b.name(written.Name)}
	for i, index := range written.Indexes {
		members := ir.Members{At: b.at(index.Index), Kind: ir.AnyMember}
		if text := index.Index.Value; text[0] <= '9' {
			position, err := strconv.Atoi(text)
			if members.Kind, members.N = ir.MemberAt, position; err != nil || position < 1 {
				b.faults.Add(diag.Errorf(members.Span, diag.BadAggregate, "a position counts from 1"))
			} else if i > 0 {
				b.faults.Add(diag.Errorf(members.Span, diag.Unsupported, "only the first index can be a number"))
			}
		}
		if i == 0 {
			name.members = members
		}
	}
	return name
}

// terms calls visit for each term at any depth.
func (s sequence) terms(visit func(*term)) {
	for _, node := range s {
		switch n := node.(type) {
		case *term:
			visit(n)
		case *group:
			for _, branch := range n.branches {
				branch.terms(visit)
			}
		}
	}
}

// heads returns the first term on each way into the sequence, passing over selects that only choose.
func (s sequence) heads() []*term {
	for _, node := range s {
		switch n := node.(type) {
		case *term:
			if !n.chooses {
				return []*term{n}
			}
		case *equation:
			return []*term{n.left}
		case *literal:
			return nil
		case *group:
			var all []*term
			for _, branch := range n.branches {
				all = append(all, branch.heads()...)
			}
			return all
		case *operator:
			if n.text == "<-" {
				return nil
			}
		}
	}
	return nil
}

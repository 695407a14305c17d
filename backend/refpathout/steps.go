package refpathout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A cursor is what the text so far has established about the current instances.
type cursor struct {
	// name can be written for the instances here without asking more of them. It may be empty.
	name   string
	entity *schema.Entity
	// single is set where the set is one instance, as at the start of a constraint.
	single bool
}

// A fragment is the text of a path, and where it ends.
type fragment struct {
	text string
	end  cursor
	// ended is the last thing written, if what comes next could run into it.
	ended string
}

const (
	endedName         = "name"
	endedAlternatives = "()"
	endedAllOf        = "[]"
)

func (p *fragment) line(text, ended string) { p.text, p.ended = lines(p.text, text), ended }

// operator writes an operator after its left operand.
func (p *fragment) operator(text string) {
	switch {
	case p.ended == endedName:
		p.text += " " + text
	case p.end.name != "":
		p.line(p.end.name+" "+text, "")
	default:
		p.line(text, "")
	}
}

// A sequel is what comes after the end of a path.
type sequel uint8

const (
	nothing sequel = iota
	typeName
	otherStep
)

func sequelOf(rest ir.Path, after sequel) sequel {
	switch {
	case len(rest) == 0:
		return after
	case isType(rest[0]):
		return typeName
	}
	return otherStep
}

func (w *writer) path(path ir.Path, start cursor, after sequel) fragment {
	p := fragment{end: start}
	for len(path) > 0 {
		step, moves := path[0], path[:1].Moves()
		path = path[1:]
		switch s := step.(type) {
		case *ir.Type:
			w.typeTest(&p, s)
		case *ir.Fwd:
			path = w.fwd(&p, s, path, after)
		case *ir.Inv:
			p.operator("<-")
			p.line(attributeText(s.Attribute), "")
			p.end = cursor{name: s.Entity.Text, entity: w.schema.Entity(s.Entity.Text)}
			w.members(s.Attribute)
		case *ir.Val:
			w.val(&p, s)
		case *ir.Not:
			p.line("!{"+w.test(s.Path, p.end, s)+"}", "")
		case *ir.Closure:
			turn := w.path(s.Path, cursor{}, nothing)
			p.line("{"+turn.text+"}*", "")
			p.end = turn.end
		case *ir.Combine:
			path = w.combine(&p, s, path, after)
		case *ir.Filter:
			w.filter(&p, s)
		case *ir.In:
			w.refuse(s, "that an instance is in another set")
		case *ir.Call, *ir.Shared: // A canonical query with inlined libraries has neither.
		}
		p.end.single = p.end.single && !moves
	}
	return p
}

// test writes the inside of a bracket, which cannot be empty.
func (w *writer) test(path ir.Path, start cursor, owner ir.Node) string {
	start.single = true
	return w.branch(path, start, owner, nothing).text
}

func (w *writer) branch(path ir.Path, start cursor, owner ir.Node, after sequel) fragment {
	p := w.path(path, start, after)
	if p.text == "" {
		if p.line(start.name, endedName); start.name == "" {
			w.refuse(owner, "a branch that stays on instances of no known type")
		}
	}
	return p
}

func (w *writer) typeTest(p *fragment, s *ir.Type) {
	if len(s.Entities) > 1 {
		w.refuse(s, "exactly a complex type")
	}
	e, text := w.schema.Entity(s.Entities[0].Text), s.Entities[0].Text
	if s.Exact {
		text = "|" + text + "|"
	}
	switch known := p.end.entity; {
	case known == nil:
		p.line(text, endedName)
	case e.IsA(known) && e != known:
		p.operator("=>")
		p.line(text, endedName)
	default:
		if p.text == "" {
			// A branch that began with an unrelated name could be read as going on from the one before.
			p.line(p.end.name, endedName)
		}
		p.line("{"+text+"}", "")
		return
	}
	p.end.name, p.end.entity = e.Key, e
}

func attributeText(a ir.Attribute) string {
	text := a.Entity.Text + "." + a.Name.Text
	switch a.Members.Kind {
	case ir.AnyMember:
		return text + "[i]"
	case ir.MemberAt:
		return fmt.Sprintf("%s[%d]", text, a.Members.N)
	}
	return text
}

func (w *writer) members(a ir.Attribute) *schema.Attribute {
	if a.Members.Kind == ir.MembersOfSize {
		w.refuse(a.Members, "the size of an aggregate")
	}
	if a.Formula != nil {
		w.refuse(a.Formula, "a value that is computed")
	}
	_, attribute, _ := typeinfo.Resolve(w.schema, a)
	return attribute
}

// owned writes a line that starts with an attribute, which restates its entity.
func (p *fragment) owned(a ir.Attribute, text string) {
	if p.text == a.Entity.Text {
		p.text = ""
	}
	p.line(text, "")
}

// fwd writes the step with its target, and returns the steps after those.
func (w *writer) fwd(p *fragment, s *ir.Fwd, rest ir.Path, after sequel) ir.Path {
	attribute := w.members(s.Attribute)
	summary, declared := typeinfo.Summarize(attribute.Type), attribute.Type
	for declared.Base().Kind.IsAggregate() {
		declared = declared.Base().Element
	}
	onlyInstances := !summary.HoldsValues()
	p.end = cursor{}
	if onlyInstances && sequelOf(rest, after) == nothing {
		p.owned(s.Attribute, attributeText(s.Attribute))
		return nil
	}
	p.owned(s.Attribute, attributeText(s.Attribute)+" ->")
	switch {
	case len(rest) == 0 && after == typeName:
	case len(rest) > 0 && isType(rest[0]):
		w.typeTest(p, rest[0].(*ir.Type))
		return rest[1:]
	case len(rest) > 0 && namesTypes(rest[0]):
		p.line("{"+w.alternatives(rest[0].(*ir.Combine), cursor{}, "()", nothing).text+"}", "")
		if declared.Defined != nil {
			p.end.name = declared.Defined.Key
			p.line(p.end.name, endedName)
		}
		return rest[1:]
	case declared.Entity != nil:
		w.typeTest(p, &ir.Type{At: s.At, Entities: []ir.Name{{Text: declared.Entity.Key}}})
	case onlyInstances && declared.Defined != nil:
		p.end.name = declared.Defined.Key
		p.line(p.end.name, endedName)
	default:
		for _, e := range summary.Entities {
			p.line("("+e.Key+")", endedAlternatives)
		}
	}
	return rest
}

func isType(step ir.Step) bool {
	_, ok := step.(*ir.Type)
	return ok
}

// namesTypes reports whether a step is a choice of tests that each start with a type.
func namesTypes(step ir.Step) bool {
	or, ok := step.(*ir.Combine)
	return ok && or.Op == ir.Or &&
		!slices.ContainsFunc(or.Branches, func(branch ir.Path) bool { return len(branch) == 0 || !isType(branch[0]) })
}

func (w *writer) alternatives(s *ir.Combine, start cursor, brackets string, after sequel) fragment {
	if s.Op == ir.Or {
		start.single = true
	}
	var p fragment
	for _, branch := range s.Branches {
		p.line(brackets[:1]+w.branch(branch, start, s, after).text+brackets[1:], brackets)
	}
	return p
}

func (w *writer) combine(p *fragment, s *ir.Combine, rest ir.Path, after sequel) ir.Path {
	switch {
	case s.Op == ir.And:
		for _, branch := range s.Branches {
			p.line("{"+w.test(branch, p.end, s)+"}", "")
		}
	case s.Op == ir.Or:
		p.line("{"+w.alternatives(s, p.end, "()", nothing).text+"}", "")
	case s.Op == ir.Union:
		// Two runs of the same brackets would read as one.
		brackets := endedAlternatives
		if p.ended == endedAlternatives {
			brackets = "<>"
		}
		p.line(w.alternatives(s, p.end, brackets, sequelOf(rest, after)).text, brackets)
		p.end = cursor{}
	case s.Op == ir.Intersect && !p.end.single:
		w.refuse(s, "branches that may meet from different instances")
	default:
		return w.meet(p, s, rest)
	}
	return rest
}

// meet leaves an operator open in each branch, which is what makes them meet.
func (w *writer) meet(p *fragment, s *ir.Combine, rest ir.Path) ir.Path {
	start := p.end
	start.single = true
	var ends []cursor
	var texts []string
	for _, branch := range s.Branches {
		var written fragment
		if len(branch) > 0 && isFwd(branch[len(branch)-1]) {
			written = w.branch(branch, start, s, typeName)
			written.end.name = elementName(w.members(*ir.AttributeOf(branch[len(branch)-1])).Type)
		} else {
			written = w.branch(branch, start, s, otherStep)
			written.operator("=>")
		}
		texts, ends = append(texts, "["+written.text+"]"), append(ends, written.end)
	}
	p.line(strings.Join(texts, "\n"), endedAllOf)
	p.end = cursor{}
	if len(rest) > 0 && isType(rest[0]) {
		w.typeTest(p, rest[0].(*ir.Type))
		return rest[1:]
	}
	at := slices.IndexFunc(ends, func(end cursor) bool { return end.name != "" })
	if at < 0 {
		w.refuse(s, "branches that meet on instances of no known type")
		return nil
	}
	p.end.name = ends[at].name
	p.line(p.end.name, endedName)
	return rest
}

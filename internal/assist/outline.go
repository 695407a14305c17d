package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/schema"
)

// A declaration is one of an EXPRESS text, as far as its keywords show it. The grammar would give
// nothing of the very declaration that is being written. Its numbers are indexes of lexemes.
type declaration struct {
	// keyword is "" for the whole text.
	keyword string
	// It runs from first up to end. Unless it is closed by its END_, it also takes in what is typed at end.
	first, end int
	isClosed   bool
	// result is where the type of a function or of a TYPE starts, and rules where WHERE stands. Each is 0 if there is none.
	result, rules int
	members       []member
	parent        *declaration
	children      []*declaration
	// section is the keyword of the clause that is being read.
	section string
}

// A member is an attribute, a parameter, a variable or a constant.
type member struct {
	name, typeAt int
	section      string
}

var (
	algorithms = []string{"FUNCTION", "PROCEDURE", "RULE"}
	declaring  = append([]string{"SCHEMA", "ENTITY", "TYPE", "SUBTYPE_CONSTRAINT"}, algorithms...)
	aggregates = []string{"SET", "LIST", "BAG", "ARRAY", "AGGREGATE"}
)

// parameters is the section of an algorithm's heading.
const parameters = "("

func (d *declaration) isAlgorithm() bool { return slices.Contains(algorithms, d.keyword) }

func outline(code lexemes) *declaration {
	top := &declaration{end: len(code)}
	d, depth, brackets := top, 0, 0
	leave := func(end int) {
		d.end, d, depth = end, d.parent, depth-1
	}
	for i, l := range code {
		closed, isEnd := strings.CutPrefix(l.Text, "END_")
		switch {
		case l.Class == draft.Symbol:
			brackets = d.symbol(code, i, brackets)
		case l.Class != draft.Keyword:
		case slices.Contains(declaring, l.Text):
			for d != top && (l.Text == "SCHEMA" || d.keyword != "SCHEMA" && (!d.isAlgorithm() || l.Text == "RULE" || depth > maxDepth)) {
				leave(i)
			}
			inner := &declaration{keyword: l.Text, first: i, parent: d}
			if inner.isAlgorithm() {
				inner.section = parameters
			}
			d.children, d, depth, brackets = append(d.children, inner), inner, depth+1, 0
		case isEnd && d.within(closed) != nil:
			for d.keyword != closed {
				leave(i)
			}
			if d.isClosed = true; code.is(i+1, ";") {
				i++
			}
			leave(i + 1)
		case l.Text == "END_LOCAL" || l.Text == "END_CONSTANT":
			d.section = ""
		case l.Text == "WHERE":
			d.section, d.rules = l.Text, i
		case slices.Contains([]string{"LOCAL", "CONSTANT", "DERIVE", "INVERSE"}, l.Text), l.Text == "UNIQUE" && !code.is(i-1, "OF", "OPTIONAL"):
			d.section = l.Text
		}
	}
	for d != top {
		leave(len(code))
	}
	top.hoist()
	return top
}

// symbol finds members by their colons, so that a missing semicolon loses none. It returns how many square brackets are open.
func (d *declaration) symbol(code lexemes, i, brackets int) int {
	switch code[i].Text {
	case "[":
		return brackets + 1
	case "]":
		return max(brackets-1, 0)
	case ";":
		if d.section == parameters && (!code.is(d.first+2, "(") || d.result > 0 || code.is(i-1, ")") && code.opening(i-1) == d.first+2) {
			d.section = ""
		}
		return 0
	case ":":
	default:
		return brackets
	}
	switch {
	case brackets > 0:
	case d.keyword == "FUNCTION" && d.section == parameters && (i == d.first+2 || code.is(i-1, ")")):
		d.result = i + 1
	case d.keyword == "ENTITY" && d.section == "", slices.Contains([]string{parameters, "LOCAL", "CONSTANT", "DERIVE", "INVERSE"}, d.section):
		count := len(d.members)
		for at := i - 1; code.at(at).Class == draft.Name; at -= 2 {
			if d.members = append(d.members, member{at, i + 1, d.section}); !code.is(at-1, ",") {
				break
			}
		}
		slices.Reverse(d.members[count:])
	}
	return brackets
}

// hoist takes the declarations out of an algorithm that is not closed yet, since they only follow it.
func (d *declaration) hoist() {
	var all []*declaration
	for _, child := range d.children {
		child.hoist()
		if all = append(all, child); child.isAlgorithm() && !child.isClosed && child.children != nil {
			for _, next := range child.children {
				next.parent, all = d, append(all, next)
			}
			child.end, child.children = child.children[0].first, nil
			child.members = slices.DeleteFunc(child.members, func(m member) bool { return m.name > child.end })
		}
	}
	d.children = all
}

// within returns the nearest of the declaration and those around it that has a keyword, or nil.
func (d *declaration) within(keyword string) *declaration {
	for d != nil && (d.keyword != keyword || keyword == "") {
		d = d.parent
	}
	return d
}

// at returns the innermost declaration in which a word would have an index.
func (d *declaration) at(i int) *declaration {
	for _, child := range d.children {
		if child.first < i && (i < child.end || i == child.end && !child.isClosed) {
			return child.at(i)
		}
	}
	return d
}

// name returns the zero Lexeme if there is none yet.
func (d *declaration) name(code lexemes) draft.Lexeme {
	if l := code.at(d.first + 1); l.Class == draft.Name && d.keyword != "" {
		return l
	}
	return draft.Lexeme{}
}

// list returns the names in the brackets that open at an index.
func (ls lexemes) list(open int) (all lexemes) {
	for i := open + 1; ls.is(open, "(") && (ls.at(i).Class == draft.Name || ls.is(i, ",", "AS")); i++ {
		if ls[i].Class == draft.Name {
			all = append(all, ls[i])
		}
	}
	return all
}

// find returns the index of a keyword in a declaration's first statement, or -1.
func (d *declaration) find(code lexemes, keyword string) int {
	for i := d.first; i < d.end && !code.is(i, ";"); i++ {
		if code.is(i, keyword) {
			return i
		}
	}
	return -1
}

// listAfter returns the names in the brackets after a keyword of the first statement, and any OF or WITH.
func (d *declaration) listAfter(code lexemes, keyword string) lexemes {
	at := d.find(code, keyword)
	if at < 0 {
		return nil
	}
	if code.is(at+1, "BASED_ON") {
		at += 3
	} else if code.is(at+1, "OF") {
		at++
	}
	return code.list(at + 1)
}

// typeAt reads a type. resolve gives that of a name.
func (ls lexemes) typeAt(i int, resolve func(draft.Lexeme) *schema.Type) *schema.Type {
	whole := &schema.Type{}
	for t := whole; ; t = t.Element {
		for ls.is(i, "OPTIONAL", "UNIQUE") {
			i++
		}
		switch l := ls.at(i); {
		case ls.is(i, aggregates...):
			t.Kind, t.Element = schema.Kind(l.Text), &schema.Type{}
			for i < len(ls) && !ls.is(i, "OF", ";") {
				i++
			}
			i++
			continue
		case l.Class == draft.Name:
			*t = *resolve(l)
		case ls.is(i, "INTEGER", "REAL", "NUMBER", "STRING", "BINARY", "BOOLEAN", "LOGICAL"):
			t.Kind = schema.Kind(l.Text)
		default:
			t.Kind = schema.Generic
		}
		return whole
	}
}

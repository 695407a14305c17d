package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (x *express) tokens() []Token {
	kinds := make([]Kind, len(x.code))
	x.classify(kinds, x.outline, nil)
	// The names come in the same order with the comments as without.
	next := 0
	return x.all.tokens(func(i int) Kind {
		for x.code[next].Start < x.all[i].Start {
			next++
		}
		return kinds[next]
	})
}

// classify gives a kind to each name in a declaration or, if that is nil, in the expression. outer has the names around it.
func (x *express) classify(kinds []Kind, d *declaration, outer []map[string]Kind) {
	own, n, first, end := map[string]Kind{}, x.names, 0, len(x.code)
	var children []*declaration
	if d != nil {
		first, end, children = d.first, d.end, d.children
		// Linking each of a thousand schemas in one text would take too long, and their names are all here.
		if last := x.outline.children; len(last) < 2 || last[len(last)-1].keyword != "SCHEMA" {
			n = x.moduleOf(d).names
		}
		x.noteKinds(own, d)
	}
	outer = append(slices.Clip(outer), own)
	for i := first; i < end; i++ {
		if len(children) > 0 && i == children[0].first {
			x.classify(kinds, children[0], outer)
			i, children = children[0].end-1, children[1:]
		} else if x.code[i].Class == draft.Name {
			kinds[i] = x.kindAt(i, d, n, outer)
		}
	}
}

func (x *express) noteKinds(kinds map[string]Kind, d *declaration) {
	for _, m := range d.members {
		kinds[strings.ToLower(x.code[m.name].Text)] = memberKind(d)
	}
	for _, child := range d.children {
		if kinds[strings.ToLower(child.name(x.code).Text)] = declarationKind(child); child.keyword == "SCHEMA" {
			x.noteKinds(kinds, child)
		}
		for _, item := range child.listAfter(x.code, "ENUMERATION") {
			if key := strings.ToLower(item.Text); kinds[key] == "" {
				kinds[key] = Item
			}
		}
	}
}

func (x *express) kindAt(i int, d *declaration, n *names, scopes []map[string]Kind) Kind {
	key := strings.ToLower(x.code[i].Text)
	switch {
	case d != nil && d.keyword != "" && i == d.first+1:
		return declarationKind(d)
	case x.code.is(i-1, "."):
		return Attribute
	case d != nil && isLateKeyword(x.code[i]) && !x.code.is(i+1, ":"):
		return Keyword
	case x.code.is(i-1, ":") && x.code.is(i-2, "GENERIC", "AGGREGATE"):
		return Type
	case x.code.is(i-1, "FROM"):
		return Module
	case x.code.is(i+1, "<*") || x.code.is(i-1, "REPEAT", "ALIAS"):
		scopes[len(scopes)-1][key] = Variable
	case d != nil && (x.startsType(d, i) || x.code.is(i-1, `\`)):
		// An attribute often has the name of its type.
		scopes = scopes[:len(scopes)-1]
	}
	for _, scope := range slices.Backward(scopes) {
		if kind := scope[key]; kind != "" {
			return kind
		}
	}
	switch {
	case x.code.is(i+1, "(") && builtInFunctions()[strings.ToUpper(key)] != nil:
		return Function
	case x.code.is(i+1, "("):
		return n.kindOf(x.code[i].Text, Function)
	case d != nil && d.keyword == "ENTITY" && !x.startsType(d, i) && !x.code.is(i+1, ":"):
		return n.kindOf(x.code[i].Text, Attribute)
	case n != nil && n.isItem(key):
		return n.kindOf(x.code[i].Text, Item)
	case n == nil && x.code.is(i-1, "<*", `\`):
		return Entity
	}
	return n.kindOf(x.code[i].Text, Variable)
}

func (n *names) isItem(key string) bool {
	types, _ := n.Schema.Enumerations(key)
	return len(types) > 0
}

func declarationKind(d *declaration) Kind {
	if d.keyword == "SCHEMA" {
		return Module
	}
	return kindOfDeclaration[schema.DeclarationKind(d.keyword)]
}

func memberKind(d *declaration) Kind {
	if d.keyword == "ENTITY" {
		return Attribute
	}
	return Variable
}

func (x *express) symbols() (all []Symbol) {
	if x.outline != nil {
		return x.symbolsIn(x.outline)
	}
	for i, l := range x.code {
		if l.Class == draft.Name && x.code.is(i+1, "<*") {
			detail := x.spanOf(i+2, min(x.code[:min(len(x.code), i+20)].next(i+2, "|"), len(x.code)))
			all = append(all, Symbol{l.Text, oneLine(detail.Text()), Variable, l.Start, l.End, l.Start, l.End, nil})
		}
	}
	return all
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func (x *express) symbolsIn(d *declaration) (all []Symbol) {
	leaf := func(l draft.Lexeme, detail string, kind Kind) {
		all = append(all, Symbol{l.Text, detail, kind, l.Start, l.End, l.Start, l.End, nil})
	}
	for _, m := range d.members {
		leaf(x.code[m.name], x.code.typeAt(m.typeAt, asWritten).String(), memberKind(d))
	}
	if d.keyword == "TYPE" {
		for _, item := range d.listAfter(x.code, "ENUMERATION") {
			leaf(item, "", Item)
		}
	}
	for _, child := range d.children {
		if name, at := child.name(x.code), x.spanOf(child.first, child.end); name.Text != "" {
			all = append(all, Symbol{
				name.Text, strings.ToLower(child.keyword), declarationKind(child), at.Start, at.End, name.Start, name.End, x.symbolsIn(child),
			})
		}
	}
	slices.SortStableFunc(all, func(a, b Symbol) int { return a.Start - b.Start })
	return all
}

func asWritten(l draft.Lexeme) *schema.Type {
	return &schema.Type{Kind: schema.Named, Name: ir.Name{Text: l.Text}}
}

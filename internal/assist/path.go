package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A path is a reference path, by itself or in a table.
type path struct {
	draft.Path
	// owner is the view whose attribute it defines, if any.
	owner string
	names *names
}

const templates = "MAPPING_OF SUBTYPE SUPERTYPE"

func (p path) choices(offset int) *choices {
	c, all := wordAt(p.Source.Text(), offset, ""), lexemes(refpath.Lexemes(p.Path))
	if all.around(offset) != nil || p.names == nil || c.start < p.Start {
		return c
	}
	prefix := p.Path
	prefix.End = c.start
	before := lexemes(refpath.Lexemes(prefix)).code()
	last := len(before) - 1
	isItem := before.is(last, ".") && before.at(last-1).Class == draft.Operator
	switch {
	case isItem:
		prefix.End = before[last].Start
	case before.is(last, "/") && !before.is(last-1, ")"):
		c.addWords(Keyword, templates)
		return c
	case before.is(last, "(") && before.at(last-1).Class == draft.Call:
		for _, e := range p.names.viewsOf(nil) {
			c.add(viewMeaning(e))
		}
		return c
	case strings.HasSuffix(prefix.Text(), "$"):
		return c
	}
	if p.owner != "" && !p.IsElement {
		prefix.Owners = p.names.ownersOf(p.owner)
	}
	positions := p.names.mapping.Positions(prefix)
	for i, at := range positions {
		// After a view's attribute, the binder knows only the view that it leads to.
		if at.View != nil && !at.Types.Known() {
			positions[i].Types = p.names.Views.Types(at.View)
		}
	}
	switch {
	case isItem:
		for _, at := range positions {
			c.addItems(at.Value)
		}
	case before.is(last, "."):
		for _, at := range positions {
			p.addAttributes(c, at)
		}
	default:
		if len(positions) == 0 {
			p.addAny(c)
		}
		for _, at := range positions {
			p.addTerms(c, at)
		}
		if !before.is(last, "=>", "<=", "->", "<-") {
			p.addMentioned(c, positions, before)
		}
		c.otherwise = p.names.global
	}
	return c
}

func (p path) addAny(c *choices) {
	p.names.addEntities(c, nil)
	p.names.addViews(c, nil)
	c.add(p.names.byKind[schema.TypeDeclaration]...)
}

// addMentioned is for a branch, which may go on from any place that the path has been.
func (p path) addMentioned(c *choices, positions []draft.Position, before lexemes) {
	if slices.ContainsFunc(positions, func(at draft.Position) bool { return at.Operator != "" }) {
		return
	}
	for i, l := range slices.Backward(before) {
		if l.Class == draft.Name && !before.is(i-1, ".") {
			c.add(p.names.global(l.Text))
		}
	}
}

func (p path) addAttributes(c *choices, at draft.Position) {
	if at.Targets == nil {
		if p.names.addMembers(c, at.Subject, !p.InTable); !view.IsOpen(at.View) {
			c.addOwn(at.Named, nil)
		}
		return
	}
	// Those that cannot refer to it are offered only if none can, so that the list shows why.
	owners := at.Types.Leaves()
	c.addOfView(at.View, p.InTable)
	c.addOwn(owners, referringTo(at.Targets))
	if len(c.meanings) == 0 {
		c.addOwn(owners, referringTo(nil))
		p.names.addOfSubtypes(c, owners, referringTo(at.Targets))
	}
	c.otherwise = func(word string) *meaning {
		if found, err := at.Types.Attributes(ir.Name{Text: word}); err == nil {
			return attributeMeaning(found[0])
		}
		return nil
	}
}

// addTerms adds the names that can start a term.
func (p path) addTerms(c *choices, at draft.Position) {
	n, value := p.names, typeinfo.Summarize(at.Value...)
	here := slices.Concat(at.Types.Leaves(), at.Named)
	left := here
	if e, ok := at.Left.(*schema.Entity); ok {
		left = []*schema.Entity{e}
	}
	if at.ValueView != nil {
		c.add(viewMeaning(at.ValueView))
	}
	switch _, afterType := at.Left.(*schema.DefinedType); {
	case at.Operator == "~":
	case at.Operator == "!=":
		c.addItems(at.Value)
	case at.Operator == "*>" || at.Operator == "<*":
		c.add(n.byKind[schema.TypeDeclaration]...)
	case at.Operator == "<-":
		for _, e := range n.viewsOf(nil) {
			if at.View != nil && n.Views.Spelling(e) != "" && slices.ContainsFunc(e.Attributes, func(a *ir.LibraryAttribute) bool {
				return !a.Private && len(a.Label) == 1 && a.Label[0].Key() == at.View.Name.Key()
			}) {
				c.add(viewMeaning(e))
			}
		}
		n.addReferrers(c, here)
	case at.Value != nil && at.Operator != "":
		if at.Operator == "=" {
			c.addItems(at.Value)
		}
		n.addChoices(c, value)
		n.addSubtypes(c, value.Entities)
	case afterType && at.Operator == "=":
		choices := summaryOf(at.Left)
		choices.Selects = choices.Selects[min(1, len(choices.Selects)):]
		addObjects(c, n, slices.DeleteFunc(slices.Clone(here), func(e *schema.Entity) bool {
			return !areRelated(choices.Entities, []*schema.Entity{e})
		}))
		n.addChoices(c, choices)
		n.addSubtypes(c, choices.Entities)
	case len(here) == 0 && at.Value == nil:
		p.addAny(c)
	case at.Operator == "=>":
		n.addSubtypes(c, left)
	case at.Operator == "<=":
		n.addSupertypes(c, left)
	default:
		p.addSame(c, at, here, value)
	}
}

// addSame adds the names that the instances here, or the value in hand, can go by.
func (p path) addSame(c *choices, at draft.Position, here []*schema.Entity, value typeinfo.Summary) {
	n := p.names
	if at.View != nil && n.Views.Spelling(at.View) != "" {
		c.add(viewMeaning(at.View))
	}
	if at.Operator == "->" {
		addObjects(c, n, at.Selects)
	}
	addObjects(c, n, here)
	addObjects(c, n, at.Selects)
	for _, d := range at.Selects {
		addObjects(c, n, summaryOf(d).Selects)
	}
	n.addChoices(c, value)
	here = append(here, value.Entities...)
	n.addSupertypes(c, here)
	n.addSubtypes(c, here)
	if at.Operator != "->" {
		for _, e := range here {
			for _, super := range slices.Backward(e.Lineage()) {
				addObjects(c, n, n.selects()[super])
			}
		}
	}
	if !p.InTable && len(here) > 0 {
		n.addViews(c, here)
	}
}

func (p path) tokens() []Token {
	all := lexemes(refpath.Lexemes(p.Path))
	return all.tokens(func(i int) Kind {
		switch word := all[i].Text; {
		case all.is(i-1, ".", ",") || all.is(i-1, "(") && all.is(i-2, "."):
			return Attribute
		case all.is(i-1, "(") && all.at(i-2).Class == draft.Call:
			return View
		case p.InTable && slices.Contains([]string{"PATH", "IDENTICAL", "NO", "MAPPING", "PROVIDED"}, word):
			return Keyword
		case p.names != nil && all.is(i-1, "=", "!="):
			return p.names.kindOf(word, Item)
		default:
			return p.names.kindOf(word, Entity)
		}
	})
}

// symbols has the entity that the path starts from, since a path defines nothing.
func (p path) symbols() []Symbol {
	all := lexemes(refpath.Lexemes(p.Path)).code()
	at := slices.IndexFunc(all, func(l draft.Lexeme) bool { return l.Class == draft.Name })
	if at < 0 {
		return nil
	}
	first := all[at]
	return []Symbol{{
		Name: first.Text, Detail: "path", Kind: p.names.kindOf(first.Text, Entity),
		Start: all[0].Start, End: all[len(all)-1].End, NameStart: first.Start, NameEnd: first.End,
	}}
}

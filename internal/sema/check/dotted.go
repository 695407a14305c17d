package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A name is one of a chain's, as it is written.
type name struct {
	view.Link
	// isGroup is set for \Entity.
	isGroup bool
	indexes []int64
}

// label is the same for names that mean the same.
func (n name) label() string {
	text := n.Text
	if n.isGroup {
		text = `\` + text
	} else if n.Args != nil {
		text = strings.TrimPrefix(ir.ExprText(&ir.Mapped{Of: &ir.Ident{}, Name: n.Name, Args: n.Args}), ".")
	}
	for _, index := range n.indexes {
		text += fmt.Sprintf("[%d]", index)
	}
	return text
}

func parseNames(written diag.Span) (names []name, err error) {
	links, err := view.ParseChain(ir.Name{Text: written.Text(), Span: written})
	if ident.TypePrefix(written.Text()) > 0 && len(links) > 2 {
		links[1].Name, links = ir.Name{Text: links[0].Text + "." + links[1].Text, Span: links[0].Span.To(links[1].Span)}, links[1:]
	}
	for _, link := range links {
		names = append(names, name{Link: link})
	}
	return names, err
}

// A dottedPath is a bound a.b.c. Its links have a path each, which may be empty.
type dottedPath struct {
	links []ir.Link
	end   flow
	// misindexed is set if an index follows what is no aggregate.
	misindexed bool
}

func (d dottedPath) path() (path ir.Path) {
	for _, link := range d.links {
		path = append(path, link.Path...)
	}
	return path
}

// dotted binds a.b.c. Unless withValues is set, it ends only on instances.
func (c *checker) dotted(names []name, in flow, withValues bool) (d dottedPath) {
	var owner ir.Name
	afterView := false
	for i, n := range names {
		link, at, isLast := n.Link, ir.At{Span: n.Span}, i == len(names)-1
		if owner.Text != "" && (n.isGroup || c.isOfView(owner, link)) {
			test := c.path(ir.Path{&ir.Type{At: ir.At{Span: owner.Span}, Entities: []ir.Name{owner}}}, c.anything())
			d.links[0].Path, in, owner = test.path, test.end, ir.Name{}
		}
		d.links = append(d.links, ir.Link{At: at, Label: n.label(), Indexes: n.indexes})
		on := c.subject(in)
		on.Named = afterView
		meaning := c.Views.Resolve(on, link.Name, link.Args != nil)
		var entity *ir.LibraryEntity
		if owner.Text != "" || n.isGroup {
			meaning = nil
		} else if meaning != nil {
			entity = meaning.Group
		}
		if n.isGroup {
			entity = c.Views.Entity(link.Name)
		} else if i == 0 && !isLast && n.indexes == nil && c.startsWithEntity(in, meaning, link) {
			if entity = c.Views.Entity(link.Name); entity == nil {
				owner = link.Name
				c.warnIfExcluded(in, typeinfo.Of(c.Schema, c.Schema.Entity(link.Text)), link.Name)
				continue
			}
		}
		bind := func(withValues bool) walk {
			if meaning != nil {
				return c.named(in, meaning, link, withValues)
			}
			return c.column(in, owner, link, withValues)
		}
		var w walk
		switch afterView = entity != nil; {
		case entity != nil:
			c.warnIfExcluded(in, c.Views.Types(entity), link.Name)
			// The attribute of a view that takes any name implies the view.
			if w = c.path(ir.Path{c.Views.Test(entity, at)}, in); !isLast && view.IsOpen(entity) && !view.Declares(entity, names[i+1].Text) {
				w.path = nil
			}
		case n.isGroup:
			w = c.path(ir.Path{&ir.Type{At: at, Entities: []ir.Name{link.Name}}}, in)
		case n.indexes != nil:
			w = bind(true)
			d.misindexed = d.misindexed || meaning == nil && !c.holdsAggregates(w.path)
			if !isLast || !withValues {
				w.end = bind(false).end
			}
		default:
			w = bind(isLast && withValues)
		}
		if d.links[i].Path, in, owner = w.path, w.end, (ir.Name{}); c.failures > 0 {
			break
		}
	}
	d.end = in
	return d
}

func (c *checker) holdsAggregates(path ir.Path) (holds bool) {
	view.ChangeEnds(path, false, func(val *ir.Val) ir.Path {
		holds = holds || view.Summary(c.Schema, val).Depth > 0
		return nil
	})
	return holds
}

// startsWithEntity reports whether a column's first name says whose attribute the next one is.
func (c *checker) startsWithEntity(in flow, meaning *view.Meaning, first view.Link) bool {
	if first.Args != nil || c.Views.Entity(first.Name) == nil && c.Schema.Entity(first.Text) == nil {
		return false
	}
	if meaning == nil {
		_, err := in.types.Attributes(first.Name)
		return err != nil
	}
	if meaning.Group != nil || meaning.Known {
		return meaning.Known && !view.Declares(meaning.Owners[0], first.Text)
	}
	return meaning.Warnings != nil || !slices.Contains(view.AttributeNames(meaning.Owners[0], false), first.Text)
}

// isOfView reports whether the name after one of the schema's entities is a view's.
func (c *checker) isOfView(owner ir.Name, link view.Link) bool {
	return c.Views.Resolve(view.Subject{Types: typeinfo.Of(c.Schema, c.Schema.Entity(owner.Text))}, link.Name, link.Args != nil) != nil
}

// column binds an attribute of the schema.
func (c *checker) column(in flow, owner ir.Name, link view.Link, isLast bool) walk {
	on := c.subject(in)
	if link.Args != nil {
		c.report(c.Views.Hint(view.NoArguments(link.Name), on, link.Name))
		return walk{}
	}
	if _, err := in.types.Attributes(link.Name); err != nil && owner.Text == "" && !in.lost {
		c.report(c.Views.Hint(err, on, link.Name))
		return walk{}
	}
	at, attribute := ir.At{Span: link.Span}, ir.Attribute{Entity: owner, Name: link.Name}
	if isLast {
		return c.path(ir.Path{&ir.Val{At: at, Attribute: attribute, Output: ir.ValuesAndInstances}}, in)
	}
	return c.path(ir.Path{&ir.Fwd{At: at, Attribute: attribute}}, in)
}

func (c *checker) warnIfExcluded(in flow, wanted typeinfo.Set, name ir.Name) {
	if in.types.Excludes(wanted) {
		c.warn(name.Span, diag.NeverMatches, "the instances here are %s, which cannot be %s, so this is unset", in.types, name.Text)
	}
}

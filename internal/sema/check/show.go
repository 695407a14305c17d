package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// show adds a column to each result. Where a result's instances lack the attribute its cells are
// unset, but it is an error if all do. Likewise it only warns that nothing can match if that is so for all.
func (c *checker) show(results []*ir.Result, ends []flow, written ir.Name) {
	var firstFault error
	var warnings diag.List
	fits, matches := false, false
	neverMatches := func(d diag.Diagnostic) bool { return d.Code == diag.NeverMatches }
	for i, result := range results {
		if result.Items != nil && result.Items.Spread > 0 && result.Items.Exclude {
			c.report(diag.Errorf(written.Span, diag.TypeMismatch, "each row is a value, which has no attributes").
				WithHint("with --pairs, a row has the instance that it starts from"))
			return
		}
		trial := newChecker(c.Environment)
		column := trial.dotted(written, ends[i])
		if trial.failures == 0 {
			fits, matches = true, matches || !slices.ContainsFunc(trial.faults, neverMatches)
			warnings.Add(trial.faults...)
		} else if column = (ir.Path{&ir.Not{At: ir.At{Span: written.Span}}}); firstFault == nil {
			firstFault = trial.faults
		}
		items := ir.Items{At: result.At}
		if result.Items != nil {
			items = *result.Items
		}
		items.Columns = append(items.Columns, column)
		result.Items = &items
	}
	if matches {
		warnings = slices.DeleteFunc(warnings, neverMatches)
	}
	if c.report(warnings); !fits {
		c.report(firstFault)
	}
}

// dotted binds a.b.c.
func (c *checker) dotted(written ir.Name, in flow) ir.Path {
	links, err := view.ParseChain(written)
	if err != nil {
		c.report(err)
		return nil
	}
	if ident.TypePrefix(written.Text) > 0 && len(links) > 2 {
		links[1].Name, links = ir.Name{Text: links[0].Text + "." + links[1].Text, Span: links[0].Span.To(links[1].Span)}, links[1:]
	}
	var path ir.Path
	var owner ir.Name
	afterView := false
	for i, link := range links {
		if owner.Text != "" && c.isOfView(owner, link) {
			test := c.path(ir.Path{&ir.Type{At: ir.At{Span: owner.Span}, Entities: []ir.Name{owner}}}, c.anything())
			path, in, owner = test.path, test.end, ir.Name{}
		}
		on, at, isLast := c.subject(in), ir.At{Span: link.Span}, i == len(links)-1
		on.Named = afterView
		meaning := c.Views.Resolve(on, link.Name, link.Args != nil)
		var entity *ir.LibraryEntity
		if owner.Text != "" {
			meaning = nil
		} else if meaning != nil {
			entity = meaning.Group
		}
		if i == 0 && !isLast && c.startsWithEntity(in, meaning, link) {
			if entity = c.Views.Entity(link.Name); entity == nil {
				owner = link.Name
				c.warnIfExcluded(in, typeinfo.Of(c.Schema, c.Schema.Entity(link.Text)), link.Name)
				continue
			}
		}
		var w walk
		switch afterView = entity != nil; {
		case entity != nil:
			c.warnIfExcluded(in, c.Views.Types(entity), link.Name)
			// The attribute of a view that takes any name implies the view.
			if w = c.path(ir.Path{c.Views.Test(entity, at)}, in); !isLast && view.IsOpen(entity) && !view.Declares(entity, links[i+1].Text) {
				w.path = nil
			}
		case meaning != nil:
			w = c.named(in, meaning, link, isLast)
		default:
			w = c.column(in, owner, link, isLast)
		}
		if path, in, owner = append(path, w.path...), w.end, (ir.Name{}); c.failures > 0 {
			break
		}
	}
	return path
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

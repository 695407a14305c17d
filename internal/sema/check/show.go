package check

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// show adds a column to each result. Where a result's instances lack the
// attribute its cells are unset, but it is an error if all do.
func (c *checker) show(results []*ir.Result, ends []flow, written ir.Name) {
	var firstFault error
	fits := false
	for i, result := range results {
		if result.Items != nil && result.Items.Spread > 0 && result.Items.Exclude {
			c.report(diag.Errorf(written.Span, diag.TypeMismatch, "each row is a value, which has no attributes").
				WithHint("with --pairs, a row has the instance that it starts from"))
			return
		}
		trial := newChecker(c.Environment)
		column := trial.dotted(written, ends[i])
		if trial.failures > 0 {
			if firstFault == nil {
				firstFault = trial.faults
			}
			column = ir.Path{&ir.Not{At: ir.At{Span: written.Span}}}
		}
		fits = fits || trial.failures == 0
		items := ir.Items{At: result.At}
		if result.Items != nil {
			items = *result.Items
		}
		items.Columns = append(items.Columns, column)
		result.Items = &items
	}
	if !fits {
		c.report(firstFault)
	}
}

// dotted binds a.b.c. A first name that is an entity, and no attribute of the
// instances, says whose attribute the next name is.
func (c *checker) dotted(written ir.Name, in flow) ir.Path {
	var names []ir.Name
	start := written.Span.Start
	for part := range strings.SplitSeq(written.Text, ".") {
		at := diag.Span{Source: written.Span.Source, Start: start, End: start + len(part)}
		names, start = append(names, ir.Name{Text: strings.TrimSpace(part), Span: at}), at.End+1
	}
	if ident.TypePrefix(written.Text) > 0 && len(names) > 2 {
		names[1], names = ir.Name{Text: names[0].Text + "." + names[1].Text, Span: names[0].Span.To(names[1].Span)}, names[1:]
	}
	var entity ir.Name
	mapped := c.mappedEntity(names[0])
	if len(names) > 1 && !c.isMappedAttribute(in, names[0]) && (mapped != nil || c.Schema.Entity(names[0].Text) != nil) {
		if _, err := in.types.Attributes(names[0]); err != nil {
			entity, names = names[0], names[1:]
		}
	}
	if _, err := in.types.Attributes(names[0]); err != nil && entity.Text == "" {
		entity = c.otherMappedOwner(in, names[0])
	}
	var path ir.Path
	if c.mappedEntity(entity) != nil {
		w := c.path(ir.Path{typeinfo.MappedStep(&ir.Type{At: ir.At{Span: entity.Span}, Entities: []ir.Name{entity}})}, in)
		path, in, entity = w.path, w.end, ir.Name{}
	}
	for i, name := range names {
		at, attribute, isLast := ir.At{Span: name.Span}, ir.Attribute{Entity: entity, Name: name}, i == len(names)-1
		var step ir.Step = &ir.Fwd{At: at, Attribute: attribute}
		switch {
		case entity.Text == "" && c.isMappedAttribute(in, name):
			step = mappedAttribute(in.entity, name, isLast)
		case isLast:
			step = &ir.Val{At: at, Attribute: attribute, Output: ir.ValuesAndInstances}
		}
		w := c.path(ir.Path{step}, in)
		path, in, entity = append(path, w.path...), w.end, ir.Name{}
	}
	return path
}

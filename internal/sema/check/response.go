package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (c *checker) contents(written []*ir.Content, in typeinfo.Set) (bound []*ir.Content) {
	for _, content := range written {
		b, types := &ir.Content{At: content.At}, in
		if content.Entity.Text != "" {
			e, err := c.Schema.Root.Entity(content.Entity)
			if err != nil {
				c.report(err)
				continue
			}
			b.Entity, types = typeinfo.NameOf(e, content.Entity.Span), typeinfo.Of(c.Schema, e)
		}
		for _, path := range content.Paths {
			p, err := c.contentPath(path, types)
			c.report(err)
			b.Paths = append(b.Paths, p)
		}
		bound = append(bound, b)
	}
	return bound
}

func (c *checker) contentPath(written *ir.ContentPath, in typeinfo.Set) (*ir.ContentPath, error) {
	attributes, err := in.Attributes(written.Attribute)
	if err != nil {
		return nil, err
	}
	bound, summary := *written, typeinfo.Summarize(typeinfo.Declared(attributes)...)
	bound.Attribute.Text = written.Attribute.Key()
	switch at := written.Attribute.Span; {
	case written.Exclude && !slices.ContainsFunc(attributes, func(a *schema.Attribute) bool { return a.Original.Kind == schema.Explicit }):
		c.report(diag.Warningf(at, diag.Ignored, "%s is not stored, so there is nothing to exclude", attributes[0]))
	case !written.Exclude && !summary.HoldsInstances():
		c.report(diag.Warningf(at, diag.Ignored, "%s holds no instances, and its value is written anyway", attributes[0]))
	}
	reached := typeinfo.Reached(c.Schema, summary)
	if written.Depth != 0 && written.Depth != 1 {
		reached = typeinfo.Of(c.Schema)
	}
	bound.Contents = c.contents(written.Contents, reached)
	return &bound, nil
}

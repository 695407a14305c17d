package canon

import "github.com/qtrans/qtrans/ir"

// contents sorts a response, whose parts mean the same in any order.
func contents(all []*ir.Content) []*ir.Content {
	return sortedSet(copies(all, func(c *ir.Content) {
		c.Paths = sortedSet(copies(c.Paths, func(p *ir.ContentPath) { p.Contents = contents(p.Contents) }), (*ir.ContentPath).String)
	}), (*ir.Content).String)
}

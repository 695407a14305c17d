package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A checker finds where JSDAI would run a checked document otherwise than qtrans.
type checker struct {
	schema *schema.Schema
	// source is the document's own. The definition of a library takes its entity for granted.
	source   *diag.Source
	warnings diag.List
	// A silent checker only counts its faults.
	silent bool
	faults int
}

func (c *checker) warn(node ir.Node, format string, args ...any) {
	if c.faults++; !c.silent {
		c.warnings.Add(diag.Warningf(node.Pos(), diag.JSDAI, "JSDAI "+format, args...))
	}
}

const (
	extension = "cannot read the extension namespace"
	needsType = "needs a <type> before this, so that every instance here is known as %s"
)

func (c *checker) document(document ir.Document) {
	switch d := document.(type) {
	case *ir.Query:
		if d.Response != nil {
			c.warn(d.Response, extension)
		}
		for _, domain := range d.Domains {
			c.warn(domain, "ignores the domain")
		}
		for _, result := range d.Results {
			c.result(result)
		}
	case *ir.Library:
		c.library(d)
	}
}

func (c *checker) result(result *ir.Result) {
	if result.Expr != nil {
		c.warn(result.Expr, extension)
	}
	if result.Table != nil {
		c.warn(result.Table, extension)
	}
	walk(c.schema, result.Path, facts{}, c.step)
	items := result.Items
	if items == nil {
		return
	}
	if items.Spread > 0 {
		c.warn(items, "gives a row for each instance, not for each distinct value")
	} else if result.Distinct && items.Exclude {
		c.warn(result, "drops repeated rows only on a database")
	}
	if len(items.Sort) > 0 {
		c.warn(items.Sort[0], "sorts only on a database")
	}
	known := facts{}.afterPath(c.schema, result.Path)
	for _, column := range items.Columns {
		walk(c.schema, column, known, c.step)
		c.cell(column)
	}
}

// cell warns if a column's several values may be merged otherwise.
func (c *checker) cell(column ir.Path) {
	if !column.Yields() || typeinfo.IsSingle(c.schema, column[:len(column)-1]) {
		return
	}
	val, ok := column[len(column)-1].(*ir.Val)
	if !ok {
		return
	}
	r, err := read(c.schema, val, facts{}.afterPath(c.schema, column[:len(column)-1]))
	if err != nil {
		return
	}
	given := typeinfo.Summarize(r.named()...)
	if given.Depth > 0 {
		c.warn(val, "repeats equal aggregates in a cell")
	} else if r.isSelect && !given.Only(schema.Real) && !given.Only(schema.Integer) && !given.Only(schema.String) {
		c.warn(val, "merges the values of a cell by their text, whatever their types")
	}
}

func (c *checker) library(library *ir.Library) {
	if library.Remove {
		c.warn(library, "does not remove libraries")
	} else if library.Scope == ir.GlobalScope {
		c.warn(library, "refuses a global library")
	}
	for _, entity := range library.Entities {
		walk(c.schema, entity.Type, facts{}, c.step)
		tests, known := entity.Type, facts{}.afterPath(c.schema, entity.Type)
		for _, a := range entity.Attributes {
			walk(c.schema, a.Path, known, c.step)
			if !a.Value {
				tests = slices.Concat(tests, a.Path)
			}
			if len(a.Params) > 0 || a.Private {
				c.warn(a, extension)
			}
		}
		for _, step := range tests {
			if val, ok := step.(*ir.Val); ok && val.Test != nil {
				c.warn(val, "crashes on a comparison directly inside <query-type> or <query-fwd>; nest it in a <type>")
			}
		}
	}
}

func (c *checker) step(step ir.Step, known facts) {
	switch s := step.(type) {
	case *ir.Filter, *ir.Closure, *ir.In:
		c.warn(step, extension)
	case *ir.Combine:
		if s.Op == ir.Meet || (ir.Path{s}).Yields() {
			c.warn(step, extension)
		} else if s.Op == ir.And && len(s.Branches) == 0 {
			c.warn(s, "crashes on an empty <and>")
		}
	case *ir.Type:
		if len(s.Entities) > 1 {
			c.warn(s, "knows a complex type only if it was compiled with the schema")
		}
	case *ir.Call:
		c.call(s)
	case *ir.Fwd, *ir.Inv, *ir.Val:
		c.attribute(step, known)
	case *ir.Not, *ir.Shared:
	}
}

func (c *checker) attribute(step ir.Step, known facts) {
	written := ir.AttributeOf(step)
	if written.Formula != nil {
		c.warn(step, extension)
		return
	}
	if written.Members.Narrows() {
		c.warn(written.Members, "ignores a position in aggr, and aggr-size")
	}
	owner, _, err := typeinfo.Resolve(c.schema, *written)
	if err != nil {
		c.warn(step, "refuses a name that means several attributes")
		return
	}
	if _, isInv := step.(*ir.Inv); !isInv && !slices.Contains(known.entities, owner) && step.Pos().Source == c.source {
		c.warn(ir.At{Span: written.Name.Span}, needsType, owner.Name)
	}
	if val, ok := step.(*ir.Val); ok {
		c.val(val, known)
	} else if found, attribute := obstacleTo(c.schema, step, known); found != noObstacle {
		c.warn(step, string(found), attribute)
	}
}

func (c *checker) call(s *ir.Call) {
	if len(s.Args) > 0 {
		c.warn(s, extension)
	}
	val, ok := s.Step.(*ir.Val)
	if !ok || val.Output != ir.KeptInstances || len(s.Body) != 1 {
		return
	}
	definition := slices.Concat(ir.Subpaths(s.Body[0])...)
	vals := slices.DeleteFunc(slices.Clone(definition), func(step ir.Step) bool { _, ok := step.(*ir.Val); return !ok })
	if definition.Moves() {
		c.warn(s, "goes on from the end of this definition's path, not from its start")
	} else if len(vals) > 1 && val.Test != nil {
		c.warn(s, "applies the comparison to every <val> of the definition")
	}
}

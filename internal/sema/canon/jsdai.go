package canon

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// JSDAIFaults warns of each part of a canonical document that JSDAI 4.5 would
// refuse or answer differently.
func JSDAIFaults(document ir.Document, s *schema.Schema) diag.List {
	j := jsdai{schema: s}
	switch d := document.(type) {
	case *ir.Query:
		if d.Response != nil {
			j.warn(d.Response, "cannot read the extension namespace")
		}
		for _, domain := range d.Domains {
			j.warn(domain, "ignores the domain")
		}
		for _, result := range d.Results {
			if result.Items != nil && result.Items.Spread > 0 {
				j.warn(result.Items, "gives a row for each instance, not for each distinct value")
			}
			if result.Expr != nil {
				j.warn(result.Expr, "cannot read the extension namespace")
			}
		}
	case *ir.Library:
		if d.Remove {
			j.warn(d, "does not remove libraries")
		} else if d.Scope == ir.GlobalScope {
			j.warn(d, "refuses a global library")
		}
	}
	for _, path := range ir.PathsOf(document) {
		for step := range path.Walk() {
			j.step(step)
		}
	}
	return j.warnings
}

type jsdai struct {
	schema   *schema.Schema
	warnings diag.List
}

func (j *jsdai) warn(node ir.Node, format string, args ...any) {
	j.warnings.Add(diag.Warningf(node.Pos(), diag.JSDAI, "JSDAI "+format, args...))
}

func isExtension(step ir.Step) bool {
	switch s := step.(type) {
	case *ir.Filter, *ir.Closure, *ir.In:
		return true
	case *ir.Combine:
		return s.Op == ir.Meet || ir.Path{s}.Yields()
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Val, *ir.Not, *ir.Call, *ir.Shared:
	}
	return false
}

func (j *jsdai) step(step ir.Step) {
	if isExtension(step) {
		j.warn(step, "cannot read the extension namespace")
	}
	if t, ok := step.(*ir.Type); ok && len(t.Entities) > 1 {
		j.warn(t, "knows a complex type only if it was compiled with the schema")
	}
	written := ir.AttributeOf(step)
	if written == nil {
		return
	}
	if written.Members.Narrows() {
		j.warn(written.Members, "ignores a position in aggr, and aggr-size")
	}
	_, attribute, err := typeinfo.Resolve(j.schema, *written)
	if err != nil {
		j.warn(step, "refuses a name that means several attributes")
		return
	}
	switch s := step.(type) {
	case *ir.Fwd:
		switch {
		case attribute.Kind == schema.Inverse:
			j.warn(s, "cannot follow the inverse attribute %s", attribute)
		case attribute.Optional:
			j.warn(s, "stops with an error wherever the optional %s is unset", attribute)
		}
		if typeinfo.Summarize(attribute.Type).Depth > 1 {
			j.warn(s, "finds nothing in an aggregate of aggregates")
		}
	case *ir.Inv:
		if attribute.Kind != schema.Explicit {
			j.warn(s, "sees only stored references, and %s is not stored", attribute)
		}
	case *ir.Val:
		if compared, err := typeinfo.Compared(j.schema, s, attribute); err == nil {
			j.val(s, compared)
		}
	case *ir.Type, *ir.Combine, *ir.Not, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared: // these name no attribute
	}
}

func (j *jsdai) val(s *ir.Val, compared typeinfo.Summary) {
	byPosition := compared.Has(schema.Enumeration, schema.Logical)
	switch {
	case !compared.HoldsValues():
		j.warn(s, "refuses a val on an aggregate of references, which is the only way to tell an empty one from an unset one")
	case s.Output != ir.KeptInstances && s.Test != nil:
		j.warn(s, "ignores the comparison of a val that gives values")
	case s.Output != ir.KeptInstances && byPosition:
		j.warn(s, "gives enumeration items and logicals by position, not by name")
	case s.Test == nil:
	case compared.Depth > 0 && !compared.Only(schema.String):
		j.warn(s, "compares the members of an aggregate only if they are strings")
	case s.Members.Kind == ir.AnyMember && !onlySeeks(s.Test):
		j.warn(s, "tests an aggregate as a whole, not member by member")
	}
	for _, comparison := range ir.Comparisons(s.Test) {
		switch {
		case comparison.Op.IsExtension():
			j.warn(comparison, "cannot read the extension namespace")
		case comparison.Param.Text != "" && !compared.Only(schema.String):
			j.warn(comparison, "compares a parameter as text, so it must be given in JSDAI's spelling")
		case comparison.Op.IsPattern() && byPosition:
			j.warn(comparison, "matches the pattern against an item's position, not its name")
		case comparison.Param.Text == "" && !comparison.Op.IsPattern() && !isSpelt(comparison, s.Test, compared):
			j.warn(comparison, "compares text, and spells this value otherwise for some of the attribute's types")
		}
	}
}

// isSpelt reports whether every spelling that a comparison needs is in the
// condition. A negated one may have been split off into another val.
func isSpelt(comparison *ir.Comparison, condition ir.Condition, against typeinfo.Summary) bool {
	if against.Only(schema.String, schema.Integer, schema.Real, schema.Number) {
		return true
	}
	read := literal.Read(comparison.Text, against)
	return !slices.ContainsFunc(against.Scalars, func(t *schema.Type) bool {
		spelling, ok := read.Spelling(t, true)
		return ok && !slices.ContainsFunc(ir.Comparisons(condition), func(c *ir.Comparison) bool { return c.Text == spelling })
	})
}

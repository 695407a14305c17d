package canon

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// JSDAIFaultsAsWritten is JSDAIFaults for XML that JSDAI would be given as it stands.
// It adds all that the canonical form would have put right. bound is written, checked.
func JSDAIFaultsAsWritten(written, bound ir.Document, s *schema.Schema) diag.List {
	j := jsdai{schema: s, warnings: JSDAIFaults(bound, s)}
	switch d := written.(type) {
	case *ir.Query:
		for _, library := range d.Libraries {
			j.warn(library, "does not find a library that is inside a query")
		}
		for _, result := range d.Results {
			end := j.track(result.Path, tracking{})
			for _, column := range result.Paths()[1:] {
				j.track(column, end)
			}
		}
	case *ir.Library:
		j.definitions(d)
	}
	for step := range slices.Concat(ir.PathsOf(bound)...).Walk() {
		j.spelling(step)
	}
	return j.warnings
}

func (j *jsdai) definitions(library *ir.Library) {
	for _, entity := range library.Entities {
		tests := entity.Type
		start := j.track(entity.Type, tracking{})
		for _, a := range entity.Attributes {
			if j.track(a.Path, start); !a.Value {
				tests = slices.Concat(tests, a.Path)
			}
			if a.Span.Start < entity.Span.End || len(entity.Type) > 0 && a.Span.Start < entity.Type[0].Pos().Start {
				j.warn(a, "needs <query-type> to come first")
			}
		}
		for _, step := range tests {
			if val, ok := step.(*ir.Val); ok && val.Test != nil {
				j.warn(val, "crashes on a comparison directly inside <query-type> or <query-fwd>; nest it in a <type>")
			}
		}
	}
}

// A tracking is what JSDAI knows of the current instances as it reads a query.
type tracking struct {
	entities []*schema.Entity
	// lost is for good. opaque is set after a library's step, whose types are its own.
	lost, opaque bool
}

func (j *jsdai) track(path ir.Path, in tracking) tracking {
	for _, step := range path {
		switch s := step.(type) {
		case *ir.Type:
			e := j.schema.Entity(s.Entities[0].Text)
			in.lost = in.lost || len(in.entities) > 0 && !slices.ContainsFunc(in.entities, e.IsA)
			in.entities, in.opaque = []*schema.Entity{e}, false
		case *ir.Fwd:
			in = j.trackFwd(s, in)
		case *ir.Inv:
			in = j.trackInv(s, in)
		case *ir.Val:
			j.trackAttribute(s.Attribute, in)
			j.writtenVal(s)
		case *ir.Combine:
			in = j.trackBranches(s, in)
			continue
		case *ir.Not:
			in.lost = true
			j.track(s.Path, tracking{entities: in.entities, opaque: in.opaque})
			continue
		case *ir.Call:
			if a := ir.AttributeOf(s.Step); a != nil && a.Entity.Text == "" && s.Library.Text != ir.MappingID {
				j.warn(s, "needs ent on a library's step")
			}
			if in.lost {
				j.warn(s, "refuses a library's step once it has lost track of the types, as it does after <not>")
			}
			in.entities, in.opaque = nil, true
			step = s.Step
		case *ir.Closure, *ir.Filter, *ir.In, *ir.Shared: // JSDAI does not read these
		}
		for _, child := range ir.Subpaths(step) {
			in.lost = j.track(child, in).lost
		}
	}
	return in
}

func (j *jsdai) trackBranches(s *ir.Combine, in tracking) tracking {
	if s.Op == ir.And && len(s.Branches) == 0 {
		j.warn(s, "crashes on an empty <and>")
	}
	out := in
	if s.Op.Moves() {
		out.entities = nil
	}
	for _, branch := range s.Branches {
		end := j.track(branch, in)
		if out.lost = out.lost || end.lost; s.Op.Moves() {
			out.entities, out.opaque = append(out.entities, end.entities...), out.opaque || end.opaque
		}
	}
	return out
}

// trackAttribute returns the attribute that JSDAI would read, or nil.
func (j *jsdai) trackAttribute(written ir.Attribute, in tracking) *schema.Attribute {
	at := ir.At{Span: written.Name.Span}
	if written.Name.Text != written.Name.Key() {
		j.warn(at, "knows attributes only in lower case")
	}
	owners, named := in.entities, j.schema.Entity(written.Entity.Text)
	switch {
	case in.opaque:
	case in.lost && named == nil:
		j.warn(at, "crashes without ent once it has lost track of the types, as it does after <not> or a <type> that is no subtype")
	case in.lost:
	case len(owners) == 0:
		j.warn(at, "needs a <type> before this")
	case named != nil && slices.ContainsFunc(owners, func(e *schema.Entity) bool { return !e.IsA(named) }):
		j.warn(at, "needs every instance here to be known as %s; put a <type> before this", named.Name)
	}
	if named != nil {
		owners = []*schema.Entity{named}
	}
	var first *schema.Attribute
	for _, owner := range owners {
		switch a, err := owner.Attribute(written.Name); {
		case err != nil || first != nil && a.Original != first.Original:
			j.warn(at, "needs the name to mean one attribute, which every instance here has")
		case a.Kind != a.Original.Kind:
			j.warn(at, "finds a name that is redeclared as derived ambiguous; write ent=%q", a.Original.Entity.Key)
			fallthrough
		default:
			first = a
		}
	}
	return first
}

func (j *jsdai) trackFwd(s *ir.Fwd, in tracking) tracking {
	attribute := j.trackAttribute(s.Attribute, in)
	if in.entities, in.opaque = nil, attribute == nil; attribute != nil {
		in.entities = typeinfo.Summarize(attribute.Type).Entities
	}
	if target := j.schema.Entity(s.Target.Text); target != nil {
		if slices.ContainsFunc(in.entities, func(e *schema.Entity) bool { return !e.IsA(target) }) {
			j.warn(ir.At{Span: s.Target.Span}, "does not filter by target; follow this with a <type>")
		}
		in.entities = []*schema.Entity{target}
	}
	return in
}

func (j *jsdai) trackInv(s *ir.Inv, in tracking) tracking {
	user := j.schema.Entity(s.Entity.Text)
	in.entities, in.opaque = []*schema.Entity{user}, false
	if a := j.trackAttribute(s.Attribute, in); a != nil && a.Entity != user {
		j.warn(ir.At{Span: s.Entity.Span}, "gives every %s, not just each %s; follow this with a <type>", a.Entity.Name, user.Name)
	}
	return in
}

func (j *jsdai) writtenVal(s *ir.Val) {
	if len(s.Select) > 1 {
		j.warn(ir.At{Span: s.Select[0].Span}, "matches nothing unless select has just the last type")
	}
	var visit func(ir.Condition)
	visit = func(condition ir.Condition) {
		switch c := condition.(type) {
		case *ir.Junction:
			if c.Op == ir.And {
				j.warn(c, "crashes on <and> inside <val>; write one <val> after another")
			}
			for _, term := range c.Terms {
				visit(term)
			}
		case *ir.Comparison:
			_, content, _ := strings.Cut(c.Span.Source.Text()[c.Span.End:], ">")
			if c.Text == "" && c.Param.Text == "" && !strings.HasPrefix(content, "<![CDATA[") {
				j.warn(c, "crashes on an empty comparison; put an empty CDATA section in it")
			}
		}
	}
	visit(s.Test)
}

// spelling warns of what JSDAI would misread in a checked step.
func (j *jsdai) spelling(step ir.Step) {
	if s, ok := step.(*ir.Call); ok {
		val, ok := s.Step.(*ir.Val)
		if !ok || val.Output != ir.KeptInstances || len(s.Body) != 1 {
			return
		}
		definition := slices.Concat(ir.Subpaths(s.Body[0])...)
		vals := slices.DeleteFunc(slices.Clone(definition), func(step ir.Step) bool { _, ok := step.(*ir.Val); return !ok })
		if definition.Moves() {
			j.warn(s, "goes on from the end of this definition's path, not from its start")
		} else if len(vals) > 1 && val.Test != nil {
			j.warn(s, "applies the comparison to every <val> of the definition")
		}
	}
	if s, ok := step.(*ir.Val); ok {
		_, attribute, err := typeinfo.Resolve(j.schema, s.Attribute)
		if err != nil {
			return
		}
		against, _ := typeinfo.Compared(j.schema, s, attribute)
		for _, c := range ir.Comparisons(s.Test) {
			read := literal.Read(c.Text, against)
			var spellings []string
			for _, t := range against.Scalars {
				if spelling, ok := read.Spelling(t, true); ok && t.Kind != schema.String {
					spellings = append(spellings, spelling)
				}
			}
			if c.Param.Text == "" && c.Op.IsEquality() && len(spellings) > 0 && !slices.Contains(spellings, c.Text) {
				line, column := c.Span.Position()
				j.warnings = slices.DeleteFunc(j.warnings, func(vaguer diag.Diagnostic) bool { return vaguer.Line == line && vaguer.Column == column })
				j.warn(c, "compares text, and spells this value %q", spellings[0])
			}
		}
	}
}

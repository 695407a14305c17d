package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A meaning is one attribute that a step's name can stand for.
type meaning struct {
	bound     ir.Attribute
	attribute *schema.Attribute
	summary   typeinfo.Summary
}

// A resolution is all the meanings of a step's attribute.
type resolution struct {
	meanings []meaning
	// owner tests the entity that the step names, if the meanings do not imply it.
	owner ir.Path
	// owners is what is known of the instances that have the attribute.
	owners typeinfo.Set
}

func (c *checker) resolve(at ir.At, written ir.Attribute, in flow) (resolution, error) {
	r := resolution{owners: in.types}
	searched := in.types
	var named *schema.Entity
	if written.Entity.Text != "" {
		var err error
		if named, err = c.Schema.Root.Entity(written.Entity); err != nil {
			return r, err
		}
		c.lintType(in, named, written.Entity.Span)
		r.owners, searched = in.types.Narrow(named), typeinfo.Of(c.Schema, named)
	} else if in.lost {
		return r, errAlreadyReported
	}
	if written.Formula != nil {
		return c.formula(r, written, named)
	}
	attributes, err := searched.Attributes(written.Name)
	if err == nil {
		c.report(searched.OpenSubtypes(written.Name))
	}
	for _, attribute := range attributes {
		m := meaning{attribute: attribute, summary: typeinfo.Summarize(attribute.Type)}
		switch {
		case named != nil && named.IsA(attribute.Entity) && len(attributes) == 1 && isNameOn(named, written.Name):
			m.bound = written
			m.bound.Entity.Text, m.bound.Name.Text = named.Key, ownName(attribute, written.Name)
		case attribute.Kind == schema.Derived || attribute.Name.Key() != attribute.Original.Name.Key():
			m.bound = typeinfo.Naming(written, attribute)
		default:
			m.bound = typeinfo.Naming(written, attribute.Original)
		}
		if named != nil && !c.Schema.Entity(m.bound.Entity.Text).IsA(named) {
			r.owner = ir.Path{&ir.Type{At: at, Entities: []ir.Name{typeinfo.NameOf(named, written.Entity.Span)}}}
		}
		r.meanings = append(r.meanings, m)
	}
	if named == nil && len(attributes) == 1 {
		r.owners = in.types.Narrow(attributes[0].Entity)
	}
	return r, err
}

// ownName is the key of an attribute that has another spelling, and else the name as it is written, which may be an inherited one.
func ownName(attribute *schema.Attribute, written ir.Name) string {
	if attribute.Name.Key() == attribute.Original.Name.Key() {
		return attribute.Name.Key()
	}
	return written.Key()
}

func isNameOn(e *schema.Entity, name ir.Name) bool {
	_, err := e.Attribute(name)
	return err == nil
}

// errAlreadyReported stops a step that depends on an earlier fault.
var errAlreadyReported = diag.List{}

// fit drops the meanings that the step cannot use. It is an error if none is left.
func (c *checker) fit(r *resolution, usable func(typeinfo.Summary) bool, holds, advice string) error {
	first := r.meanings[0]
	if r.meanings = slices.DeleteFunc(r.meanings, func(m meaning) bool { return !usable(m.summary) }); len(r.meanings) == 0 {
		return diag.Errorf(first.bound.Name.Span, diag.AttributeKind, "%s holds %s (%s)", first.attribute, holds, first.attribute.Type).
			WithHint(advice)
	}
	first = r.meanings[0]
	members := first.bound.Members
	if members.Kind == ir.WholeValue || slices.ContainsFunc(r.meanings, meaning.isAggregate) {
		return nil
	}
	if members.Narrows() {
		return diag.Errorf(members.Span, diag.BadAggregate, "%s is not an aggregate (%s)", first.attribute, first.attribute.Type)
	}
	c.report(diag.Warningf(members.Span, diag.BadAggregate, "%s is not an aggregate, so this has no effect", first.attribute))
	return nil
}

func (m meaning) isAggregate() bool {
	return m.summary.Depth > 0 || typeinfo.Summarize(m.attribute.Original.Type).Depth > 0
}

func (c *checker) fwd(s *ir.Fwd, in flow) (ir.Path, flow, error) {
	r, err := c.resolve(s.At, s.Attribute, in)
	if err == nil {
		err = c.fit(&r, typeinfo.Summary.HoldsInstances, "no instances", "read it with val")
	}
	if err != nil {
		return nil, in, err
	}
	c.lintMembers(r, true)
	var reached []typeinfo.Set
	var branches []ir.Path
	for _, m := range r.meanings {
		reached = append(reached, typeinfo.Reached(c.Schema, m.summary))
		branches = append(branches, ir.Path{&ir.Fwd{At: s.At, Attribute: m.bound}})
	}
	out := flow{types: typeinfo.Union(reached[0], reached[1:]...)}
	var target ir.Name
	if s.Target.Text != "" {
		e, err := c.Schema.Root.Entity(s.Target)
		if err != nil {
			return nil, in, err
		}
		c.lintType(out, e, s.Target.Span)
		out.types, target = out.types.Narrow(e), typeinfo.NameOf(e, s.Target.Span)
	}
	where := c.path(s.Where, out).path
	for _, branch := range branches {
		fwd := branch[0].(*ir.Fwd)
		fwd.Target, fwd.Where = target, where
	}
	return append(r.owner, either(s.At, branches)...), out, nil
}

func (c *checker) inv(s *ir.Inv, in flow) (ir.Path, flow, error) {
	r, err := c.resolve(s.At, s.Attribute, c.anything())
	if err == nil {
		err = c.fit(&r, typeinfo.Summary.HoldsInstances, "no instances", "inv follows references backwards")
	}
	if err != nil {
		return nil, flow{}, err
	}
	c.lintMembers(r, true)
	c.lintInv(r, in)
	out := flow{types: r.owners}
	where := c.path(s.Where, out).path
	var branches []ir.Path
	for _, m := range r.meanings {
		branches = append(branches, ir.Path{&ir.Inv{At: s.At, Attribute: m.bound, Where: where}})
	}
	return append(either(s.At, branches), r.owner...), out, nil
}

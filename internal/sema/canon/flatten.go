package canon

import (
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// flatten returns a path of atoms. No step has children or a target, every
// Type but an exact one names one entity, every And has one branch, and each
// attribute is named where it was first declared, after a Type for its owner.
func (c *canonizer) flatten(path ir.Path) ir.Path {
	var flat ir.Path
	for _, step := range path {
		flat = append(flat, c.atoms(step)...)
	}
	return flat
}

func (c *canonizer) atoms(step ir.Step) ir.Path {
	switch s := step.(type) {
	case *ir.Type:
		return append(c.typeAtoms(s), c.filters(s.Where)...)
	case *ir.Fwd:
		atoms := c.fwd(s)
		if s.Target.Text != "" {
			atoms = append(atoms, &ir.Type{At: s.At, Entities: []ir.Name{s.Target}})
		}
		return append(atoms, c.filters(s.Where)...)
	case *ir.Inv:
		return append(c.inv(s), c.filters(s.Where)...)
	case *ir.Val:
		return c.val(s, false)
	case *ir.Combine:
		return c.combine(s)
	case *ir.Not:
		return negation(s.At, c.filters(s.Path))
	case *ir.Closure:
		turn := c.flatten(s.Path)
		if !turn.Moves() {
			return turn
		}
		return ir.Path{&ir.Closure{At: s.At, Path: turn}}
	case *ir.Filter:
		if s.Entity.Text == "" {
			return ir.Path{s}
		}
		return ir.Path{typeOf(s.At, c.schema.Entity(s.Entity.Text)), s}
	case *ir.In:
		return ir.Path{s}
	case *ir.Call:
		if _, isView := view.Unprefixed(s.Library); isView || c.Inline || c.SelfContained || c.local[s.Library.Text] {
			return c.flatten(s.Body)
		}
		return ir.Path{s}
	case *ir.Shared: // only the optimiser makes it
	}
	panic(fmt.Sprintf("canon: unknown step %T", step))
}

func (c *canonizer) filters(path ir.Path) ir.Path { return asFilters(c.flatten(path)) }

func typeOf(at ir.At, e *schema.Entity) *ir.Type {
	return &ir.Type{At: at, Entities: []ir.Name{typeinfo.NameOf(e, at.Span)}}
}

func (c *canonizer) entities(t *ir.Type) []*schema.Entity {
	entities := make([]*schema.Entity, len(t.Entities))
	for i, name := range t.Entities {
		entities[i] = c.schema.Entity(name.Text)
	}
	return entities
}

func (c *canonizer) typeAtoms(s *ir.Type) ir.Path {
	var atoms ir.Path
	exact := &ir.Type{At: s.At, Exact: true}
	for _, leaf := range c.schema.Combine(c.entities(s)...).Leaves {
		atoms, exact.Entities = append(atoms, typeOf(s.At, leaf)), append(exact.Entities, typeinfo.NameOf(leaf, s.Span))
	}
	if s.Exact {
		return ir.Path{exact}
	}
	return atoms
}

// reference names a declaration, with aggr="*" on just the aggregates.
func reference(written ir.Attribute, declaration *schema.Attribute) ir.Attribute {
	named := typeinfo.Naming(written, declaration)
	if !named.Members.Narrows() {
		named.Members.Kind = ir.WholeValue
		if typeinfo.Summarize(declaration.Type).Depth > 0 {
			named.Members.Kind = ir.AnyMember
		}
	}
	return named
}

// fwd turns an inverse attribute into the inv that it is, since JSDAI cannot follow one.
func (c *canonizer) fwd(s *ir.Fwd) ir.Path {
	owner, attribute, err := typeinfo.Resolve(c.schema, s.Attribute)
	if err != nil {
		c.fail(err)
		return nil
	}
	if user, through := c.plainInverse(owner, attribute, s.Members); through != nil {
		inv := &ir.Inv{At: s.At, Attribute: reference(ir.Attribute{Name: s.Name}, through.Original)}
		return append(ir.Path{typeOf(s.At, owner), inv}, narrowing(s.At, user, through.Original)...)
	}
	return ir.Path{typeOf(s.At, owner), &ir.Fwd{At: s.At, Attribute: reference(s.Attribute, attribute.Original)}}
}

// plainInverse returns what an inverse attribute inverts, if it is the same for
// every instance of owner.
func (c *canonizer) plainInverse(
	owner *schema.Entity, attribute *schema.Attribute, members ir.Members,
) (*schema.Entity, *schema.Attribute) {
	if attribute.Kind != schema.Inverse || members.Narrows() {
		return nil, nil
	}
	for _, sub := range attribute.Original.Entity.Descendants() {
		table, err := c.schema.Combine(sub, owner).Attributes()
		if err != nil || table.InForce(attribute) != attribute {
			c.fail(err)
			return nil, nil
		}
	}
	user, through, err := attribute.Inverted()
	if c.fail(err); err != nil || through.Kind != schema.Explicit {
		return nil, nil
	}
	return user, through
}

func (c *canonizer) inv(s *ir.Inv) ir.Path {
	user, attribute, err := typeinfo.Resolve(c.schema, s.Attribute)
	if err != nil {
		c.fail(err)
		return nil
	}
	// Named on the entity that derives it, an attribute is evaluated. Named
	// where it is explicit, only stored references count.
	declaration := attribute.Original
	if attribute.Kind != declaration.Kind {
		declaration = attribute
	}
	return append(ir.Path{&ir.Inv{At: s.At, Attribute: reference(s.Attribute, declaration)}}, narrowing(s.At, user, declaration)...)
}

func narrowing(at ir.At, user *schema.Entity, declaration *schema.Attribute) ir.Path {
	if user == declaration.Entity {
		return nil
	}
	return ir.Path{typeOf(at, user)}
}

func (c *canonizer) combine(s *ir.Combine) ir.Path {
	if (ir.Path{s}).Yields() {
		return merge(s.At, ir.Union, mapPaths(s.Branches, c.valueBranch))
	}
	branches := mapPaths(s.Branches, c.flatten)
	switch {
	case (ir.Path{s}).Moves() && slices.ContainsFunc(branches, ir.Path.Moves):
		return merge(s.At, s.Op, branches)
	case s.Op.NeedsAll():
		return slices.Concat(mapPaths(branches, asFilters)...)
	}
	return disjunction(s.At, mapPaths(branches, asFilters))
}

// valueBranch leaves the test on the val that ends a branch, so that a union
// made from one name can become that name again.
func (c *canonizer) valueBranch(branch ir.Path) ir.Path {
	if branch.Yields() {
		if val, ok := branch[len(branch)-1].(*ir.Val); ok {
			return append(c.flatten(branch[:len(branch)-1]), c.val(val, true)...)
		}
	}
	return c.flatten(branch)
}

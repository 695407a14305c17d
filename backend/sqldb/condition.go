package sqldb

import (
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// reaches is the condition that a path gives anything for one node.
func (b *builder) reaches(path ir.Path, node string) string {
	filters, rest := inlined(path).Cut()
	var conditions []string
	for _, filter := range filters {
		conditions = append(conditions, b.passes(filter, node))
	}
	if len(rest) == 0 {
		return all(conditions...)
	}
	switch union, _ := rest[0].(*ir.Combine); {
	case ir.AttributeOf(rest[0]) != nil && rest.Distributes():
		e := b.edge(rest[0], node)
		conditions = append(conditions, b.exists(e.table, all(e.condition, b.reaches(rest[1:], e.to))))
	case len(rest) == 1 && union != nil && union.Op == ir.Union:
		conditions = append(conditions, b.passes(union, node))
	case rest.Distributes():
		e := b.through(b.moved(node, rest[0]), false)
		conditions = append(conditions, b.exists(e.table, all(e.condition, b.reaches(rest[1:], e.to))))
	default:
		conditions = append(conditions, "EXISTS ("+b.chained(node, rest)+")")
	}
	return all(conditions...)
}

func (b *builder) passes(filter ir.Step, node string) string {
	switch s := filter.(type) {
	case *ir.Type:
		return all(b.isOf(typeOf(node), s.Exact, s.Entities...), b.reaches(s.Where, node))
	case *ir.Not:
		return not(b.reaches(s.Path, node))
	case *ir.Val:
		return all(b.isOf(typeOf(node), false, s.Entity), b.val(s, node))
	case *ir.In:
		if s.Of != nil {
			with, last := b.fromAll(s.Of.Path)
			return node + " IN (" + with.String() + "SELECT n FROM " + last + ")"
		}
		return node + " IN (" + b.listed(s) + ")"
	case *ir.Combine:
		branches := make([]string, len(s.Branches))
		for i, branch := range s.Branches {
			branches[i] = b.reaches(branch, node)
		}
		if s.Op.NeedsAll() {
			return all(branches...)
		}
		return anyOf(branches...)
	case *ir.Fwd, *ir.Inv, *ir.Closure, *ir.Call, *ir.Filter, *ir.Shared: // moves, inlined, or never pushed down
	}
	panic(fmt.Sprintf("sqldb: %T is not a filter", filter))
}

// An edge is the rows by which a Fwd or an Inv leaves a node, and the column of the nodes that it comes to.
type edge struct{ table, condition, to string }

func (b *builder) edge(step ir.Step, node string) edge {
	named, r := *ir.AttributeOf(step), b.alias("r")
	attribute := b.attribute(named)
	// owner has the attribute, and member is in its value.
	owner, member, condition := r+".node", r+".target", all(b.rowsOf(r, attribute), picked(r, named.Members))
	if attribute.Kind == schema.Inverse {
		owner, member, condition = member, owner, b.inverse(r, attribute, named.Members)
	}
	from, to, arrival := member, owner, always
	if fwd, ok := step.(*ir.Fwd); ok {
		if from, to = owner, member; fwd.Target.Text != "" {
			arrival = b.isOf(typeOf(to), false, fwd.Target)
		}
		b.markUncertainChoices(attribute, fwd.Target)
	}
	condition = all(condition, from+" = "+node, b.isOf(typeOf(owner), false, named.Entity), arrival, b.reaches(ir.Subpaths(step)[0], to))
	index := ""
	if from == r+".target" && condition != never {
		index = "qtrans_reference_users"
	}
	return edge{b.table("qtrans_reference", r, index), condition, to}
}

// markUncertainChoices is for a select of which a partial schema lacks some choices.
// With no target, a type from another edition of the schema may be one too.
func (b *builder) markUncertainChoices(attribute *schema.Attribute, target ir.Name) {
	isOpen := func(d *schema.DefinedType) bool { return b.Schema.IsOpen(d) || target.Text == "" }
	if b.Model != nil && !b.isTrial && slices.ContainsFunc(typeinfo.Summarize(attribute.Type).Selects, isOpen) {
		b.Model.DoubtAll()
	}
}

func picked(alias string, members ir.Members) string {
	switch members.Kind {
	case ir.MemberAt:
		return fmt.Sprintf("%s.member = %d", alias, members.N)
	case ir.MembersOfSize:
		return fmt.Sprintf("%s.size = %d", alias, members.N)
	}
	return always
}

// inverse is the condition that a row is one of an inverse attribute's members, which are in the order of their numbers.
func (b *builder) inverse(r string, attribute *schema.Attribute, members ir.Members) string {
	user, through, err := attribute.Inverted()
	if b.fail(err); err != nil {
		return never
	}
	isMember := func(alias string) string {
		return all(b.rowsOf(alias, through), b.isOf(typeOf(alias+".node"), false, typeinfo.NameOf(user, attribute.Name.Span)))
	}
	count := func(comparison string) string {
		other, counted := b.alias("r"), "DISTINCT "
		if attribute.Type.Kind == schema.Bag {
			counted = ""
		}
		condition := all(isMember(other), other+".target = "+r+".target")
		if comparison != "" {
			condition = all(condition, other+".node "+comparison+" "+r+".node")
		}
		return fmt.Sprintf("(SELECT count(%s%s.node) FROM %s WHERE %s)",
			counted, other, b.table("qtrans_reference", other, "qtrans_reference_users"), condition)
	}
	switch {
	case isMember(r) == never:
		return never
	case members.Kind == ir.MemberAt:
		return all(isMember(r), fmt.Sprint(count("<"), " < ", members.N), fmt.Sprint(count("<="), " >= ", members.N))
	case members.Kind == ir.MembersOfSize:
		return all(isMember(r), fmt.Sprint(count(""), " = ", members.N))
	}
	return isMember(r)
}

package lower

import (
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A chain is the variable with qualifiers after it. Its path leads to at most
// one instance, and its value is that instance, or one of its attributes.
type chain struct {
	ir.Expr
	path ir.Path
	// attributes are the meanings of the last name, or nil for the instance itself.
	attributes []*schema.Attribute
	name       ir.Name
	members    ir.Members
	static     typeinfo.Static
}

func (l lowerer) chain(expr ir.Expr) (chain, bool) {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Ident:
		return chain{Expr: e, static: l.static}, e.Name.Key() == l.variable
	case *ir.Group:
		path, _, ok := l.instance(e.Of)
		entity := l.schema.Entity(e.Entity.Text)
		if !ok || entity == nil {
			break
		}
		return chain{Expr: e, path: append(path, typeOf(e, entity)), static: typeinfo.Instances(entity)}, true
	case *ir.Dot:
		path, static, ok := l.instance(e.Of)
		if !ok {
			break
		}
		attributes, err := static.Entities(l.schema).Attributes(e.Name)
		return chain{Expr: e, path: path, attributes: attributes, name: e.Name, static: typeinfo.Declared(attributes)}, err == nil
	case *ir.Index:
		return l.indexed(e)
	}
	return chain{}, false
}

func (l lowerer) indexed(e *ir.Index) (chain, bool) {
	c, ok := l.chain(e.Of)
	index, isLiteral := e.From.(*ir.Literal)
	if !ok || !isLiteral || index.Kind != ir.IntegerLiteral || e.To != nil || !c.isCollection() {
		return chain{}, false
	}
	position, err := strconv.Atoi(index.Text)
	c.Expr, c.members, c.static = e, ir.Members{At: at(index), Kind: ir.MemberAt, N: position}, c.static.Members()
	return c, err == nil && position > 0
}

// isCollection reports whether the value is a whole list, set or bag. An ARRAY
// is not one: it may start anywhere and have gaps, and QUERY keeps its size.
func (c chain) isCollection() bool {
	return c.attributes != nil && c.members.Kind == ir.WholeValue && !slices.ContainsFunc(c.static, func(t *schema.Type) bool {
		return !t.Base().Kind.IsAggregate() || t.Base().Kind == schema.Array
	})
}

// isSingle reports whether the value cannot be an aggregate.
func (c chain) isSingle() bool { return c.static.Class()&typeinfo.Aggregates == 0 }

// instance returns the path to the instance that an expression is, if it is one.
func (l lowerer) instance(expr ir.Expr) (ir.Path, typeinfo.Static, bool) {
	c, ok := l.chain(expr)
	if !ok || !c.isSingle() {
		return nil, nil, false
	}
	return slices.Concat(c.path, c.references()), c.static, true
}

// each makes a step for each meaning that passes a test.
func (c chain) each(fits func(typeinfo.Summary) bool, step func(ir.Attribute, *schema.Attribute) ir.Path) []ir.Path {
	var branches []ir.Path
	for _, a := range c.attributes {
		if !fits(typeinfo.Summarize(a.Type)) {
			continue
		}
		declaration := a.Original
		if a.Name.Key() != declaration.Name.Key() {
			declaration = a
		}
		branches = append(branches, step(typeinfo.Naming(ir.Attribute{Name: c.name, Members: c.members}, declaration), a))
	}
	return branches
}

// references returns the steps from the end of the path to the instances in the value.
func (c chain) references() ir.Path {
	if c.attributes == nil {
		return nil
	}
	branches := c.each(typeinfo.Summary.HoldsInstances, func(a ir.Attribute, _ *schema.Attribute) ir.Path {
		return ir.Path{&ir.Fwd{At: at(c), Attribute: a}}
	})
	if len(branches) == 0 {
		return not(c, nil)
	}
	return combined(c, ir.Union, branches...)
}

// values returns the filter, at the end of the path, for values that pass a test.
func (c chain) values(test ir.Condition) ir.Path {
	return anyOf(c, c.each(typeinfo.Summary.HoldsValues, func(a ir.Attribute, _ *schema.Attribute) ir.Path {
		return ir.Path{&ir.Val{At: at(c), Attribute: a, Test: test}}
	})...)
}

// isSet returns the filter for the instances on which the value is not unset.
func (c chain) isSet() ir.Path {
	if c.attributes == nil {
		return reaching(c, c.path)
	}
	ways := []ir.Path{c.references(), c.values(nil)}
	for _, a := range c.attributes {
		summary := typeinfo.Summarize(a.Type)
		switch named := typeinfo.Naming(ir.Attribute{Name: c.name}, a); {
		case summary.Depth == 0 || summary.HoldsValues() || c.members.Narrows():
		case a.Kind == schema.Inverse:
			ways = append(ways, ir.Path{typeOf(c, a.Original.Entity)})
		default:
			// An empty aggregate is set, and fwd finds nothing in it.
			named.Members = ir.Members{At: at(c), Kind: ir.MembersOfSize}
			ways = append(ways, ir.Path{&ir.Val{At: at(c), Attribute: named}})
		}
	}
	return reaching(c, c.path, anyOf(c, ways...))
}

// isShallow reports whether isSet is exact: an aggregate of references that
// holds only empty aggregates would escape it.
func (c chain) isShallow() bool {
	summary := typeinfo.Summarize(c.static...)
	return !summary.Open && (summary.HoldsValues() || summary.Depth == 0 || summary.Depth == 1 && !c.members.Narrows()) || c.attributes == nil
}

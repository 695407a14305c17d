package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// goal binds only the names of views, since any other means whatever each instance has by it.
// It returns what is known of the first column.
func (c *checker) goal(g *ir.Goal) (*ir.Goal, walk) {
	bound := ir.GoalOf(c.predicate(g.Predicates[0]))
	bound.At = g.At
	first := bound.Predicates[0]
	end := flow{types: c.argumentType(first, 0, map[*ir.Predicate]bool{})}
	if len(first.Clauses) == 1 && first.Arity > 0 {
		end.entity, end.byName = c.viewsIn(g.Predicates[0].Clauses[0], nil).of(ir.Term{}), true
	}
	return bound, walk{end: end}
}

func (c *checker) predicate(p *ir.Predicate) *ir.Predicate {
	if bound := c.predicates[p]; bound != nil {
		return bound
	}
	bound := &ir.Predicate{Name: p.Name, Arity: p.Arity, Inner: p.Inner}
	c.predicates[p] = bound
	for _, written := range p.Clauses {
		c.grow(len(written.Body), written.Span)
		failures, reported := c.failures, len(c.faults)
		clause := c.viewsIn(written, c.passed[p]).Clause
		if bound.Clauses = append(bound.Clauses, clause); c.failures == failures {
			c.clause(clause)
		}
		quoteGuesses(c.faults[reported:], written)
	}
	for _, clause := range bound.Clauses {
		for _, atom := range clause.Body {
			if atom.Callee != nil {
				atom.Callee = c.predicate(atom.Callee)
			}
		}
	}
	return bound
}

func (c *checker) argumentType(p *ir.Predicate, index int, entered map[*ir.Predicate]bool) typeinfo.Set {
	if index >= p.Arity || entered[p] {
		return typeinfo.Of(c.Schema)
	}
	entered[p] = true
	var sets []typeinfo.Set
	for _, clause := range p.Clauses {
		argument := ir.Term{Variable: index}
		set := logic.TypeOf(c.Schema, clause.Body, argument)
		for _, atom := range clause.Body {
			at := slices.IndexFunc(atom.Args, func(t ir.Term) bool { return logic.IsSame(t, argument) })
			if at >= 0 && atom.Kind == ir.Holds && !set.Known() {
				set = c.argumentType(atom.Callee, at, entered)
			}
		}
		sets = append(sets, set)
	}
	return typeinfo.Union(sets[0], sets[1:]...)
}

func (c *checker) clause(clause *ir.Clause) {
	failures := c.failures
	for _, atom := range clause.Body {
		if atom.Kind != ir.IsOf && atom.Kind != ir.Has {
			if atom.Callee != nil || slices.ContainsFunc(atom.Args, func(arg ir.Term) bool { return isOwner(clause, arg) }) {
				c.warnOfQuotedNumbers(atom.Args)
			}
			continue
		}
		if owner := atom.Args[0]; !owner.IsVariable() && owner.Kind != ir.InstanceTerm {
			c.report(asInstance(diag.Errorf(owner.Span, diag.TypeMismatch, "%s is not an instance", owner.Span.Text()).
				WithHint("a variable starts with a capital, and an instance is written '#23'"), owner))
		}
		if name := atom.Args[1]; !name.IsVariable() && name.Kind != ir.WordTerm {
			c.report(diag.Errorf(name.Span, diag.TypeMismatch, "%s is not a name", name.Span.Text()))
		} else if name.IsVariable() {
			c.capitalName(clause, atom, name)
		} else if atom.Kind == ir.IsOf && atom.Path == nil {
			_, err := c.Schema.Root.Entity(name.Name())
			c.report(err)
		}
	}
	for _, atom := range clause.Body {
		if atom.Kind == ir.Has && atom.Path == nil && !atom.Args[1].IsVariable() && c.failures == failures {
			c.has(clause, atom)
		}
	}
}

// isOwner reports whether a clause takes a term for an instance.
func isOwner(clause *ir.Clause, term ir.Term) bool {
	return slices.ContainsFunc(clause.Body, func(a *ir.Atom) bool {
		return (a.Kind == ir.IsOf || a.Kind == ir.Has) && logic.IsSame(a.Args[0], term)
	})
}

func (c *checker) warnOfQuotedNumbers(terms []ir.Term) {
	for _, term := range terms {
		if c.warnOfQuotedNumbers(term.Members); isSpeltLikeInstance(term) {
			c.report(asInstance(diag.Warningf(term.Span, diag.BadLiteral, "%s equals no instance", term.Span.Text()), term))
		}
	}
}

// capitalName warns of a variable that is spelt like the entity or attribute that must have been meant.
func (c *checker) capitalName(clause *ir.Clause, atom *ir.Atom, name ir.Term) {
	const shortest = 4
	written := clause.Variables[name.Variable]
	usesName := func(other *ir.Atom) bool { return other != atom && other.Mentions(name.Variable) }
	if len(written.Text) < shortest || slices.ContainsFunc(clause.Body, usesName) {
		return
	}
	isName := c.Schema.Entity(written.Text) != nil
	if owners := logic.TypeOf(c.Schema, clause.Body, atom.Args[0]); atom.Kind == ir.Has {
		_, isName, _ = owners.Own(written.Text)
	}
	if isName {
		c.report(guess.Words(diag.Warningf(name.Span, diag.StrayVariable,
			"%s starts with a capital, so it is a variable, and matches any name", written.Text).
			WithHint("write '"+written.Text+"'"), written.Text, "'"+written.Text+"'", name.Span))
	}
}

func (c *checker) has(clause *ir.Clause, atom *ir.Atom) {
	owner, name, value := atom.Args[0], atom.Args[1].Name(), atom.Args[2]
	owners := logic.TypeOf(c.Schema, clause.Body, owner)
	attributes, err := owners.Attributes(name)
	switch {
	case err != nil && diag.From(err)[0].Code == diag.AmbiguousAttribute:
		return
	case err != nil:
		for _, inner := range logic.Inside(clause.Body, value) {
			others := typeinfo.Of(c.Schema).Narrow(logic.Entities(c.Schema, clause.Body, inner)...)
			if own, complete, _ := others.Own(name.Text); complete && typeinfo.Summarize(own[0].Type).HoldsInstances() {
				err = diag.Errorf(name.Span, diag.WrongDirection, "%s is an attribute of %s, not of %s", name.Text, others, owners).
					WithHint("swap " + owner.Span.Text() + " and " + inner.Span.Text()).WithFixes(swapping(owner.Span, inner.Span))
			}
		}
		c.report(c.Views.Hint(err, view.Subject{Types: owners}, name))
	default:
		c.goalValue(clause, value, attributes)
	}
}

// goalValue warns of what a clause says of an attribute's value.
func (c *checker) goalValue(clause *ir.Clause, value ir.Term, attributes []*schema.Attribute) {
	summary := typeinfo.Summarize(typeinfo.Declared(attributes)...)
	isList := !slices.ContainsFunc(attributes, func(a *schema.Attribute) bool { return !a.Type.Base().Kind.IsAggregate() })
	uses := func(kind ir.AtomKind, index int) bool {
		return slices.ContainsFunc(clause.Body, func(a *ir.Atom) bool { return a.Kind == kind && logic.IsSame(a.Args[index], value) })
	}
	never := func(format string, args ...any) diag.Diagnostic {
		return diag.Warningf(value.Span, diag.NeverMatches, format, args...)
	}
	switch {
	case summary.Open:
	case isList && (uses(ir.IsOf, 0) || uses(ir.Has, 0) || !value.IsVariable() && value.Kind != ir.ListTerm):
		c.report(never("%s is an aggregate, so its value is a list", attributes[0]).WithHint("take each member with member/2"))
	case summary.Depth == 0 && uses(ir.Member, 1):
		c.report(never("%s is not an aggregate, so it has no members", attributes[0]))
	case value.Kind == ir.WordTerm && summary.Only(schema.Enumeration) &&
		!slices.ContainsFunc(summary.Scalars, func(t *schema.Type) bool { return slices.Contains(t.Items, value.Text) }):
		c.report(guess.Name(diag.Warningf(value.Span, diag.BadLiteral,
			"%s is not an item of %s, so it equals nothing", value.Span.Text(), attributes[0].Type).
			WithHint("items are in lower case"), value.Name().Key(), summary.Scalars[0].Items, value.Span))
	case value.Kind == ir.WordTerm && !summary.Has(schema.String, schema.Enumeration, schema.Boolean, schema.Logical, schema.Binary),
		value.Kind == ir.NumberTerm && !summary.HasNumbers():
		c.report(asInstance(diag.Warningf(value.Span, diag.BadLiteral,
			"%s is not a value of %s (%s), so it equals nothing", value.Span.Text(), attributes[0], attributes[0].Type), value))
	default:
		for _, inner := range logic.Inside(clause.Body, value) {
			for _, e := range logic.Entities(c.Schema, clause.Body, inner) {
				if !summary.HoldsInstances() {
					c.report(never("%s holds no instances (%s)", attributes[0], attributes[0].Type))
				}
				c.lintType(flow{types: typeinfo.Reached(c.Schema, summary)}, e, inner.Span)
			}
		}
	}
}

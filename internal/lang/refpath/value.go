package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// isAboutValue reports whether the name of a type speaks of the pending attribute, not of its owner.
func (b *binder) isAboutValue(c cursor, d *schema.DefinedType) bool {
	all := typeinfo.Summarize(c.pending.static...)
	if !isSelect(d) {
		return true
	}
	return c.pending.isOpen() && (c.open != nil || slices.Contains(all.Selects, d) || !summaryOf(d).HoldsInstances())
}

// valueType binds the name of the pending value's type. Only in a select does it test anything.
func (b *binder) valueType(c cursor, t *term, d *schema.DefinedType) cursor {
	h := c.pending.entering()
	c.pending = h
	if t.head.members.Span.Source != nil {
		h.Members = t.head.members
	}
	if h.mapped != nil {
		fail(diag.Errorf(t.Span, diag.Unsupported, "the type of a mapped attribute's value cannot be tested"))
	}
	now, named := h.summary(), summaryOf(d)
	switch {
	case d == h.chosen, isSelect(d) && (t.chooses || t.extended || covers(named, now)):
	case h.chosen != nil && !isSelect(h.chosen) && isDefinedAs(d, h.chosen):
		h.chosen, h.borrowed = d, false
	case len(now.Selects) == 0 && (h.chosen == nil || isDefinedAs(h.chosen, d)):
		if !slices.ContainsFunc(now.Tags, func(tag *schema.DefinedType) bool { return isDefinedAs(tag, d) }) {
			b.warn(t.Span, diag.TypeMismatch, "%s is not declared as %s; any value of it is taken", h.Name.Text, d.Name)
		}
	case slices.ContainsFunc(slices.Concat(h.static, h.static.Members()), func(own *schema.Type) bool { return own.Defined == d }):
	case !now.Admits(d) && !slices.Contains(now.Selects, d) && !slices.ContainsFunc(now.Tags, named.Admits):
		fail(diag.Errorf(t.Span, diag.BadSelect, "%s cannot be a %s here", h.Name.Text, d.Name))
	case !isSelect(d) && !named.HoldsValues() && h.static.Class()&typeinfo.Aggregates != 0 && h.static[0].Base().Kind.IsAggregate():
		fail(diag.Errorf(t.Span, diag.Unsupported, "an aggregate of instances cannot be picked out of another aggregate"))
	default:
		h.chosen, h.borrowed = d, false
		b.faults.Add(typeinfo.OpenChoices(d, t.Span)...)
	}
	if isSelect(d) && !h.isOpen() {
		return b.followed(c, t.Span)
	}
	return c
}

func covers(outer, inner typeinfo.Summary) bool {
	return len(union(outer.Tags, inner.Tags)) == len(outer.Tags) && len(union(outer.Entities, inner.Entities)) == len(outer.Entities)
}

func isDefinedAs(tag, base *schema.DefinedType) bool {
	return typeinfo.Summary{Tags: []*schema.DefinedType{base}}.Admits(tag)
}

// isItem reports whether a name after "=" is an enumeration item or a logical without its dots.
func (b *binder) isItem(c cursor, t *term) bool {
	if !c.awaits("=") && !c.awaits("!=") || len(t.attributes) > 0 || t.template.Text != "" {
		return false
	}
	all, key := c.pending.summary(), t.head.Key()
	if (c.pending.mapped != nil || all.Has(schema.Boolean, schema.Logical)) && (key == "true" || key == "false" || key == "unknown") {
		return true
	}
	return slices.ContainsFunc(all.Scalars, func(scalar *schema.Type) bool { return slices.Contains(scalar.Items, key) }) &&
		(len(all.Selects) == 0 || b.schema.Root.Lookup(key) == nil)
}

// literal binds the right side of a comparison. After "entity.attribute" the
// path stays on the entity, and after the name of a type it stays on the value.
func (b *binder) literal(c cursor, l *literal) cursor {
	if c.pending == nil || !c.pending.holdsValues() {
		fail(diag.Errorf(l.Span, diag.TypeMismatch, "the path is on instances here, which cannot be compared with a value").
			WithHint("name an attribute that holds values"))
	}
	comparison := &ir.Comparison{At: l.At, Op: ir.Neq, Text: l.text}
	if c.awaits("=") {
		comparison.Op = ir.Eq
	}
	if c.awaits("~") {
		comparison.Op = ir.Matches
	}
	switch l.kind {
	case itemToken:
		comparison.Text = strings.ToLower(l.text)
	case paramToken:
		comparison.Text, comparison.Param = "", ir.Name{Text: l.text, Span: l.Span}
	}
	if all := c.pending.summary(); c.pending.mapped == nil && !all.Open {
		b.checkLiteral(c.pending, all, l)
	}
	c.pending, c.open = c.pending.testing(comparison), nil
	if !c.pending.entered {
		return c.backToOwners()
	}
	return c
}

// checkLiteral covers what the XML, whose literals have no type, would take silently in another sense.
func (b *binder) checkLiteral(h *pendingAttribute, all typeinfo.Summary, l *literal) {
	switch {
	case l.kind == numberToken && !all.HasNumbers() && !all.Has(schema.String):
		fail(diag.Errorf(l.Span, diag.TypeMismatch, "%s holds no numbers", h.Name.Text))
	case l.kind == numberToken && !all.HasNumbers():
		b.warnWithFix(l.Span, l.quoting(),
			diag.Warningf(l.Span, diag.BadLiteral, "%s holds text, so this number is read as the text %s", h.Name.Text, l.text).
				WithHint("put it in quotes"))
	case l.kind == numberToken:
		b.reliesOn(l.Span)
	case l.kind == itemToken && !all.Has(schema.Enumeration, schema.Boolean, schema.Logical):
		fail(diag.Errorf(l.Span, diag.TypeMismatch, "%s holds no enumeration items or logicals", h.Name.Text))
	}
}

func (h *pendingAttribute) testing(condition ir.Condition) *pendingAttribute {
	return h.changed(func(h *pendingAttribute) {
		if h.borrowed = false; h.test != nil {
			condition = &ir.Junction{At: h.At, Op: ir.And, Terms: []ir.Condition{h.test, condition}}
		}
		h.test = condition
	})
}

// constrained applies a constraint's filters to the value. In an aggregate they
// must hold of one and the same member, so they become its test.
func (c cursor) constrained(at ir.At, filters ir.Path) cursor {
	h := c.pending
	if h == nil || !h.entered || h.Members.Kind != ir.AnyMember || !h.holdsValues() || len(filters) == 0 {
		return c.then(filters...)
	}
	condition := h.asCondition(at, filters, true)
	if condition == nil {
		fail(diag.Errorf(at.Span, diag.Unsupported, "a constraint on the members of %s can only compare them with values", h.Name.Text))
	}
	c.pending = h.testing(condition)
	return c
}

// asCondition returns the test that filters make of the pending value, or its opposite. It is nil if they do more.
func (h *pendingAttribute) asCondition(at ir.At, filters ir.Path, want bool) ir.Condition {
	joined := func(all bool, terms []ir.Condition) ir.Condition {
		if len(terms) == 0 || slices.Contains(terms, nil) {
			return nil
		}
		if all == want {
			return &ir.Junction{At: at, Op: ir.And, Terms: terms}
		}
		return &ir.Junction{At: at, Op: ir.Or, Terms: terms}
	}
	var terms []ir.Condition
	for _, filter := range filters {
		var condition ir.Condition
		switch f := filter.(type) {
		case *ir.Not:
			condition = h.asCondition(at, f.Path, !want)
		case *ir.Combine:
			var branches []ir.Condition
			for _, branch := range f.Branches {
				branches = append(branches, h.asCondition(at, branch, want))
			}
			condition = joined(f.Op.NeedsAll(), branches)
		case *ir.Val:
			if f.Name == h.Name && (len(f.Select) == 0 || h.chosen != nil) {
				condition = oriented(f.Test, want)
			}
		case *ir.In, *ir.Type, *ir.Fwd, *ir.Inv, *ir.Filter, *ir.Closure, *ir.Call, *ir.Shared:
			// These do more than test the value.
		}
		terms = append(terms, condition)
	}
	return joined(true, terms)
}

func oriented(condition ir.Condition, want bool) ir.Condition {
	if want {
		return condition
	}
	switch c := condition.(type) {
	case *ir.Comparison:
		if opposite := *c; c.Op.IsEquality() {
			opposite.Op = map[ir.CompareOp]ir.CompareOp{ir.Eq: ir.Neq, ir.Neq: ir.Eq}[c.Op]
			return &opposite
		}
	case *ir.Junction:
		opposite := &ir.Junction{At: c.At, Op: map[ir.SetOp]ir.SetOp{ir.And: ir.Or, ir.Or: ir.And}[c.Op]}
		for _, term := range c.Terms {
			opposite.Terms = append(opposite.Terms, oriented(term, false))
		}
		if !slices.Contains(opposite.Terms, nil) {
			return opposite
		}
	}
	return nil
}

package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A pendingAttribute is an attribute that a path has named. No step moves onto a value, so
// the cursor stays on the owner, and what the path says of the value collects
// here. It is never changed once made.
type pendingAttribute struct {
	ir.At
	ir.Attribute
	// static is its type, unless it is an attribute of a view, with mapped set.
	static typeinfo.Static
	mapped *viewAttribute
	// then are the attributes that are listed after it.
	then []ir.Name
	// entered is set once the path speaks of the value, not the owner.
	entered bool
	// borrowed is set inside a constraint, until that says something new of the value.
	borrowed bool
	// chosen is the choice of a select that the value must be.
	chosen *schema.DefinedType
	test   ir.Condition
	faults *diag.List
}

func (h *pendingAttribute) summary() typeinfo.Summary {
	if h.chosen != nil {
		return summaryOf(h.chosen)
	}
	return typeinfo.Summarize(h.static...)
}

func (h *pendingAttribute) holdsValues() bool {
	if h.mapped != nil {
		return h.mapped.values
	}
	return h.summary().HoldsValues()
}

func (h *pendingAttribute) holdsInstances() bool {
	if h.mapped != nil {
		return h.mapped.instances && h.test == nil
	}
	return h.summary().HoldsInstances() && h.test == nil
}

// isOpen reports whether the name of a type may still have to pick among the values.
func (h *pendingAttribute) isOpen() bool {
	return h.holdsValues() || h.mapped == nil && len(h.summary().Tags) > 0
}

func (h *pendingAttribute) isSimple(kind schema.Kind) bool {
	return h.mapped == nil && h.summary().Only(kind)
}

func (h *pendingAttribute) reaches() typeFacts {
	if h.mapped != nil {
		return typeFacts{anchored: true, view: h.mapped.Target()}
	}
	k := among(h.summary().Entities...)
	for _, t := range slices.Concat(h.static, h.static.Members()) {
		if t.Defined != nil && len(h.static) == 1 {
			k.selects = append(k.selects, t.Defined)
		}
	}
	return k
}

func (h *pendingAttribute) changed(change func(*pendingAttribute)) *pendingAttribute {
	copied := *h
	change(&copied)
	return &copied
}

func (h *pendingAttribute) entering() *pendingAttribute {
	return h.changed(func(h *pendingAttribute) { h.entered = true })
}

func (h *pendingAttribute) holdsNoInstances(at diag.Span) error {
	return diag.Errorf(at, diag.AttributeKind, "%s holds values, and the path goes on as if it held instances", h.Name.Text)
}

// choiceTest returns the filter for a chosen aggregate of instances, which fwd cannot pick out.
func (h *pendingAttribute) choiceTest() ir.Path {
	if h.chosen == nil || isSelect(h.chosen) {
		return nil
	}
	value := &ir.Dot{At: h.At, Of: &ir.Ident{At: h.At, Name: ir.Name{Text: "SELF", Span: h.Span}}, Name: h.Name}
	return ir.Path{&ir.Filter{At: h.At, Entity: h.Entity, Test: typeinfo.HasType(h.At, value, h.chosen)}}
}

// instances returns the steps from the owner to the instances that the attribute holds.
func (h *pendingAttribute) instances() ir.Path {
	path := append(h.choiceTest(), h.steps(false, func(a ir.Attribute) ir.Step { return &ir.Fwd{At: h.At, Attribute: a} })...)
	if h.chosen != nil && isSelect(h.chosen) {
		path = append(path, anyType(h.At, h.summary().Entities))
	}
	return path
}

// value takes in the choices that are defined on the chosen one, as TYPEOF does. A select in XML means one choice alone.
func (h *pendingAttribute) value(output ir.Output) ir.Path {
	if h.chosen == nil || isSelect(h.chosen) {
		return h.choice(output)
	}
	var ways []ir.Path
	all := typeinfo.Summarize(h.static...)
	if all.Admits(h.chosen) || len(all.Tags) == 0 {
		ways = []ir.Path{h.choice(output)}
	}
	for _, tag := range all.Tags {
		if tag != h.chosen && isDefinedAs(tag, h.chosen) {
			ways = append(ways, h.changed(func(h *pendingAttribute) { h.chosen = tag }).choice(output))
		}
	}
	return view.Either(h.At, ways)
}

func (h *pendingAttribute) choice(output ir.Output) ir.Path {
	val := ir.Val{At: h.At, Attribute: h.Attribute, Test: h.test, Output: output, Then: h.then}
	if h.chosen != nil {
		val.Select = []ir.Name{typeinfo.NameOf(h.chosen, h.Span)}
	} else if output == ir.KeptInstances && h.test == nil && h.mapped == nil &&
		!h.Members.Narrows() && !h.holdsInstances() && h.static.Class() == typeinfo.Aggregates &&
		h.static[0].Base().Kind != schema.Array {
		// An empty aggregate is set, but has nothing to reach.
		val.Members = ir.Members{At: h.At, Kind: ir.MemberAt, N: 1}
	}
	return h.steps(true, func(a ir.Attribute) ir.Step {
		own := val
		own.Entity = a.Entity
		return &own
	})
}

// ending returns the steps that end a path on the attribute.
func (h *pendingAttribute) ending(output ir.Output) ir.Path {
	switch {
	case !h.holdsInstances():
		return h.value(output)
	case !h.holdsValues() && output == ir.KeptInstances && h.choiceTest() != nil && !h.Members.Narrows():
		return h.choiceTest()
	case !h.holdsValues():
		return h.instances()
	case h.mapped != nil:
		return ir.Path{&ir.Combine{At: h.At, Op: ir.Union, Branches: []ir.Path{h.instances(), h.value(output)}}}
	}
	// Each choice is spelt out, so that either half can be said by itself.
	for _, d := range h.summary().Selects {
		h.faults.Add(typeinfo.OpenChoices(d, h.Span)...)
	}
	both := &ir.Combine{At: h.At, Op: ir.Union, Branches: []ir.Path{append(h.instances(), anyType(h.At, h.summary().Entities))}}
	for _, tag := range h.summary().Tags {
		if chosen := h.changed(func(h *pendingAttribute) { h.chosen = tag }); chosen.holdsValues() {
			both.Branches = append(both.Branches, chosen.choice(output))
		}
	}
	return ir.Path{both}
}

func (b *binder) followed(c cursor, at diag.Span) cursor {
	if !c.pending.holdsInstances() {
		fail(c.pending.holdsNoInstances(at))
	}
	c = c.then(c.pending.instances()...)
	c.typeFacts, c.pending, c.left = c.pending.reaches(), nil, nil
	return c
}

// backToOwners goes back to the owners of the pending attribute that have a value for it.
func (c cursor) backToOwners() cursor {
	if h := c.pending; !h.borrowed {
		c = c.then(testOf(h.At, h.ending(ir.KeptInstances))...)
	}
	c.pending = nil
	return c
}

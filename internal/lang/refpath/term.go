package refpath

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (b *binder) term(c cursor, t *term) cursor {
	c.arrivedBy = nil
	switch byInverse := c.awaits("<-"); {
	case byInverse && t.attributes == nil:
		fail(noAttributeAfter(c.open))
	case byInverse:
		return b.inverse(c, t)
	case c.pending != nil && b.isItem(c, t):
		return b.literal(c, &literal{t.At, itemToken, t.head.Text})
	case c.awaits("~"):
		fail(diag.Errorf(c.open.Span, diag.Structure, "~ takes a string or a parameter, not a name"))
	case c.awaits("!="):
		fail(diag.Errorf(c.open.Span, diag.Structure, "!= takes a value, not a name").WithHint("to refuse a type, write !{type}"))
	}
	return b.attributes(b.name(c, t), t, t.attributes)
}

// attributes binds the names after the dots of a term. owner is nil unless the first follows the term's head.
func (b *binder) attributes(c cursor, owner *term, attributes []indexed) cursor {
	afterView := false
	for i, attribute := range attributes {
		if c.pending != nil {
			c = b.followed(c, attribute.Span)
		}
		on := b.subject(c.typeFacts, owner)
		on.Named = on.Named || afterView
		meaning := b.meaning(on, attribute)
		if afterView = meaning != nil && meaning.Group != nil; !afterView {
			return eachMeaning(c, meaning, attribute, func(c cursor, meaning *view.Meaning) cursor {
				c.pending, c.arrivedBy = b.lookupAttribute(c.typeFacts, owner, meaning, attribute), nil
				return b.attributes(c, nil, attributes[i+1:])
			})
		}
		c = b.entering(c, meaning.Group, &ir.Type{At: ir.At{Span: attribute.Span}, Entities: []ir.Name{attribute.Name}})
		owner, c.arrivedBy = nil, nil
	}
	c.open = nil
	return c
}

// eachMeaning forks for a name that is the schema's on some instances, and a view's on others.
func eachMeaning(c cursor, meaning *view.Meaning, name indexed, bind func(cursor, *view.Meaning) cursor) cursor {
	if meaning == nil || !meaning.OrSchema || meaning.Known {
		return bind(c, meaning)
	}
	c.at = ir.At{Span: name.Span}
	return merged(c, []cursor{bind(c.branch(), nil), bind(c.branch(), meaning)})
}

// name binds the name at the head of a term.
func (b *binder) name(c cursor, t *term) cursor {
	if entry := b.view(t); entry != nil || t.template.Text != "" {
		return b.viewEntity(c, t, entry)
	}
	switch object := b.schema.Root.Lookup(t.head.Text).(type) {
	case *schema.Entity:
		return b.entity(b.leave(c, t), t, object)
	case *schema.DefinedType:
		if t.exact {
			fail(diag.Errorf(t.Span, diag.UnknownEntity, "%s is a type, not an entity", object.Name))
		}
		if c.pending != nil && b.isAboutValue(c, object) {
			return b.valueType(c, t, object)
		}
		if !isSelect(object) {
			fail(diag.Errorf(t.Span, diag.TypeMismatch, "%s is a type of values, and no attribute leads to it here", object.Name))
		}
		return b.choice(b.leave(c, t), t, object)
	}
	if c.pending != nil && c.pending.isSimple(schema.Kind(strings.ToUpper(t.head.Text))) {
		c.pending = c.pending.entering()
		return c
	}
	if !b.extensions[t.head.Key()] {
		fail(b.unknown(t.head.Name))
	}
	if t.extension && !b.continuing {
		b.warn(t.Span, diag.UnknownType, "%s has no select %s, as a long form may not; it is skipped", b.schema.Name, t.head.Text)
	}
	c.left = nil
	return c
}

func (b *binder) unknown(name ir.Name) error {
	fault := diag.Errorf(name.Span, diag.UnknownEntity, "%s has no entity or type %q", b.schema.Name, name.Text)
	// A path for another schema is dropped unseen, and a search of the names would take longer than all the rest.
	if b.optional {
		return fault
	}
	names := b.schema.Root.Names(schema.EntityDeclaration, schema.TypeDeclaration)
	if !b.inTable {
		names = append(names, b.views.Names()...)
	}
	fault = guess.Name(fault, name.Text, names, name.Span)
	for at, r := range name.Text {
		if e := b.schema.Entity(name.Text[:at]); r == '_' && e != nil {
			if attribute, err := e.Attribute(ir.Name{Text: name.Text[at+1:]}); err == nil {
				dotted := e.Name + "." + attribute.Name.Text
				fault = guess.Words(fault.WithHint(ident.Question(dotted)).WithFixes(), name.Text, dotted, name.Span)
			}
		}
	}
	return fault
}

// leave deals with a pending attribute when the next name is that of instances:
// the attribute's own or, if no operator follows the attribute, its owners.
func (b *binder) leave(c cursor, t *term) cursor {
	if t.head.members.Kind == ir.MemberAt {
		b.warn(t.head.members.Span, diag.Ignored, "%s is not an aggregate, so this index has no effect", t.head.Text)
	}
	h := c.pending
	if h == nil {
		return c
	}
	entities := b.entitiesOf([]*term{t})
	onOwner, onTarget := c.fits(entities), h.holdsInstances() && h.reaches().fits(entities)
	switch {
	case c.open != nil, h.entered && h.holdsInstances():
		return b.followed(c, t.Span)
	case onTarget && !onOwner:
		b.warnWithFix(t.Span, h.arrowTo(t, !h.isOpen()),
			diag.Warningf(t.Span, diag.Nonstandard, "there is no -> before %s; the path goes on from the value of %s", t.head.Text, h.Name.Text))
		return b.followed(c, t.Span)
	case onTarget && !h.borrowed:
		b.faults.Add(diag.Warningf(t.Span, diag.AmbiguousPath,
			"there is no -> before %s, so it is read as the owner of %s, not its value", t.head.Text, h.Name.Text).WithFixes(h.arrowTo(t, false)))
	}
	b.reliesOn(t.Span)
	return c.backToOwners()
}

func (b *binder) entity(c cursor, t *term, e *schema.Entity) cursor {
	if !b.warnIfBeside(c, t, e) && !b.warnIfExcluded(c.typeFacts, []*schema.Entity{e}, t.head.Name) {
		b.checkOperands(c, e)
	}
	test := typeTest(t.At, e)
	if test.Exact = t.exact; t.exact && len(c.oneOf) > 0 &&
		!slices.ContainsFunc(c.oneOf, func(known *schema.Entity) bool { return known == e || !known.IsA(e) }) {
		outcome := "this holds for nothing"
		if c.open != nil {
			b.reliesOn(c.open.Span)
		}
		if test.Exact = !c.awaits("<="); !test.Exact {
			outcome = "the bars only mark it as the supertype"
		}
		b.warn(t.Span, diag.AmbiguousPath, "the path is on a subtype of %s here, so %s", e.Name, outcome)
	}
	c = c.then(test)
	c.typeFacts, c.left = c.narrowed(e), e
	return c
}

// warnIfBeside is for two entities side by side that no instance is both of, which people write for either.
func (b *binder) warnIfBeside(c cursor, t *term, e *schema.Entity) bool {
	left, isEntity := c.left.(*schema.Entity)
	if c.open != nil || !isEntity || len(c.path) == 0 {
		return false
	}
	before, ok := c.path[len(c.path)-1].(*ir.Type)
	if !ok || len(before.Entities) != 1 || before.Entities[0].Key() != left.Key || !typeinfo.Exclusive(left, e) {
		return false
	}
	b.faults.Add(diag.Warningf(t.head.Span, diag.NeverMatches, "the path is on %s here, which cannot be %s, so this holds for nothing",
		left.Name, t.head.Text).WithHint(fmt.Sprintf("for either, write (%s) (%s)", left.Name, t.head.Text)).WithFixes(asAlternatives(before, t)))
	return true
}

// checkOperands warns of an operator that the schema does not bear out. Whichever
// way it is written, both sides are the same instance.
func (b *binder) checkOperands(c cursor, right schema.Object) {
	if c.open == nil || c.left == nil {
		return
	}
	leftName, rightName := c.left.Declaration().Name, right.Declaration().Name
	sub, subIsEntity := c.left.(*schema.Entity)
	super, superIsEntity := right.(*schema.Entity)
	if c.awaits("=>") {
		sub, super = super, sub
	}
	switch at := c.open.Span; {
	case c.awaits("=") && subIsEntity:
		b.warn(at, diag.Nonstandard, "%s is not a select; this is read as: it is also %s", leftName, rightName)
	case c.awaits("="):
		choices := summaryOf(c.left.(*schema.DefinedType)).Entities
		if !anyPair(choices, b.entitiesOf([]*term{{head: indexed{Name: ir.Name{Text: rightName}}}}), related) {
			b.warn(at, diag.BadSelect, "%s is not a choice of %s", rightName, leftName)
		}
	case !c.awaits("<=") && !c.awaits("=>") || !subIsEntity || !superIsEntity || sub == super:
	case sub.IsA(super):
		b.reliesOn(at)
	case super.IsA(sub):
		b.warnWithFix(at, c.open.reversal(),
			diag.Warningf(at, diag.WrongDirection, "%s is the supertype of %s, so the arrow is read the other way round", sub.Name, super.Name))
	default:
		b.warn(at, diag.Nonstandard, "neither of %s and %s is a subtype of the other, so this asks for an instance of both", leftName, rightName)
	}
}

// choice binds the name of a select that holds the instances here.
func (b *binder) choice(c cursor, t *term, d *schema.DefinedType) cursor {
	entities := summaryOf(d).Entities
	b.checkOperands(c, d)
	if !t.chooses && !t.extended && !slices.Contains(c.selects, d) && !c.within(entities) {
		b.warnIfExcluded(c.typeFacts, entities, t.head.Name)
		b.faults.Add(typeinfo.OpenChoices(d, t.Span)...)
		c = c.then(anyType(t.At, entities))
		c.typeFacts = c.narrowed(entities...)
	}
	c.selects, c.left = union(c.selects, []*schema.DefinedType{d}), d
	return c
}

// inverse binds "<- user.attribute".
func (b *binder) inverse(c cursor, t *term) cursor {
	targets := c.typeFacts
	c.open, c.typeFacts = nil, typeFacts{}
	users := b.name(c.branch(), t)
	meaning := b.meaning(b.subject(users.typeFacts, t), t.attributes[0])
	return eachMeaning(c, meaning, t.attributes[0], func(c cursor, meaning *view.Meaning) cursor {
		h := b.lookupAttribute(users.typeFacts, t, meaning, t.attributes[0])
		b.checkInverse(t, h, targets)
		c = c.then(h.backwards(t.At)...).then(users.path...)
		c.typeFacts, c.left, c.arrivedBy = users.typeFacts, users.left, h
		return b.attributes(c, nil, t.attributes[1:])
	})
}

func (b *binder) checkInverse(t *term, h *pendingAttribute, targets typeFacts) {
	switch {
	case !h.holdsInstances():
		fail(h.holdsNoInstances(t.attributes[0].Span))
	case h.Entity.Text == "":
		fail(diag.Errorf(t.Span, diag.UnknownEntity, "<- needs an entity that has the attribute %s", h.Name.Text))
	case targets.excludes(h.reaches().oneOf):
		b.warn(t.attributes[0].Span, diag.NeverMatches, "%s.%s cannot refer to %s, so this holds for nothing", t.head.Text, h.Name.Text, targets)
	case len(targets.oneOf) > 0 && len(h.reaches().oneOf) > 0 && !targets.fits(h.reaches().oneOf):
		b.warn(t.attributes[0].Span, diag.NeverMatches,
			"%s.%s cannot refer to %s, unless that is a complex instance", t.head.Text, h.Name.Text, targets)
	}
}

// lookupAttribute looks an attribute up: on the entity that its term names, if there is
// one and it can, or else on whatever the instances have been called.
func (b *binder) lookupAttribute(k typeFacts, owner *term, meaning *view.Meaning, name indexed) *pendingAttribute {
	if meaning != nil && meaning.Group == nil {
		return b.viewAttribute(meaning, name)
	}
	h := &pendingAttribute{faults: &b.faults, At: ir.At{Span: name.Span}, Attribute: ir.Attribute{Name: name.Name, Members: name.members}}
	owners := k.oneOf
	if owner != nil && b.view(owner) == nil {
		if e := b.schema.Entity(owner.head.Text); e != nil {
			owners = []*schema.Entity{e}
			if _, err := e.Attribute(name.Name); err != nil {
				owners = ownersAmong(k.named, name.Name, owners)
			}
		}
	}
	if len(owners) == 1 {
		h.Entity = typeinfo.NameOf(owners[0], name.Span)
	}
	attributes, err := typeinfo.Of(b.schema, owners...).Attributes(name.Name)
	if on := b.subject(k, owner); err != nil && (!b.inTable || on.View != nil) {
		err = b.views.Hint(err, on, name.Name)
	}
	fail(err)
	h.static = typeinfo.Declared(attributes)
	h.then = slices.DeleteFunc(slices.Clone(name.then), func(further ir.Name) bool {
		_, err := attributes[0].Entity.Attribute(further)
		return err != nil && b.optional
	})
	b.checkIndex(h, name, attributes[0])
	return h
}

func ownersAmong(named []*schema.Entity, name ir.Name, otherwise []*schema.Entity) []*schema.Entity {
	owners := slices.DeleteFunc(slices.Clone(named), func(e *schema.Entity) bool { _, err := e.Attribute(name); return err != nil })
	if len(owners) == 0 {
		return otherwise
	}
	return owners
}

func (b *binder) checkIndex(h *pendingAttribute, name indexed, attribute *schema.Attribute) {
	kind := attribute.Type.Base().Kind
	switch {
	case h.Members.Kind == ir.MemberAt && (kind == schema.Set || kind == schema.Bag):
		b.faults.Add(guess.Words(diag.Warningf(h.Members.Span, diag.AmbiguousPath,
			"%s has no order, so this is member %d as the file lists them; write [i] for any member", attribute, h.Members.N),
			strconv.Itoa(h.Members.N), "i", h.Members.Span))
	case h.Members.Kind == ir.WholeValue && h.summary().Depth > 0:
		if h.Members = (ir.Members{At: h.At, Kind: ir.AnyMember}); kind.IsAggregate() {
			b.warnWithFix(h.Span, name.anyMember(),
				diag.Warningf(h.Span, diag.MissingAggregate, "%s is an aggregate, and this is read as any member", attribute).
					WithHint("say so with [i]"))
		}
	case h.Members.Kind == ir.WholeValue:
		b.reliesOn(h.Span)
	}
}

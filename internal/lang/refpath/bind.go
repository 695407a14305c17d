package refpath

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A binder turns one path into steps. An error travels by a panic, which recovering or attempt catches.
type binder struct {
	schema  *schema.Schema
	mapping *Mapping
	views   *view.Scope
	// optional is set for a path that may name what the schema lacks.
	inTable, optional bool
	// extensions are the names beside *> and <*, which a long form may lack.
	extensions map[string]bool
	// continuing is set for the path of a module that extends a select.
	continuing bool
	// defining is the population that the path is for, if it is an entity's.
	defining *population
	faults   diag.List
	visits   int
	// onTerm, if it is set, sees where the path stands before each term.
	onTerm func(cursor, *term)
	fixing
}

func newBinder(dictionary *schema.Schema, mapping *Mapping, inTable bool) *binder {
	return &binder{schema: dictionary, mapping: mapping, views: mapping.scope(inTable), inTable: inTable, extensions: map[string]bool{}}
}

func (b *binder) noteExtensions(p *Path) {
	p.parts.terms(func(t *term) { b.extensions[t.head.Key()] = b.extensions[t.head.Key()] || t.extension })
}

func fail(err error) { support.Fail[binder](err) }

func must[T any](value T, err error) T { return support.Must[binder](value, err) }

// attempt returns the warnings so far, and the error, if any, that ends bind.
func (b *binder) attempt(bind func()) diag.List {
	err := support.Catch[binder](bind)
	b.faults.Add(diag.From(err)...)
	b.withdrawFixes()
	return b.faults
}

func (b *binder) warn(at diag.Span, code diag.Code, format string, args ...any) {
	// What cannot hold in this schema is there for another.
	if b.optional && code == diag.NeverMatches {
		return
	}
	b.faults.Add(diag.Warningf(at, code, format, args...))
}

// maxVisits bounds the work. What follows forks is bound once for each.
const maxVisits = 20_000

func (b *binder) sequence(c cursor, parts sequence) cursor {
	for len(parts) > 0 {
		parts = b.reordered(c, b.equated(b.unwrapped(parts)))
		c, parts = b.advance(c, parts[0], parts[1:]), parts[1:]
	}
	return c
}

// advance binds one part. rest is only looked at.
func (b *binder) advance(c cursor, part ir.Node, rest sequence) cursor {
	if b.visits++; b.visits > maxVisits {
		fail(diag.Errorf(part.Pos(), diag.Limit, "the path has more than %d parts, counting each way through it", maxVisits))
	}
	return b.recovering(c, part, func() cursor { return b.part(c, part, rest) })
}

func (b *binder) part(c cursor, part ir.Node, rest sequence) cursor {
	if c.lost {
		return b.searching(c, part)
	}
	if c.all {
		c = b.rejoined(c, append(sequence{part}, rest...))
	}
	if c.forks != nil {
		forks := make([]cursor, len(c.forks))
		for i, fork := range c.forks {
			forks[i] = b.advance(fork, part, rest)
		}
		return merged(c, forks)
	}
	switch p := part.(type) {
	case *operator:
		return b.operator(c, p)
	case *literal:
		return b.literal(c, p)
	case *term:
		if b.onTerm != nil {
			b.onTerm(c, p)
		}
		return b.term(c, p)
	case *equation:
		return b.equation(c, p)
	}
	return b.group(c, part.(*group))
}

// reordered moves a constraint that stands between an arrow and its operand,
// if the schema shows that it is about the side that is not the usual one.
func (b *binder) reordered(c cursor, parts sequence) sequence {
	if len(parts) < 2 || c.forks != nil {
		return parts
	}
	swapped := func() sequence { return append(sequence{parts[1], parts[0]}, parts[2:]...) }
	if op, ok := parts[0].(*operator); ok && op.text == "->" && c.pending != nil && isConstraint(parts[1]) {
		if about := b.entitiesOf(parts[1:2].heads()); c.fits(about) && c.pending.reaches().excludes(about) {
			return swapped()
		}
	}
	if user, ok := parts[1].(*term); ok && c.awaits("<-") && isConstraint(parts[0]) {
		about := b.entitiesOf(parts[:1].heads())
		switch fitsUser := among(b.entitiesOf([]*term{user})...).fits(about); {
		case fitsUser && !c.fits(about):
			return swapped()
		case fitsUser:
			b.warn(parts[0].Pos(), diag.AmbiguousPath, "this constraint fits both sides of <-, and is applied to the left one")
		}
	}
	return parts
}

func isConstraint(node ir.Node) bool {
	g, ok := node.(*group)
	return ok && g.isConstraint()
}

func (b *binder) operator(c cursor, op *operator) cursor {
	if c.pending == nil && c.arrivedBy != nil && op.text == "->" {
		c.pending = c.arrivedBy
	}
	c.open, c.arrivedBy = op, nil
	switch {
	case c.pending == nil && op.text == "->":
		fail(diag.Errorf(op.Span, diag.Structure, "-> has no attribute on its left").WithHint("write entity.attribute -> target"))
	case c.pending == nil, op.compares():
	case op.text == "<-", !c.pending.isOpen():
		return b.followed(c, op.Span)
	default:
		c.pending = c.pending.entering()
	}
	return c
}

// entitiesOf returns what the terms' instances can be, passing over names that are not known.
func (b *binder) entitiesOf(terms []*term) (all []*schema.Entity) {
	for _, t := range terms {
		if entry := b.view(t); entry != nil {
			all = union(all, b.factsOf(entry).oneOf)
			continue
		}
		switch object := b.schema.Root.Lookup(t.head.Text).(type) {
		case *schema.Entity:
			all = union(all, []*schema.Entity{object})
		case *schema.DefinedType:
			all = union(all, summaryOf(object).Entities)
		}
	}
	return all
}

func summaryOf(d *schema.DefinedType) typeinfo.Summary { return typeinfo.Summarize(must(d.Type())) }

func isSelect(d *schema.DefinedType) bool { return must(d.Type()).Base().Kind == schema.Select }

func typeTest(at ir.At, e *schema.Entity) *ir.Type {
	return &ir.Type{At: at, Entities: []ir.Name{typeinfo.NameOf(e, at.Span)}}
}

// anyType returns the test for an instance of any of the entities.
func anyType(at ir.At, entities []*schema.Entity) ir.Step {
	if len(entities) == 0 {
		return &ir.Not{At: at}
	}
	test := &ir.Combine{At: at, Op: ir.Or}
	for _, e := range entities {
		test.Branches = append(test.Branches, ir.Path{typeTest(at, e)})
	}
	return test
}

// testOf returns the filters that keep the instances from which a path reaches something.
func testOf(at ir.At, path ir.Path) ir.Path {
	filters, rest := path.Cut()
	return append(filters, rest.Having(at)...)
}

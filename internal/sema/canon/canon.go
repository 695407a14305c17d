// Package canon takes a checked query or library and gives its canonical form, so that
// equivalent queries translate to the same text whatever syntax they were written in.
//
// The form is fixed, and owes nothing to any optimiser. A path becomes runs of
// filters between moves. Each run holds the types that its attributes need,
// then its other filters in a set order. Child constraints and targets become
// filters, and the branches of every set operation are sorted.
//
// Two passes alternate until nothing changes. flatten works upwards and splits
// steps into atoms. tidy works downwards, dropping what the context implies.
package canon

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Options adjust the form.
type Options struct {
	// Inline inlines every library.
	Inline bool
	// KeepLiterals leaves the text of each comparison as it is.
	KeepLiterals bool
	// KeepEntities keeps ent on every attribute.
	KeepEntities bool
	// Params are put in place of the parameters that they name.
	Params map[string]string
	// SelfContained is Inline and KeepEntities, and takes a list of several attributes apart.
	SelfContained bool
	Selects       Selects
}

type canonizer struct {
	Options
	schema *schema.Schema
	// local holds the ids of the libraries inside the query. They are always
	// inlined, because JSDAI cannot read them.
	local map[string]bool
	err   error
}

func (c *canonizer) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// Document returns the canonical form of a checked query or library.
func Document(document ir.Document, env check.Environment, options Options) (ir.Document, error) {
	c := &canonizer{Options: options, schema: env.Schema, local: map[string]bool{}}
	canonical := c.document(document)
	if c.err != nil {
		return nil, c.err
	}
	// V1.1 has no union of values, but one unqualified name may say the same.
	plain := mapColumns(canonical, unqualified)
	if !options.SelfContained && !options.KeepEntities && !ir.Equal(plain, canonical) {
		if again, _ := check.Document(plain, env); again != nil && ir.Equal(c.document(again), canonical) {
			return plain, nil
		}
	}
	return canonical, nil
}

func (c *canonizer) document(document ir.Document) ir.Document {
	schemas := []ir.Name{{Text: ir.Name{Text: c.schema.Name}.Key(), Span: document.Pos()}}
	if library, ok := document.(*ir.Library); ok {
		return c.library(library, schemas)
	}
	q := *document.(*ir.Query)
	for _, library := range q.Libraries {
		c.local[library.ID.Text] = true
	}
	if q.Response != nil {
		q.Response = &ir.Response{At: q.Response.At, Contents: contents(q.Response.Contents)}
	}
	results := q.Results
	q.Schemas, q.Libraries, q.Results = schemas, nil, nil
	for _, result := range results {
		q.Results = append(q.Results, c.result(result))
	}
	return &q
}

func (c *canonizer) result(result *ir.Result) *ir.Result {
	r := *result
	r.Table = r.Table.WithPaths(func(link ir.Path) ir.Path {
		settled, _ := c.settle(link, nil)
		return settled.AsColumn()
	})
	isOnePath := r.Items != nil && r.Items.Spread == 1 && len(r.Items.Columns) == 1 && r.Expr == nil
	if isOnePath && r.Items.Columns[0].Distributes() && (r.Items.Exclude || !r.Path.Moves()) {
		// Only the path as a whole matters, so it is always cut at the same step.
		whole, _ := c.settle(slices.Concat(r.Path, r.Items.Columns[0]), nil)
		cut := ir.Ends(r.At, r.Name, whole)
		if !r.Items.Exclude {
			cut = ir.Pairs(r.At, r.Name, whole)
		}
		if cut.Items != nil {
			cut.Items.Sort = r.Items.Sort
		}
		r.Path, r.Items = cut.Path, cut.Items
		return &r
	}
	var known knowledge
	r.Path, known = c.settle(r.Path, nil)
	if r.Items != nil {
		items := *r.Items
		items.Columns = slices.Clone(items.Columns)
		for i, column := range items.Columns {
			settled, _ := c.settle(column, known)
			items.Columns[i] = settled.AsColumn()
		}
		if r.Items = &items; len(items.Columns) == 0 && !items.Exclude {
			r.Items = nil
		}
	}
	return &r
}

func (c *canonizer) library(library *ir.Library, schemas []ir.Name) *ir.Library {
	l := *library
	l.Schemas, l.Entities = schemas, nil
	for _, entity := range library.Entities {
		e := *entity
		e.Type, _ = c.settle(e.Type, nil)
		if e.Type.Moves() {
			// JSDAI would go where the path goes, so it must stay a test.
			e.Type, _ = c.settle(ir.Path{has(e.At, e.Type)}, nil)
		}
		e.Attributes = nil
		for _, attribute := range entity.Attributes {
			a := *attribute
			a.Path, _ = c.settle(a.Path, nil)
			e.Attributes = append(e.Attributes, &a)
		}
		slices.SortStableFunc(e.Attributes, func(a, b *ir.LibraryAttribute) int { return cmp.Compare(a.Name.Key(), b.Name.Key()) })
		l.Entities = append(l.Entities, &e)
	}
	slices.SortStableFunc(l.Entities, func(a, b *ir.LibraryEntity) int { return cmp.Compare(a.Name.Key(), b.Name.Key()) })
	return &l
}

// maxRounds is a backstop. A round that changes anything removes a step or a
// level, and real queries settle in two or three.
const maxRounds = 1000

// settle leaves each Meet until the end, since most turn out to stand in a test.
func (c *canonizer) settle(path ir.Path, known knowledge) (ir.Path, knowledge) {
	path, after := c.converge(path, known)
	if plain := c.withoutMeets(path); plain.String() != path.String() {
		return c.settle(plain, known)
	}
	return path, after
}

func (c *canonizer) converge(path ir.Path, known knowledge) (ir.Path, knowledge) {
	previous := ""
	for round := range maxRounds {
		var after knowledge
		path, after = c.tidy(c.flatten(path), known, false)
		text := path.String()
		if round > 0 && text == previous || c.err != nil {
			return path, after
		}
		previous = text
	}
	c.fail(diag.Errorf(path[0].Pos(), diag.Limit, "this path does not settle into a canonical form"))
	return path, nil
}

// mapColumns returns the document with each path that can yield values changed.
func mapColumns(document ir.Document, change func(ir.Path) ir.Path) ir.Document {
	if library, ok := document.(*ir.Library); ok {
		l := *library
		l.Entities = copies(l.Entities, func(e *ir.LibraryEntity) {
			e.Attributes = copies(e.Attributes, func(a *ir.LibraryAttribute) { a.Path = change(a.Path) })
		})
		return &l
	}
	q := *document.(*ir.Query)
	q.Results = copies(q.Results, func(r *ir.Result) {
		if r.Items != nil {
			items := *r.Items
			items.Columns, r.Items = mapPaths(items.Columns, change), &items
		}
	})
	return &q
}

func copies[T any](items []*T, change func(*T)) []*T {
	changed := make([]*T, len(items))
	for i, item := range items {
		copied := *item
		change(&copied)
		changed[i] = &copied
	}
	return changed
}

func mapPaths(paths []ir.Path, change func(ir.Path) ir.Path) []ir.Path {
	changed := make([]ir.Path, len(paths))
	for i, path := range paths {
		changed[i] = change(path)
	}
	return changed
}

// unqualified replaces a closing union of values by its first val, without ent.
func unqualified(column ir.Path) ir.Path {
	if !column.Yields() {
		return column
	}
	union, ok := column[len(column)-1].(*ir.Combine)
	if !ok || len(union.Branches[0]) == 0 {
		return column
	}
	first, ok := union.Branches[0][len(union.Branches[0])-1].(*ir.Val)
	if !ok || slices.ContainsFunc(union.Branches, func(branch ir.Path) bool {
		if len(branch) == 0 {
			return true
		}
		if val, ok := branch[len(branch)-1].(*ir.Val); ok && val.Then != nil {
			return true
		}
		attribute := ir.AttributeOf(branch[len(branch)-1])
		return attribute != nil && attribute.Name.Key() != first.Name.Key()
	}) {
		return column
	}
	val := *first
	val.Entity = ir.Name{}
	return slices.Concat(column[:len(column)-1], ir.Path{&val})
}

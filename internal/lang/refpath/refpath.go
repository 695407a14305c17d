// Package refpath is the front end for the reference paths of ISO 10303 mapping
// tables. It takes the text of a path and gives an ir.Query, or takes whole
// tables and gives a Mapping, whose library defines their entities.
//
// The notation is ambiguous without a schema, so reading takes two passes.
// Parse finds the syntax errors. Query then walks the path with a cursor that
// tracks what the schema says of each name, and emits steps.
package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Path is a parsed reference path.
type Path struct {
	ir.At
	parts sequence
}

// Parse reads a path. It is nil if the diagnostics hold an error.
func Parse(source *diag.Source) (*Path, diag.List) {
	return pathText{Span: source.Span(0, len(source.Text()))}.parse()
}

func (p pathText) parse() (*Path, diag.List) {
	path, faults := p.tree()
	if path != nil {
		if err := checkOperandSyntax(path.parts); err != nil {
			return nil, slices.Concat(faults, diag.From(err))
		}
	}
	return path, faults
}

// tree is parse, but lets an operator lack its operand.
func (p pathText) tree() (*Path, diag.List) {
	if p.cache == nil {
		return p.read()
	}
	p.cache.once.Do(func() { p.cache.path, p.cache.faults = p.read() })
	return p.cache.path, p.cache.faults
}

func (p pathText) read() (*Path, diag.List) {
	// The commonest path needs no grammar built.
	if text := p.Text(); text != "" && plainName(text) == text {
		at := ir.At{Span: p.Span}
		return &Path{at, sequence{&term{At: at, head: indexed{Name: ir.Name{Text: text, Span: p.Span}}}}}, nil
	}
	var faults diag.List
	s := scanner{plainText: p.plain(), faults: &faults}
	if err := s.scan(); err != nil {
		return nil, append(faults, diag.From(err)...)
	}
	tree, err := parseTokens(p.Source, s.tokens)
	if err != nil {
		return nil, append(faults, diag.From(err)...)
	}
	parts := builder{p.Source, &faults}.sequence(tree)
	if len(parts) == 0 {
		return nil, append(faults, diag.Errorf(p.Span, diag.WrongKind, "the path is empty"))
	}
	if faults.Err() != nil {
		return nil, faults
	}
	p.noteMarkup(parts)
	return &Path{ir.At{Span: parts[0].Pos()}, parts}, faults
}

// Rows says what a path's rows are.
type Rows uint8

// The kinds of row.
const (
	Ends   Rows = iota // the distinct instances or values that it reaches
	Starts             // the instances that it holds for
	Pairs              // each start with each of its ends
)

// Query returns the path as a query with one result. mapping may be nil. If the
// diagnostics hold an error, the query is nil or is fit only for finding more.
func (p *Path) Query(dictionary *schema.Schema, mapping *Mapping, rows Rows) (*ir.Query, diag.List) {
	b := newBinder(dictionary, mapping, false)
	b.noteExtensions(p)
	var result *ir.Result
	faults := b.attempt(func() {
		end := b.sequence(cursor{}, p.parts)
		if !end.anchored {
			fail(diag.Errorf(p.Span, diag.Structure, "the path names no entity to start from"))
		}
		result = b.result(p.At, end, rows)
	})
	if result == nil {
		return nil, faults
	}
	return &ir.Query{At: p.At, Results: []*ir.Result{result}}, faults
}

// ReadsAsExpression reports whether a text that is also valid EXPRESS is meant
// as that: it starts with a name that no path can, or indexes a population.
func (p *Path) ReadsAsExpression(dictionary *schema.Schema, mapping *Mapping) bool {
	var first *term
	p.parts.terms(func(t *term) {
		if first == nil {
			first = t
		}
	})
	if first == nil || first.head.members.Kind == ir.MemberAt {
		return true
	}
	if first.template.Text != "" || mapping.scope(false).Entity(first.head.Name) != nil {
		return false
	}
	switch object := dictionary.Root.Lookup(first.head.Text).(type) {
	case *schema.Entity:
		return false
	case *schema.DefinedType:
		return object.Source.Enumeration
	case nil:
		return strings.Contains(" true false unknown pi const_e not entity self sizeof ", " "+first.head.Key()+" ") ||
			len(p.parts) == 1 && len(first.attributes) == 0 ||
			len(p.parts) > 1 && isAlternatives(p.parts[1]) && p.parts[1].Pos().Start == first.Span.End
	}
	return true
}

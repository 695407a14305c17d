// Package jsdai knows how the local engine of JSDAI 4.5 runs a query. It takes a checked document and gives
// a spelling that JSDAI answers as qtrans does, and warnings where there is none.
//
// One set of rules serves both: a part is respelt only where the checker has a fault with it, and the
// checker then judges the outcome as it would a user's XML. The rules take the model to be valid.
//
// There are three kinds of trouble. JSDAI compares values as text (value_*.go). It stops at a reference
// that is unset (reference.go, guard.go). And its parser crashes once it has lost track of the types (tracking.go, hoist.go).
package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/canon"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// maxRounds is a backstop. One rewriting can make room for another, and real queries settle in two or three rounds.
const maxRounds = 10

// Document returns the spelling for JSDAI of a checked query or library. Given that, it returns it again.
func Document(document ir.Document, env check.Environment, params map[string]string) (ir.Document, error) {
	options := canon.Options{Params: params, Inline: true, KeepLiterals: true, KeepEntities: true, Selects: canon.NoSelects}
	s, previous := speller{env.Schema}, ""
	for range maxRounds {
		for _, rewrite := range []func(ir.Document) ir.Document{s.steps, s.guards, s.hoisted} {
			canonical, err := canon.Document(document, env, options)
			if err != nil {
				return nil, err
			}
			// A sort that is left once the values are respelt becomes selects, which JSDAI can at least read.
			document, options.Selects = rewrite(canonical), canon.AllSelects
		}
		if document.String() == previous {
			break
		}
		previous = document.String()
	}
	options.KeepEntities = false
	document, err := canon.Document(document, env, options)
	if err != nil {
		return nil, err
	}
	return nested(s.hoisted(document)), nil
}

// Faults warns of each part of what Document gave that JSDAI would refuse or answer differently.
func Faults(document ir.Document, s *schema.Schema) diag.List {
	c := &checker{schema: s, source: document.Pos().Source}
	c.document(document)
	tracker{c}.document(document)
	return c.warnings
}

// FaultsAsWritten is Faults for XML that JSDAI would be given as it stands. bound is written, checked.
func FaultsAsWritten(written, bound ir.Document, s *schema.Schema) diag.List {
	c := &checker{schema: s, source: written.Pos().Source}
	c.document(bound)
	tracker{c}.document(written)
	c.markup()
	return c.warnings
}

// WithoutAdditions drops the warnings that a pattern or a parameter is beyond V1.1, since JSDAI reads both.
func WithoutAdditions(warnings diag.List, document ir.Document) diag.List {
	type position struct {
		file         string
		line, column int
	}
	additions := map[position]bool{}
	for step := range slices.Concat(ir.PathsOf(document)...).Walk() {
		if val, ok := step.(*ir.Val); ok {
			for _, c := range ir.Comparisons(val.Test) {
				if d := diag.Warningf(c.Span, diag.Extension, ""); !c.Op.IsExtension() && c.As == "" {
					additions[position{d.File, d.Line, d.Column}] = true
				}
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(warnings), func(d diag.Diagnostic) bool {
		return d.Code == diag.Extension && additions[position{d.File, d.Line, d.Column}]
	})
}

// withResults returns a query with each result changed, and a library as it is.
func withResults(document ir.Document, change func(*ir.Result) *ir.Result) ir.Document {
	query, ok := document.(*ir.Query)
	if !ok {
		return document
	}
	q := *query
	q.Results = nil
	for _, result := range query.Results {
		q.Results = append(q.Results, change(result))
	}
	return &q
}

// withEntities returns a library with a copy of each entity and of its attributes changed, and a query as it is.
func withEntities(document ir.Document, change func(*ir.LibraryEntity)) ir.Document {
	library, ok := document.(*ir.Library)
	if !ok {
		return document
	}
	l := *library
	l.Entities = nil
	for _, entity := range library.Entities {
		e := *entity
		e.Attributes = nil
		for _, attribute := range entity.Attributes {
			e.Attributes = append(e.Attributes, new(*attribute))
		}
		change(&e)
		l.Entities = append(l.Entities, &e)
	}
	return &l
}

func withPaths(document ir.Document, change func(ir.Path) ir.Path) ir.Document {
	document = withResults(document, func(r *ir.Result) *ir.Result { return r.WithPaths(change, change) })
	return withEntities(document, func(e *ir.LibraryEntity) {
		e.Type = change(e.Type)
		for _, a := range e.Attributes {
			a.Path = change(a.Path)
		}
	})
}

// Package sable reads SABLE PMQL, an XML language for selecting partial models.
//
// Which attributes are aggregates is in the schema, and properties may come from the
// caller, so Parse only checks the form, and Query does the rest.
package sable

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/sable"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Document is a parsed query, with the property files that it loads. It embeds an ir.At.
type Document sable.Document

// IsDocument reports whether a text starts as PMQL does.
func IsDocument(source *diag.Source) bool { return sable.IsDocument(source) }

// Parse reads a query. Property files must be in or below folder; if that is empty, none is read.
func Parse(source *diag.Source, folder string) (*Document, error) {
	document, err := sable.Parse(source, folder)
	return (*Document)(document), err
}

// An Environment is what a document's names refer to.
type Environment struct {
	Schema *schema.Schema
	// Mapping is the library of the mapping tables, or nil.
	Mapping *ir.Library
	// Params set properties before the document does.
	Params map[string]string
}

// Query returns the document in the IR. If the diagnostics hold an error, it is nil or is fit only
// for finding more. Query also returns the names of the properties that it used.
func (d *Document) Query(env Environment) (q *ir.Query, used []string, faults diag.List) {
	return (*sable.Document)(d).Query(sable.Environment{Schema: env.Schema, Mapping: env.Mapping, Params: env.Params})
}

// Outline returns a query that has only the results' names, and a response if there is one.
func (d *Document) Outline() *ir.Query { return (*sable.Document)(d).Outline() }

// UnusedProperties warns of each property that the document defines and nothing names.
// A file of properties serves other queries too, so its own are left alone.
func (d *Document) UnusedProperties() diag.List { return (*sable.Document)(d).UnusedProperties() }

// UsesProperties reports whether parameters could change the query.
func (d *Document) UsesProperties() bool { return (*sable.Document)(d).UsesProperties() }

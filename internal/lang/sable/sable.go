// Package sable is the front end for SABLE PMQL, an XML language for selecting
// partial models. It takes a PMQL document and a schema, and gives an ir.Query.
//
// A selection becomes a QUERY expression, in which each aggregate on an
// attribute's path is one more QUERY. Which attributes are aggregates is in the
// schema, and properties may come from the caller, so Parse only checks the
// syntax, and Query does the rest.
package sable

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Document is a parsed query, with the property files that it loads.
type Document struct {
	ir.At
	tree       *documentSyntax
	file       *file
	properties properties
}

var root = support.LazyRegexp(`^(?:\s|<\?[^>]*>|<!--(?s:.*?)-->|<![^>]*>)*<(?:[\w.-]+:)?(?i:sable_ql)\b`)

// IsDocument reports whether a text starts as PMQL does.
func IsDocument(source *diag.Source) bool {
	return strings.Contains(source.Text(), "<") && root().MatchString(source.Text())
}

// Parse reads a query. Property files must be in or below folder; if that is empty, none is read.
func Parse(source *diag.Source, folder string) (*Document, error) {
	return ParseWithin(textfile.Files{}, source, folder)
}

// ParseWithin is Parse with only some access to files.
func ParseWithin(access textfile.Files, source *diag.Source, folder string) (*Document, error) {
	tree, f, err := parseFile(source, documentGrammar())
	if err != nil {
		return nil, err
	}
	d := &Document{At: f.element(tree.Tag).At, tree: tree, file: f, properties: newProperties(access, folder)}
	if err := attempt(func() { d.properties.load(f, tree.Properties, ".") }); err != nil {
		return nil, err
	}
	return d, nil
}

func fail(err error) { support.Fail[Document](err) }

func must[T any](value T, err error) T { return support.Must[Document](value, err) }

// attempt returns the error, if any, that ends run.
func attempt(run func()) error { return support.Catch[Document](run) }

// Outline returns a query that has only the results' names, and a response if there is one.
func (d *Document) Outline() *ir.Query {
	q := &ir.Query{At: d.At}
	for _, s := range d.tree.Selects {
		e := d.file.element(s.Tag)
		name, named := e.attributes["name"]
		if !named && len(d.tree.Selects) > 1 {
			name = d.file.element(s.Entity.Tag).attributes["name"]
		}
		q.Results = append(q.Results, &ir.Result{At: e.At, Name: name.Text})
	}
	if d.tree.Response != nil {
		q.Response = &ir.Response{At: d.file.element(d.tree.Response.Tag).At}
	}
	return q
}

// UsesProperties reports whether parameters could change the query.
func (d *Document) UsesProperties() bool {
	return slices.ContainsFunc(d.file.elements, func(e *element) bool {
		return e.tag == "property" ||
			slices.ContainsFunc(slices.Collect(maps.Values(e.attributes)), func(a ir.Name) bool { return strings.Contains(a.Text, "${") })
	})
}

// An Environment is what a document's names refer to.
type Environment struct {
	Schema *schema.Schema
	// Mapping is the library of the mapping tables, or nil.
	Mapping *ir.Library
	// Views, unless it is nil, has all the views that can be named, in place of Mapping.
	Views view.Binder
	// Params set properties before the document does.
	Params map[string]string
}

// A builder writes the IR of one document. An error travels by a panic, which attempt catches.
type builder struct {
	Environment
	*properties
	faults diag.List
	used   map[string]bool
	// variables counts those made so far, and work bounds what macros can multiply.
	variables, work int
}

// Query returns the document in the IR. If the diagnostics hold an error, it is nil or is
// fit only for finding more. Query also returns the names of the properties that it used.
func (d *Document) Query(env Environment) (q *ir.Query, used []string, faults diag.List) {
	if env.Views == nil {
		own := check.Environment{Schema: env.Schema}
		if env.Mapping != nil {
			own.Libraries = []*ir.Library{env.Mapping}
		}
		env.Views = check.NewBinder(own)
	}
	b := &builder{Environment: env, properties: &d.properties, used: map[string]bool{}}
	err := attempt(func() {
		outline, top := d.Outline(), scope{builder: b, file: d.file}
		b.checkCycles()
		for i, s := range d.tree.Selects {
			if !b.try(func() { outline.Results[i].Expr = top.selection(s) }) {
				outline.Results[i].Path = ir.Path{ir.Unreadable(outline.Results[i].Span)}
			}
		}
		if d.tree.Response != nil {
			outline.Response.Contents = top.contents(d.tree.Response.Contents)
		}
		q = outline
	})
	return q, slices.Sorted(maps.Keys(b.used)), append(b.faults, diag.From(err)...)
}

// try records any error that ends run. Only a limit ends the whole document.
func (b *builder) try(run func()) bool {
	err := attempt(run)
	if err != nil && diag.From(err)[0].Code == diag.Limit {
		fail(err)
	}
	b.faults.Add(diag.From(err)...)
	return err == nil
}

func (b *builder) warn(at diag.Span, code diag.Code, format string, args ...any) {
	b.faults.Add(diag.Warningf(at, code, format, args...))
}

// variable returns a name that hides nothing in the schema.
func (b *builder) variable(at ir.At) *ir.Ident {
	for {
		b.variables++
		if name := "m" + strconv.Itoa(b.variables); b.Schema.Root.Lookup(name) == nil {
			return &ir.Ident{At: at, Name: ir.Name{Text: name, Span: at.Span}}
		}
	}
}

// population returns an entity's instances, as an expression and as the type of one.
func (s scope) population(written *entitySyntax) (ir.Expr, value) {
	name := s.required(s.file.element(written.Tag), "name")
	all := &ir.Ident{At: ir.At{Span: name.Span}, Name: name}
	if e := s.Views.Scope().Entity(name); e != nil {
		return all, value{view: e, static: s.staticOf(s.Views.Test(e, all.At))}
	}
	return all, value{static: typeinfo.Instances(must(s.Schema.Root.Entity(name)))}
}

func (s scope) selection(written *selectSyntax) ir.Expr {
	at := s.file.element(written.Tag).At
	source, subject := s.population(written.Entity)
	for _, entity := range written.Except {
		unwanted, other := s.population(entity)
		if subject.view == nil && other.view == nil && !other.static[0].Entity.IsA(subject.static[0].Entity) {
			s.warn(unwanted.Pos(), diag.TypeMismatch, "%s is not a subtype of %s", other.static[0], subject.static[0])
		}
		source = binary(at, source, "-", unwanted)
	}
	if written.Where == nil {
		return source
	}
	s.variables = 0
	variable := s.variable(at)
	subject.expr = variable
	return &ir.Select{At: at, Var: variable.Name, Source: source, Test: s.condition(written.Where, subject)}
}

// Package examples takes a model, or only a schema, and gives queries to start from, in each syntax.
// It fills in the templates of examples.yaml with names and values from the model, and keeps those that give rows.
package examples

import (
	"context"
	_ "embed"
	"os"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/column"
	"github.com/qtrans/qtrans/schema"
)

// An Example is a query with its table options, which are named as in a request to run it.
type Example struct {
	Title   string        `json:"title"`
	Query   string        `json:"query"`
	From    qtrans.Syntax `json:"from"`
	Show    string        `json:"show,omitempty"`
	GroupBy string        `json:"group-by,omitempty" yaml:"group-by"`
	Sort    string        `json:"sort,omitempty"`
}

//go:embed examples.yaml
var templatesText []byte

var templates = sync.OnceValue(func() (all []Example) {
	if err := yaml.Unmarshal(templatesText, &all); err != nil {
		panic(err)
	}
	return all
})

// A Subject is what the examples are to fit.
type Subject struct {
	// Session has Schema as the one in use.
	Session *qtrans.Session
	Schema  *schema.Schema
	// Model may be nil. Types are its own, with the commonest first.
	Model *qtrans.Model
	Types []qtrans.TypeCount
}

// For returns those that give a row on the model or, if there is none, that lint finds nothing in. The error is only ever the context's.
func For(ctx context.Context, s Subject) ([]Example, error) {
	blanks, found := s.blanks(ctx), []Example{}
	for _, template := range templates() {
		if e, ok := s.fill(ctx, template, blanks); ok && s.works(ctx, e) {
			found = append(found, e)
		}
	}
	return found, ctx.Err()
}

// fill fails if the template has a blank that there is nothing for.
func (s Subject) fill(ctx context.Context, e Example, blanks map[string]string) (_ Example, ok bool) {
	ok = true
	for _, field := range []*string{&e.Title, &e.Query, &e.GroupBy} {
		*field = strings.TrimSpace(os.Expand(*field, func(name string) string {
			ok = ok && blanks[name] != ""
			return blanks[name]
		}))
	}
	if !ok || e.From != qtrans.XML {
		return e, ok
	}
	translation, err := s.Session.Translate(qtrans.Text("example", e.Query).As(qtrans.EXPRESS).WithContext(ctx), qtrans.TranslateOptions{})
	e.Query = strings.TrimSpace(string(translation.Text))
	return e, err == nil
}

func (s Subject) works(ctx context.Context, e Example) bool {
	if s.Model != nil {
		return s.firstRow(ctx, e) != nil
	}
	faults, err := s.Session.Lint(ctx, qtrans.LintOptions{}, e.input(ctx))
	return err == nil && !slices.ContainsFunc(faults, func(d diag.Diagnostic) bool { return d.Severity != diag.Note })
}

func (e Example) input(ctx context.Context) qtrans.Input {
	return qtrans.Text("example", e.Query).As(e.From).WithContext(ctx)
}

// firstRow returns nil if there is none, for whatever reason.
func (s Subject) firstRow(ctx context.Context, e Example) []qtrans.Value {
	q, err := s.Session.Compile(e.input(ctx),
		qtrans.Show(columns(e.Show)...), qtrans.GroupBy(columns(e.GroupBy)...), qtrans.SortBy(columns(e.Sort)...))
	if err != nil {
		return nil
	}
	results, err := q.Run(ctx, s.Model, nil)
	if err != nil {
		return nil
	}
	for row, err := range results[0].Rows() {
		if err == nil {
			return row.Items
		}
	}
	return nil
}

func columns(list string) []string {
	if list == "" {
		return nil
	}
	return column.Split(list)
}

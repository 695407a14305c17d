package server

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/schema"
)

// Declarations are the names that a query on a schema can start from.
type Declarations struct {
	Schema    string   `json:"schema"`
	IsPartial bool     `json:"partial" doc:"It is a built-in dictionary, which has no rules or functions."`
	Views     []string `json:"views" nullable:"false" doc:"Those of the built-in library, and of the server's libraries and tables."`
	Entities  []string `json:"entities" nullable:"false"`
	Types     []string `json:"types" nullable:"false"`
}

// A Declaration is an entity, a type or a view.
type Declaration struct {
	report.Declared
	Definition
	ViewAttributes []ViewAttribute `json:"view_attributes,omitempty" doc:"Its own if it is a view, and else those that views give it."`
}

// A Definition is that of a view, or of one of its attributes.
type Definition struct {
	Description string `json:"description,omitempty"`
	Paths       string `json:"paths,omitempty"`
}

// A ViewAttribute is an attribute of a view.
type ViewAttribute struct {
	Name string `json:"name"`
	Definition
}

type declarationInput struct {
	Subject
	Name string `path:"name"`
}

// A browser learns of views as an editor does, so it has just those that a query can name.
type browser struct {
	ctx     context.Context
	session *qtrans.Session
}

func (b browser) read(text string) *assist.Document {
	return b.session.Assist(b.ctx, qtrans.Text("query", text).As(qtrans.EXPRESS))
}

func (b browser) views() []string {
	views := []string{}
	for _, c := range b.read("").Complete(0).Candidates {
		if c.Kind == assist.View {
			views = append(views, c.Label)
		}
	}
	return views
}

// definition is that of the name which ends a text.
func (b browser) definition(text string) Definition {
	hover, _ := b.read(text).Hover(len(text))
	return Definition{hover.Note, hover.Code}
}

func (b browser) viewAttributes(name string, views []string) (found []ViewAttribute) {
	start := "QUERY(x <* " + name + " | x."
	for _, c := range b.read(start).Complete(len(start)).Candidates {
		if owner, _, isQualified := strings.Cut(c.Detail, "."); isQualified && slices.Contains(views, owner) {
			found = append(found, ViewAttribute{c.Label, b.definition(start + c.Label)})
		}
	}
	return found
}

func (s *Server) declarations(ctx context.Context, in *Subject) (*body[Declarations], error) {
	session, dictionary, err := s.schemaFor(ctx, *in)
	if err != nil {
		return nil, err
	}
	names := func(kind schema.DeclarationKind) []string {
		all := append([]string{}, dictionary.Root.Names(kind)...)
		slices.SortFunc(all, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
		return all
	}
	return &body[Declarations]{Declarations{
		dictionary.Name, dictionary.Partial != nil, browser{ctx, session}.views(), names(schema.EntityDeclaration), names(schema.TypeDeclaration),
	}}, ctx.Err()
}

func (s *Server) declaration(ctx context.Context, in *declarationInput) (*body[Declaration], error) {
	session, dictionary, err := s.schemaFor(ctx, in.Subject)
	if err != nil {
		return nil, err
	}
	b := browser{ctx, session}
	d, views := Declaration{}, b.views()
	if slices.Contains(views, in.Name) {
		d.Name, d.Kind, d.Definition = in.Name, "view", b.definition(in.Name)
	} else if d.Declared, err = report.LookUp(dictionary, in.Name); err != nil {
		if diag.From(err)[0].Code == diag.UnknownEntity {
			err = statusError{http.StatusNotFound, err}
		}
		return nil, err
	}
	if d.Kind != "type" {
		d.ViewAttributes = b.viewAttributes(d.Name, views)
	}
	return &body[Declaration]{d}, ctx.Err()
}

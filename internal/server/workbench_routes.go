package server

import (
	"context"
	"net/http"
	"slices"

	"github.com/danielgtaylor/huma/v2"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/examples"
	"github.com/qtrans/qtrans/internal/server/workbench"
	"github.com/qtrans/qtrans/internal/syntax/all"
	"github.com/qtrans/qtrans/schema"
)

// A Syntax is one that queries can be written in.
type Syntax struct {
	Name       string   `json:"name"`
	Extensions []string `json:"extensions" nullable:"false" doc:"Those of its files."`
}

// A Subject says which schema a route is about.
type Subject struct {
	Model  string `query:"model" doc:"A model, for its schema."`
	Schema string `query:"schema" doc:"The name of a schema, in place of a model."`
}

// addWorkbenchRoutes adds the page to s.public, and the routes that only it needs.
func (s *Server) addWorkbenchRoutes() {
	s.public.Handle("GET /{$}", workbench.Handler())
	s.public.Handle("GET /assets/{file}", workbench.Handler())
	s.addEditorRoutes()
	get := func(id, path, summary string) huma.Operation {
		return huma.Operation{OperationID: id, Method: http.MethodGet, Path: path, Summary: summary}
	}
	route(s, editing, get("syntaxes", "/v1/syntaxes", "The syntaxes, with the extensions of their files"), syntaxes)
	route(s, editing, get("schemas", "/v1/schemas", "The names of the schemas that a request can choose"), s.schemas())
	route(s, editing, get("declarations", "/v1/declarations", "The entities, types and views of a schema"), s.declarations)
	route(s, editing, get("declaration", "/v1/declarations/{name}", "An entity, a type or a view"), s.declaration)
	route(s, querying, get("examples", "/v1/examples", "Queries that give rows on a model, or that suit a schema"), s.examples)
}

func syntaxes(context.Context, *struct{}) (*body[[]Syntax], error) {
	out := &body[[]Syntax]{}
	for _, entry := range all.Syntaxes {
		if entry.Name != "" {
			out.Body = append(out.Body, Syntax{entry.Name, append([]string{}, entry.Extensions...)})
		}
	}
	// The table has the most general last.
	slices.Reverse(out.Body)
	return out, nil
}

// schemas lists them as the server starts, so that no request reads the folder of those that are installed.
func (s *Server) schemas() func(context.Context, *struct{}) (*body[[]string], error) {
	var names []string
	w, err := s.workspaces.plain(context.Background())
	if err == nil {
		names, err = w.session.SchemaNames()
	}
	return func(context.Context, *struct{}) (*body[[]string], error) { return &body[[]string]{names}, err }
}

// schemaFor returns a subject's schema, and a session that has it in use.
func (s *Server) schemaFor(ctx context.Context, subject Subject) (*qtrans.Session, *schema.Schema, error) {
	var q request.Query
	if subject.Model != "" && subject.Schema != "" {
		return nil, nil, refusal(http.StatusBadRequest, "give a model or a schema, not both", "")
	}
	if q.Setting = withSchema(q.Setting, subject.Schema); subject.Model != "" {
		q.Models = []string{subject.Model}
	}
	session, err := s.sessionFor(ctx, q)
	if err != nil {
		return nil, nil, err
	}
	dictionary, err := session.Schema("")
	return session, dictionary, err
}

func (s *Server) examples(ctx context.Context, in *Subject) (*body[[]examples.Example], error) {
	session, dictionary, err := s.schemaFor(ctx, *in)
	if err != nil {
		return nil, err
	}
	out, subject := &body[[]examples.Example]{}, examples.Subject{Session: session, Schema: dictionary}
	if in.Model == "" {
		out.Body, err = examples.For(ctx, subject)
		return out, err
	}
	return out, s.withModel(ctx, in.Model, func(m *qtrans.Model) error {
		info, err := m.Info(ctx)
		if subject.Model, subject.Types = m, info.Types; err == nil {
			out.Body, err = examples.For(ctx, subject)
		}
		return err
	})
}

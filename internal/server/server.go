// Package server answers queries over HTTP, on files that it keeps open or on a database, and serves the workbench.
//
// A request passes the guards (host, origin, token), waits for a place in its pool, and has its body read and put in one form.
// Its handler then takes a workspace, which is a session and its models, and runs there what the command would.
package server

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"reflect"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/syntax/all"
)

// Options say what is served, and to whom.
type Options struct {
	// Models are paths, folders and patterns. With a Database they are names in it, and the default is all.
	Models   []string
	Database *qtrans.Database
	Reading  wire.Reading
	// Setting is loaded for every request, from Bundle.
	Setting  request.Setting
	Bundle   textfile.Bundle
	Writable bool
	// NoCache has every answer worked out afresh.
	NoCache bool

	Token string
	// Hosts are the names by which clients may call the server, beyond its own address and those of loopback.
	Hosts   []string
	Limits  Limits
	Version string
	Log     *slog.Logger
}

// A Server is an http.Handler.
type Server struct {
	options Options
	api     huma.API
	routes  *http.ServeMux
	// public holds no data, so it needs no token.
	public     *http.ServeMux
	pools      map[work]*pool
	workspaces *workspaces
	answers    answerCache
}

// New loads the setting and opens the models. The warnings are theirs, and the errors of any files in a folder that are left out.
func New(ctx context.Context, options Options) (_ *Server, warnings diag.List, _ error) {
	if options.Token == "" {
		return nil, nil, errors.New("a server needs a token")
	}
	options.Limits = options.Limits.withDefaults()
	s := &Server{options: options, routes: http.NewServeMux(), public: http.NewServeMux(), pools: options.Limits.pools()}
	s.workspaces = newWorkspaces(&s.options)
	warnings, err := s.workspaces.warmUp(ctx)
	if err != nil {
		return nil, warnings, err
	}
	s.api = humago.New(s.routes, describeAPI(options.Version))
	s.addRun()
	s.addQueryRoutes()
	s.addModelRoutes()
	s.addAbout()
	s.addWorkbenchRoutes()
	return s, warnings, s.addPublicRoutes()
}

// route registers a handler, whose errors become problems.
func route[In, Out any](s *Server, kind work, op huma.Operation, handle func(context.Context, *In) (*Out, error)) {
	// The body is read before huma sees it, under the server's own limits.
	op.MaxBodyBytes, op.BodyReadTimeout = -1, -1
	op.Responses = withProblems(s.api, op.Responses)
	op.Middlewares = huma.Middlewares{s.admitting(kind)}
	if _, hasBody := reflect.TypeFor[In]().FieldByName("Body"); hasBody {
		op.Middlewares = append(op.Middlewares, s.readingBody)
		defer describeRawBody(s.api, op.Path)
	}
	huma.Register(s.api, op, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handle(ctx, in)
		if err != nil {
			return nil, problemOf(causeOf(ctx, err), nil, false)
		}
		return out, nil
	})
}

// A body is the input or the output of a route that has nothing else.
type body[T any] struct{ Body T }

// About is what a client needs to know of a server.
type About struct {
	Version  string   `json:"version"`
	Writable bool     `json:"writable"`
	Database bool     `json:"database" doc:"Without one, uploads last only as long as the server."`
	Syntaxes []string `json:"syntaxes"`
	Limits   Limits   `json:"limits"`
}

func (s *Server) addAbout() {
	o := s.options
	about := About{o.Version, o.Writable, o.Database != nil, all.Syntaxes.Names(), o.Limits}
	route(s, editing, huma.Operation{
		OperationID: "about", Method: http.MethodGet, Path: "/v1/server", Summary: "The server's version, syntaxes and limits",
	}, func(context.Context, *struct{}) (*body[About], error) { return &body[About]{about}, nil })
}

func (s *Server) addPublicRoutes() error {
	description, err := json.Marshal(s.api.OpenAPI())
	fixed := func(pattern, mediaType string, content []byte) {
		s.public.HandleFunc(pattern, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", mediaType)
			_, _ = w.Write(content)
		})
	}
	fixed("GET /openapi.json", "application/json", description)
	fixed("GET /healthz", "text/plain; charset=utf-8", []byte("ok\n"))
	return err
}

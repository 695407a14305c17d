package server

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// A Listed is a model as db list has it. For a file, the time of its import is when it was last opened.
type Listed struct {
	qtrans.StoredModel
	Error *wire.Problem `json:"error,omitempty" doc:"Why the file cannot be read."`
}

// An Uploaded is a model that has just been stored.
type Uploaded struct {
	qtrans.StoredModel
	Warnings []wire.Diagnostic `json:"warnings" nullable:"false"`
}

type modelInput struct {
	Name string `path:"name" doc:"As the list has it. Its slashes may be escaped."`
}

type instanceInput struct {
	Name   string   `path:"name" doc:"As the list has it. Its slashes may be escaped."`
	ID     string   `path:"n" doc:"The instance's number, or its GlobalId."`
	Among  []string `query:"models,explode" doc:"The models of the run that gave the number, in case that joined them. The default is all."`
	Link   bool     `query:"link" doc:"As that run had it."`
	Format string   `query:"format" enum:"json,dot,svg" default:"json" doc:"dot and svg draw its neighbours."`
	Labels bool     `query:"labels" doc:"In JSON, give each instance its label, and types their spelling."`
	Depth  int      `query:"depth" minimum:"0" default:"1" doc:"How many references away a drawing goes."`
}

type uploadInput struct {
	Name     string `path:"name" doc:"What the model is to be called."`
	Encoding string `query:"encoding" doc:"How its bytes above 127 are read, such as gbk."`
	r        *http.Request
	w        http.ResponseWriter
}

// Resolve implements huma.Resolver. The body is left for the handler to read.
func (in *uploadInput) Resolve(c huma.Context) []error {
	in.r, in.w = humago.Unwrap(c)
	return nil
}

type uploadOutput struct {
	Status int
	Body   Uploaded
}

func (s *Server) addModelRoutes() {
	const models, model = "/v1/models", "/v1/models/{name}"
	route(s, editing, huma.Operation{OperationID: "list", Method: http.MethodGet, Path: models, Summary: "The models"}, s.list)
	route(s, querying, huma.Operation{
		OperationID: "info", Method: http.MethodGet, Path: model, Summary: "A model's header, schema and instances by type",
	}, s.info)
	route(s, querying, huma.Operation{
		OperationID: "inspect", Method: http.MethodGet, Path: model + "/instances/{n}", Summary: "An instance's attributes, users and views",
		Responses: describeInstance(s.api),
	}, s.inspect)
	route(s, uploading, huma.Operation{
		OperationID: "upload", Method: http.MethodPut, Path: model, Summary: "Store a model, whole or not at all. It needs --writable.",
		RequestBody: describeUpload(), Responses: describeCreated(s.api),
	}, s.upload)
	route(s, uploading, huma.Operation{
		OperationID: "remove", Method: http.MethodDelete, Path: model, Summary: "Drop a model. It needs --writable.",
	}, s.remove)
}

func (s *Server) list(ctx context.Context, _ *struct{}) (*body[[]Listed], error) {
	w, err := s.workspaces.plain(ctx)
	if err != nil {
		return nil, err
	}
	listed, err := w.models.list(ctx, nil)
	return &body[[]Listed]{append([]Listed{}, listed...)}, err
}

// withModel opens just one, which is not joined to any other.
func (s *Server) withModel(ctx context.Context, name string, use func(*qtrans.Model) error) error {
	return s.withModelAmong(ctx, name, []string{name}, false, use)
}

// withModelAmong opens a model as a run on some would have it, since joining gives instances new numbers.
func (s *Server) withModelAmong(ctx context.Context, name string, among []string, link bool, use func(*qtrans.Model) error) error {
	w, err := s.workspaces.plain(ctx)
	if err != nil {
		return err
	}
	models, err := w.models.open(ctx, among, link)
	if err != nil {
		return err
	}
	defer models.release()
	isWanted := func(other string) bool { return cleanName(other) == cleanName(name) }
	for _, p := range models.ParkedModels {
		m, err := p.Open(ctx)
		if err != nil {
			return err
		}
		if isWanted(m.Name()) || slices.ContainsFunc(m.Documents(), isWanted) {
			return use(m)
		}
	}
	return noModel(name, nil)
}

func (s *Server) info(ctx context.Context, in *modelInput) (*body[qtrans.Info], error) {
	out := &body[qtrans.Info]{}
	return out, s.withModel(ctx, in.Name, func(m *qtrans.Model) (err error) {
		out.Body, err = m.Info(ctx)
		return err
	})
}

// withInstance finds the one instance that a route names.
func (s *Server) withInstance(ctx context.Context, in *instanceInput, use func(qtrans.Instances) error) error {
	find := func(m *qtrans.Model) error {
		found, err := m.Find(ctx, in.ID)
		if len(found) > 1 {
			return refusal(http.StatusConflict, fmt.Sprintf("%d instances have this GlobalId, such as %v and %v", len(found), found[0], found[1]),
				"ask for one by its number")
		}
		if err != nil {
			return notFound(err)
		}
		return use(found)
	}
	link, standsAlone := in.Link || s.options.Reading.Link, false
	err := s.withModel(ctx, in.Name, func(m *qtrans.Model) error {
		if standsAlone = !link && (m.Documents() == nil || s.options.Database != nil); standsAlone {
			return find(m)
		}
		return nil
	})
	if standsAlone {
		return err
	}
	return s.withModelAmong(ctx, in.Name, in.Among, link, find)
}

func (s *Server) inspect(ctx context.Context, in *instanceInput) (*huma.StreamResponse, error) {
	var text []byte
	err := s.withInstance(ctx, in, func(found qtrans.Instances) (err error) {
		if in.Format == "json" {
			text, err = report.Printer{Labelled: in.Labels}.DescriptionObject(ctx, found[0])
		} else {
			text, err = found.Draw(ctx, in.Depth, qtrans.Drawing(in.Format))
		}
		return err
	})
	return s.text("", cmp.Or(drawingTypes[qtrans.Drawing(in.Format)], "application/json"), text, nil), err
}

func (s *Server) writable(ctx context.Context) (source, error) {
	if !s.options.Writable {
		return nil, refusal(http.StatusForbidden, "the server's models cannot be changed", "start it with --writable")
	}
	w, err := s.workspaces.plain(ctx)
	if err != nil {
		return nil, err
	}
	return w.models, nil
}

func (s *Server) upload(ctx context.Context, in *uploadInput) (*uploadOutput, error) {
	models, err := s.writable(ctx)
	if err = cmp.Or(err, checkNewName(in.Name)); err != nil {
		return nil, err
	}
	content, err := readBody(ctx, in.w, in.r, s.options.Limits.Upload, "--max-upload")
	if err != nil {
		return nil, err
	}
	warnings, isNew, err := models.put(ctx, in.Name, content, cmp.Or(in.Encoding, s.options.Reading.Encoding))
	if err != nil {
		return nil, err
	}
	s.options.Log.Info("stored", "model", in.Name)
	out := &uploadOutput{http.StatusOK, Uploaded{qtrans.StoredModel{Name: in.Name}, wire.Diagnostics(warnings, false)}}
	if isNew {
		out.Status = http.StatusCreated
	}
	// It is stored, even if another client has dropped it since.
	if listed, _ := models.list(ctx, []string{in.Name}); len(listed) == 1 {
		out.Body.StoredModel = listed[0].StoredModel
	}
	return out, nil
}

func (s *Server) remove(ctx context.Context, in *modelInput) (*struct{}, error) {
	models, err := s.writable(ctx)
	if err == nil {
		err = models.remove(ctx, cleanName(in.Name))
	}
	if err == nil {
		s.options.Log.Info("removed", "model", in.Name)
	}
	return nil, err
}

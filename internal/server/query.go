package server

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/negotiation"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/syntax/all"
)

// A Translate is the body of POST /v1/translate.
type Translate struct {
	request.Query
	request.Shape
	To     qtrans.Syntax `json:"to,omitempty" enum:"xml,refpath,prolog,sql" doc:"The syntax to write. The default is xml."`
	Strict bool          `json:"strict,omitempty" doc:"Refuse anything beyond plain V1.1."`
	JSDAI  bool          `json:"jsdai,omitempty" doc:"Write for JSDAI, and warn of what it would get wrong."`
}

// A Lint is the body of POST /v1/lint.
type Lint struct {
	request.Query
	request.Lint
}

// An Explain is the body of POST /v1/explain.
type Explain struct {
	request.Query
	request.Shape
	request.Budget
	wire.Reading
	Format qtrans.Drawing `json:"format,omitempty" enum:"text,dot,svg,json" doc:"The default is text. json is for the workbench, and may change."`
}

// A Text is a translation or a plan, for a client that accepts JSON.
type Text struct {
	Text     string            `json:"text"`
	Warnings []wire.Diagnostic `json:"warnings" nullable:"false"`
}

type textInput[T any] struct {
	Accept string `header:"Accept"`
	Body   T
}

const (
	plainText = "text/plain; charset=utf-8"
	xmlText   = "application/xml"
)

var drawingTypes = map[qtrans.Drawing]string{qtrans.Tree: plainText, qtrans.DOT: "text/vnd.graphviz; charset=utf-8",
	qtrans.SVG: "image/svg+xml"}

func (s *Server) addQueryRoutes() {
	route(s, editing, huma.Operation{
		OperationID: "translate", Method: http.MethodPost, Path: "/v1/translate", Summary: "A query as canonical XML, or in another syntax",
		Responses: describeText(s.api, xmlText, plainText),
	}, s.translate)
	route(s, editing, huma.Operation{
		OperationID: "lint", Method: http.MethodPost, Path: "/v1/lint", Summary: "All the errors and warnings in a text",
	}, s.lint)
	route(s, querying, huma.Operation{
		OperationID: "explain", Method: http.MethodPost, Path: "/v1/explain", Summary: "How a query runs, and why a result is empty",
		Responses: describeText(s.api, slices.Collect(maps.Values(drawingTypes))...),
	}, s.explain)
}

func checkSyntax(from qtrans.Syntax) error {
	if names := all.Syntaxes.Names(); from != "" && !slices.Contains(names, string(from)) {
		return refusal(http.StatusBadRequest, fmt.Sprintf("there is no syntax %q", from), "give one of "+strings.Join(names, ", "))
	}
	return nil
}

// workspaceFor is for work on a text alone. If nothing names a schema, it is that of the models.
func (s *Server) workspaceFor(ctx context.Context, q request.Query) (*workspace, error) {
	if err := checkSyntax(q.From); err != nil {
		return nil, err
	}
	if len(q.Schema) == 0 && !namesSchema(q) {
		name, err := s.schemaOf(ctx, q.Models)
		if err != nil {
			return nil, err
		}
		if w, err := s.workspaces.get(ctx, withSchema(q.Setting, name), q.Carried, ""); err == nil {
			return w, nil
		}
	}
	return s.workspaces.get(ctx, q.Setting, q.Carried, "")
}

func (s *Server) sessionFor(ctx context.Context, q request.Query) (*qtrans.Session, error) {
	w, err := s.workspaceFor(ctx, q)
	if err != nil {
		return nil, err
	}
	return w.session, nil
}

func withSchema(setting request.Setting, name string) request.Setting {
	if name != "" {
		setting.Schema = []string{name}
	}
	return setting
}

// namesSchema goes by the namespace, so that it also knows a query that does not parse yet.
func namesSchema(q request.Query) bool {
	return textfile.StartsAsXML(strings.TrimPrefix(q.Query, "\uFEFF")) && strings.Contains(q.Query, "jsdai:schema:")
}

// schemaOf returns that of the first of some models or, given none, the one that all have. It is "" if there is none.
func (s *Server) schemaOf(ctx context.Context, names []string) (string, error) {
	w, err := s.workspaces.plain(ctx)
	if err != nil {
		return "", err
	}
	models, err := w.models.list(ctx, names)
	models = slices.DeleteFunc(models, func(m Listed) bool { return m.Error != nil })
	if len(models) == 0 || len(names) == 0 && slices.ContainsFunc(models, func(m Listed) bool { return m.Schema != models[0].Schema }) {
		return "", err
	}
	return models[0].Schema, nil
}

func (s *Server) translation(ctx context.Context, asked Translate) (qtrans.Translation, error) {
	w, err := s.workspaceFor(ctx, asked.Query)
	if err = cmp.Or(asked.CheckRows(), err); err != nil {
		return qtrans.Translation{}, err
	}
	return w.session.Translate(asked.Input(ctx), asked.ToTranslate(
		qtrans.TranslateOptions{To: asked.To, Database: w.database, Strict: asked.Strict, JSDAI: asked.JSDAI, Params: asked.Param}))
}

func (s *Server) translate(ctx context.Context, in *textInput[Translate]) (*huma.StreamResponse, error) {
	translation, err := s.translation(ctx, in.Body)
	mediaType := plainText
	if cmp.Or(in.Body.To, qtrans.XML) == qtrans.XML {
		mediaType = xmlText
	}
	return s.text(in.Accept, mediaType, translation.Text, translation.Warnings), err
}

func (s *Server) lint(ctx context.Context, in *body[Lint]) (*body[[]wire.Diagnostic], error) {
	options, err := in.Body.Options()
	if err != nil {
		return nil, err
	}
	session, err := s.sessionFor(ctx, in.Body.Query)
	if err != nil {
		return nil, err
	}
	options.Params = in.Body.Param
	found, err := session.Lint(ctx, options, in.Body.Input(ctx))
	return &body[[]wire.Diagnostic]{wire.Diagnostics(found, false)}, err
}

func (s *Server) explain(ctx context.Context, in *textInput[Explain]) (*huma.StreamResponse, error) {
	asked, drawing := in.Body, cmp.Or(in.Body.Format, qtrans.Tree)
	ctx, end := s.within(ctx, asked.Budget, "")
	defer end()
	var text []byte
	var warnings diag.List
	err := s.prepare(ctx, asked.Query, asked.Shape, asked.Reading, &warnings, func(p prepared) (err error) {
		text, err = p.query.ExplainOn(ctx, p.ParkedModels, asked.Param, drawing)
		return err
	})
	return s.text(in.Accept, cmp.Or(drawingTypes[drawing], plainText), text, warnings), causeOf(ctx, err)
}

// text answers with the text itself, unless the client would rather have JSON.
func (s *Server) text(accept, mediaType string, text []byte, found diag.List) *huma.StreamResponse {
	return &huma.StreamResponse{Body: func(c huma.Context) {
		s.streamed(c, false, func(_ context.Context, out *stream, warnings *diag.List) error {
			if negotiation.SelectQValue(accept, []string{withoutParameters(mediaType), "application/json"}) == "application/json" {
				out.begin("application/json")
				return huma.DefaultJSONFormat.Marshal(out, Text{string(text), wire.Diagnostics(found, false)})
			}
			out.begin(mediaType)
			*warnings = found
			_, err := out.Write(text)
			return err
		})
	}}
}

package server

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/negotiation"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// mediaTypes has the names by which each format can be asked for. The first is that of the answer.
var mediaTypes = map[report.Format][]string{
	report.JSONL:  {"application/x-ndjson", "application/jsonl", "application/jsonlines", "application/x-jsonlines"},
	report.JSON:   {"application/json"},
	report.CSV:    {"text/csv; charset=utf-8"},
	report.TSV:    {"text/tab-separated-values; charset=utf-8"},
	report.Table:  {"text/plain; charset=utf-8"},
	report.XLSX:   {"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
	report.Part21: {"model/step", "application/p21", "application/step", "application/x-step"},
}

func withoutParameters(mediaType string) string {
	name, _, _ := strings.Cut(mediaType, ";")
	return name
}

// accepted returns the format that an Accept header asks for, which is "" if any will do, or else whether it asks for frames.
func accepted(header string) (_ report.Format, isFramed bool, _ error) {
	offered, formats := []string{wire.FramesType}, map[string]report.Format{}
	for _, format := range slices.Sorted(maps.Keys(mediaTypes)) {
		for _, mediaType := range mediaTypes[format] {
			offered, formats[withoutParameters(mediaType)] = append(offered, withoutParameters(mediaType)), format
		}
	}
	best := negotiation.SelectQValue(strings.ToLower(cmp.Or(header, "*/*")), append(offered, "application/*", "*/*"))
	if best == "" {
		return "", false, refusal(http.StatusNotAcceptable, "the Accept header names no format of rows", seeAPI)
	}
	return formats[best], best == wire.FramesType, nil
}

type runInput struct {
	Accept string `header:"Accept"`
	Body   wire.Run
}

func (s *Server) addRun() {
	route(s, querying, huma.Operation{
		OperationID: "run", Method: http.MethodPost, Path: "/v1/run", Summary: "The rows of a query", Responses: describeRows(s.api),
	}, func(_ context.Context, in *runInput) (*huma.StreamResponse, error) {
		format, isFramed, err := accepted(in.Accept)
		if in.Body.Format != "" {
			format, err = in.Body.Format, nil
		}
		in.Body.Format = format
		return &huma.StreamResponse{Body: func(c huma.Context) {
			s.streamed(c, isFramed, func(ctx context.Context, out *stream, warnings *diag.List) error {
				return s.run(ctx, in.Body, out, warnings)
			})
		}}, cmp.Or(err, in.Body.Check())
	})
}

// A prepared is a query with the models that it runs on.
type prepared struct {
	query *qtrans.Query
	opened
}

// prepare hands use a query and its models, and adds all their warnings when it is done.
func (s *Server) prepare(
	ctx context.Context, q request.Query, shape request.Shape, how wire.Reading, warnings *diag.List, use func(prepared) error,
	options ...qtrans.CompileOption,
) error {
	if err := cmp.Or(shape.CheckRows(), checkSyntax(q.From)); err != nil {
		return err
	}
	w, err := s.workspaces.get(ctx, q.Setting, q.Carried, how.Encoding)
	if err != nil {
		return err
	}
	if how.Encoding != "" && w.database != nil {
		warnings.Add(request.EncodingIsStored)
	}
	var p prepared
	defer func() {
		later := *warnings
		*warnings = w.session.Warnings()
		warnings.Add(later...)
	}()
	if options = append(options, qtrans.Served()); len(q.Models) == 0 {
		options = append(options, qtrans.SkipOtherSchemas())
	}
	if p.query, err = w.session.Compile(q.Input(ctx), append(shape.ToCompile(), options...)...); err != nil {
		return err
	}
	if p.opened, err = w.models.open(ctx, q.Models, how.Link || s.options.Reading.Link); err != nil {
		warnings.Add(p.query.Warnings()...)
		return err
	}
	defer p.release()
	// The evaluator's fixed limits on time and memory are the server's too.
	if err = use(p); err != nil && diag.From(err)[0].Code == diag.Limit {
		err = statusError{http.StatusServiceUnavailable, err}
	}
	ofRun := *warnings
	*warnings = slices.DeleteFunc(slices.Clone(p.faults), isError)
	warnings.Add(slices.Concat(p.query.Warnings(), ofRun)...)
	// As with the command, a file that was left out fails the answer, but only when the others have had their say.
	return cmp.Or(err, slices.DeleteFunc(slices.Clone(p.faults), func(d diag.Diagnostic) bool { return !isError(d) }).Err())
}

func isError(d diag.Diagnostic) bool { return d.Severity == diag.Error }

func (s *Server) run(ctx context.Context, asked wire.Run, out *stream, warnings *diag.List) error {
	terminal := cmp.Or(asked.Terminal, &wire.Terminal{Format: report.JSONL, Width: 120})
	out.inColour = terminal.ColourDiagnostics
	out.isData = out.isFramed && (asked.Format != "" || asked.Count || asked.Terminal != nil)
	ctx, end := s.within(ctx, asked.Budget, cmp.Or(asked.Format, terminal.Format))
	defer end()
	var options []qtrans.CompileOption
	if asked.NoOptimize {
		options = append(options, qtrans.AsWritten())
	}
	return causeOf(ctx, s.prepare(ctx, asked.Query, asked.Shape, asked.Reading, warnings, func(p prepared) error {
		if err := cmp.Or(asked.CheckResult(p.query), p.needsModel()); err != nil {
			return err
		}
		found, err := s.cached(ctx, asked, p, out, func() (diag.List, error) { return printRows(ctx, asked, *terminal, p, out) })
		warnings.Add(found...)
		return err
	}, options...))
}

// printRows returns the warnings of the query and of the run.
func printRows(ctx context.Context, asked wire.Run, terminal wire.Terminal, p prepared, out *stream) (diag.List, error) {
	results, err := p.query.Run(ctx, p.ParkedModels, asked.Param)
	if err != nil {
		return nil, err
	}
	printer := report.Printer{
		Out: out, Format: asked.FormatFor(p.query, terminal.Format), ManyModels: p.IsSeveral, Colour: terminal.Colour, Width: terminal.Width,
		Labelled: asked.Labels,
	}
	if out.begin(mediaTypes[printer.Format][0]); out.isFramed && !out.isData {
		printer.Format = report.JSONL
		_ = huma.DefaultJSONFormat.Marshal(out, wire.Frame{Head: headOf(p, asked.Chosen(results))})
	}
	err = asked.Print(ctx, printer, results)
	return slices.Concat(p.query.Warnings(), results.Warnings()), err
}

func headOf(p prepared, results qtrans.Results) *wire.Head {
	head := &wire.Head{IsSeveral: p.IsSeveral, HasResponse: p.query.HasResponse()}
	for _, result := range results {
		head.Results = append(head.Results,
			wire.Result{Name: result.Name(), Columns: append([]string{}, result.Headings()...), IsGrouped: result.IsGrouped()})
	}
	return head
}

// Package wire has what the server and its client send each other.
package wire

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
)

// A Run is the body of POST /v1/run.
type Run struct {
	request.Query
	request.Shape
	request.Answer
	request.Budget
	Reading
	NoOptimize bool      `json:"no-optimize,omitempty" doc:"Run the query as written."`
	Labels     bool      `json:"labels,omitempty" doc:"In JSON, give each row its result's index, each instance its label, and types their spelling."`
	Terminal   *Terminal `json:"terminal,omitempty" doc:"Where the client will print the answer."`
}

// Reading says how the models are read.
type Reading struct {
	Encoding string `json:"encoding,omitempty" doc:"How a model's bytes above 127 are read, such as gbk."`
	Link     bool   `json:"link,omitempty" doc:"Join the Part 21 models by their references to each other."`
}

// A Terminal is what the printing of rows depends on.
type Terminal struct {
	Format            report.Format `json:"format" enum:"table,tsv" doc:"The format if none is asked for, and the query has no response."`
	Width             int           `json:"width" minimum:"20" maximum:"32767" doc:"What a table is made to fit."`
	Colour            bool          `json:"colour,omitempty" doc:"Let a table have the codes of a terminal."`
	ColourDiagnostics bool          `json:"colour-diagnostics,omitempty" doc:"Likewise for what is rendered of diagnostics."`
}

// A Diagnostic is as lint --format json has it.
type Diagnostic struct {
	diag.Diagnostic
	Fixes    []diag.Fix `json:"fixes,omitempty"`
	Rendered string     `json:"rendered,omitempty" doc:"As the command prints it, with the line at fault."`
}

// Diagnostics never returns nil.
func Diagnostics(list diag.List, inColour bool) []Diagnostic {
	all := make([]Diagnostic, len(list))
	for i, d := range list {
		if all[i] = (Diagnostic{d, d.Fixes(), d.Render()}); inColour {
			all[i].Rendered = d.RenderInColour()
		}
	}
	return all
}

// ProblemType is the media type of a Problem.
const ProblemType = "application/problem+json"

// A Problem is an error, in the form of RFC 9457.
type Problem struct {
	Type        string       `json:"type" doc:"Always about:blank. The codes of the diagnostics tell the kinds of error apart."`
	Title       string       `json:"title"`
	Status      int          `json:"status"`
	Detail      string       `json:"detail" doc:"The first error, on one line."`
	Diagnostics []Diagnostic `json:"diagnostics" nullable:"false" doc:"The errors, after any warnings."`
}

func (p *Problem) Error() string { return p.Detail }

// GetStatus implements huma.StatusError.
func (p *Problem) GetStatus() int { return p.Status }

// ContentType implements huma.ContentTypeFilter.
func (*Problem) ContentType(string) string { return ProblemType }

// FramesType is the media type of an answer that says itself where it ends. Each line is a Frame, or a row as jsonl has it.
const FramesType = "application/vnd.qtrans.frames+jsonl"

// A Frame is a Head, some data or the End.
type Frame struct {
	*Head
	Data []byte `json:"data,omitempty" doc:"The next bytes of the answer, if a format or a count is asked for."`
	End  *End   `json:"end,omitempty" doc:"The last line. Without it, the answer was cut short."`
}

// A Head comes before the rows.
type Head struct {
	Results     []Result `json:"results,omitempty"`
	IsSeveral   bool     `json:"several,omitempty" doc:"Each instance says which model it is from."`
	HasResponse bool     `json:"response,omitempty" doc:"The query's own answer is a Part 21 file."`
}

// A Result describes the rows of one.
type Result struct {
	Name      string   `json:"name"`
	Columns   []string `json:"columns" nullable:"false"`
	IsGrouped bool     `json:"grouped"`
}

// An End is the outcome of an answer that had begun.
type End struct {
	Warnings []Diagnostic `json:"warnings" nullable:"false"`
	Error    *Problem     `json:"error,omitempty"`
}

// Package pathsyntax is reference paths and mapping tables behind the interface of a front end.
package pathsyntax

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// FrontEnd reads one path.
type FrontEnd struct{}

var (
	// pathSign is what a path has and EXPRESS does not.
	pathSign = support.LazyRegexp("->|<-[\\sA-Za-z]|=>|\\*>|[→←⇒⇐–`‘#\uF0AC-\uF0E8]|^[Rr]eference [Pp]ath:|" +
		"[=\\s]\\.\\w+\\.\\)|=\\s*\\.\\w+\\.|\\{([^<]|<>)*\\}|\\[i\\]|&[lg]t;|MAPPING_OF")
	// numbered is an instance that a path starts from, if the second group matches, and else a label that looks like one.
	numbered    = support.LazyRegexp(`^\s*(#\d+)(?:\s*(<-|\{|←)|[ \t]+\w)`)
	expressSign = support.LazyRegexp(`(?i)\b(QUERY|SIZEOF|EXISTS|TYPEOF|USEDIN)\s*\(|^(SCHEMA|RULE|FUNCTION)\s+\w+\s*(;|\(|FOR\b)`)
)

// Detect tells a path from an EXPRESS expression. A name, or a name with attributes, may be either.
func (FrontEnd) Detect(in syntax.Input) syntax.Match {
	text := strings.TrimSpace(in.Source.Text())
	if text == "" {
		return syntax.No
	}
	path, _ := refpath.Parse(in.Source)
	expression, _ := expressq.ParseQuery(in.Source)
	var sign []int
	if strings.ContainsAny(text, "(; \t\r\n") {
		sign = expressSign().FindStringIndex(text)
	}
	switch {
	case sign != nil && (sign[0] == 0 || path == nil || expression != nil):
		return syntax.No
	case in.Rows != "", expression == nil && (path != nil || pathSign().MatchString(text)):
		return syntax.Yes
	case path == nil:
		return syntax.When(strings.Contains(text, "<-") && !strings.Contains(text, "("))
	}
	return syntax.Maybe
}

// Parse reads a path.
func (FrontEnd) Parse(in syntax.Input) (syntax.Text, diag.List) {
	path, faults := refpath.Parse(in.Source)
	return textOf(in, path, faults)
}

// Recover reads a path that has syntax errors.
func (FrontEnd) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	path, faults, damage := refpath.Recover(in.Source)
	text, faults := textOf(in, path, faults)
	return text, faults, damage
}

func textOf(in syntax.Input, path *refpath.Path, faults diag.List) (syntax.Text, diag.List) {
	if path == nil {
		return nil, faults
	}
	text := pathText{path: path, source: in.Source}
	if match := numbered().FindStringSubmatchIndex(in.Source.Text()); match != nil && strings.Count(in.Source.Text(), "#") == 1 {
		if at := in.Source.Span(match[2], match[3]); match[4] >= 0 {
			text.start = &ir.In{At: ir.At{Span: at}, Listed: ir.Name{Text: at.Text(), Span: at}}
		} else {
			faults.Add(diag.Warningf(at, diag.Ignored, "this is read as a label, so the path starts from all instances").
				WithHint("to start from the instance, put its entity in braces: " + at.Text() + " {entity}"))
		}
	}
	switch in.Rows {
	case "start":
		text.rows = refpath.Starts
	case "pairs":
		text.rows = refpath.Pairs
	}
	return text, faults
}

type pathText struct {
	path   *refpath.Path
	source *diag.Source
	rows   refpath.Rows
	// start is nil unless the path starts from one instance.
	start *ir.In
}

func (t pathText) Outline() ir.Document {
	return &ir.Query{At: t.path.At, Results: []*ir.Result{{At: t.path.At}}}
}

func (t pathText) Resolve(env syntax.Env) syntax.Resolved {
	query, faults := t.path.Query(env.Schema, env.Mapping, t.rows)
	if query != nil && t.start != nil {
		query.Results[0].Path = append(ir.Path{t.start}, query.Results[0].Path...)
	}
	return syntax.OfQuery(query, faults)
}

func (t pathText) Format() (string, error) { return refpath.Format(t.source) }

func (t pathText) Claims(env syntax.Env) bool {
	return !t.path.ReadsAsExpression(env.Schema, env.Mapping)
}

// Package pathsyntax is reference paths and mapping tables behind the interface of a front end.
package pathsyntax

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/frontend/refpath"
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
	if path == nil {
		return nil, faults
	}
	text := pathText{path: path, source: in.Source}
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
}

func (t pathText) Outline() ir.Document {
	return &ir.Query{At: t.path.At, Results: []*ir.Result{{At: t.path.At}}}
}

func (t pathText) Resolve(env syntax.Env) syntax.Resolved {
	return syntax.OfQuery(t.path.Query(env.Schema, env.Mapping, t.rows))
}

func (t pathText) Format() (string, error) { return refpath.Format(t.source) }

func (t pathText) Claims(env syntax.Env) bool {
	return !t.path.ReadsAsExpression(env.Schema, env.Mapping)
}

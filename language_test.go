package qtrans_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

// An outcome is all that a query gives: its rows joined by "; ", and its diagnostics.
type outcome struct {
	rows   string
	faults diag.List
}

func outcomeOf(session *qtrans.Session, in qtrans.Input, source qtrans.Source, options ...qtrans.CompileOption) outcome {
	q, err := session.Compile(in, options...)
	if err != nil {
		return outcome{faults: diag.From(err)}
	}
	results, err := q.Run(background, source, nil)
	if err != nil {
		return outcome{faults: diag.From(err)}
	}
	var rows []string
	for row, err := range results[0].Rows() {
		if err != nil {
			return outcome{faults: diag.From(err)}
		}
		rows = append(rows, strings.Trim(fmt.Sprint(row.Items), "[]"))
	}
	return outcome{strings.Join(rows, "; "), q.Warnings()}
}

// assertOutcome takes the rows, then after each "##" a diagnostic, which is
// "severity place code: words" with each part a pattern. An error needs no rows before it.
func assertOutcome(t *testing.T, want string, got outcome) {
	t.Helper()
	parts := strings.Split(regexp.MustCompile(`^ *error `).ReplaceAllString(want, "## error "), "##")
	assert.Equal(t, strings.TrimSpace(parts[0]), got.rows)
	require.Len(t, got.faults, len(parts)-1, "%v", got.faults)
	for i, fault := range got.faults {
		place := strings.TrimPrefix(fmt.Sprintf("%s:%d:%d", filepath.Base(fault.File), fault.Line, fault.Column), "query:")
		pattern := "^" + strings.Replace(strings.TrimSpace(parts[i+1]), ": ", ": .*", 1)
		assert.Regexp(t, pattern, fmt.Sprintf("%s %s %s: %s %s", fault.Severity, place, fault.Code, fault.Message, fault.Hint))
	}
}

// runTable runs each "query => outcome" line of a file: lowered, as written, on each database, and through its XML.
// A query may start with --start or --pairs, or with --run if it has no XML. It has ¶ for a line break.
func runTable(t *testing.T, path string, session *qtrans.Session, m *qtrans.Model, syntax qtrans.Syntax) {
	copies := storedCopies(t, session, m)
	for i, line := range strings.Split(corpus.Read(t, path), "\n") {
		at := strings.LastIndex(line, " =>")
		if line == "" || strings.HasPrefix(line, "# ") {
			continue
		}
		t.Run(fmt.Sprint(filepath.Base(path), ":", i+1), func(t *testing.T) {
			t.Parallel()
			text, want := strings.ReplaceAll(line[:at], "¶", "\n"), line[at+len(" =>"):]
			var rows qtrans.PathRows
			if flag := regexp.MustCompile(`^--(start|pairs) `).FindStringSubmatch(text); flag != nil {
				rows, text = qtrans.PathRows(flag[1]), text[len(flag[0]):]
			}
			text, onlyRuns := strings.CutPrefix(text, "--run ")
			if syntax == qtrans.SABLE {
				text = pmql(text)
			}
			in := qtrans.Text("query", text).As(syntax)
			got := outcomeOf(session, in, m, qtrans.WithRows(rows))
			if assertOutcome(t, want, got); got.faults.Err() != nil {
				return
			}
			assertOutcome(t, want, outcomeOf(session, in, m, qtrans.WithRows(rows), qtrans.AsWritten()))
			for kind, stored := range copies {
				assert.Equal(t, got.rows, outcomeOf(session, in, stored, qtrans.WithRows(rows)).rows, kind)
			}
			if onlyRuns {
				_, err := session.Translate(in, qtrans.TranslateOptions{})
				require.ErrorContains(t, err, "path")
				return
			}
			xml := translate(t, session, in, qtrans.TranslateOptions{Rows: rows})
			if syntax == qtrans.RefPath {
				throughPath(t, session, xml, rows)
			}
			assert.Equal(t, xml, translate(t, session, qtrans.Text("translated.xml", xml), qtrans.TranslateOptions{}))
			assert.Equal(t, got.rows, outcomeOf(session, qtrans.Text("translated.xml", xml), m).rows, xml)
		})
	}
}

func TestExpressions(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/language/zoo.exp"))
	m := open(t, session, qtrans.File("testdata/language/zoo.stp"))
	for _, name := range []string{"operators", "builtins", "statements", "queries"} {
		runTable(t, "testdata/language/"+name+".txt", session, m, "")
	}
}

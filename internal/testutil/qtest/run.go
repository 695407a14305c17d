package qtest

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
)

// Codes returns the code of each diagnostic.
func Codes(faults diag.List) (codes []diag.Code) {
	for _, fault := range faults {
		codes = append(codes, fault.Code)
	}
	return codes
}

// Run compiles a query and runs it.
func Run(
	t require.TestingT, session *qtrans.Session, query qtrans.Input, source qtrans.Source, options ...qtrans.CompileOption,
) qtrans.Results {
	q, err := session.Compile(query, options...)
	require.NoError(t, err)
	results, err := q.Run(context.Background(), source, nil)
	require.NoError(t, err)
	return results
}

// Rows returns each row's items joined by blanks.
func Rows(t require.TestingT, result *qtrans.Result) []string {
	rows := []string{}
	for row, err := range result.Rows() {
		require.NoError(t, err)
		items := make([]string, len(row.Items))
		for i, item := range row.Items {
			items[i] = item.String()
		}
		rows = append(rows, strings.Join(items, " "))
	}
	return rows
}

// An Outcome is all that a query gives: its rows joined by "; ", and its diagnostics.
type Outcome struct {
	Rows   string
	Faults diag.List
}

// OutcomeOf runs a query, and reads its first result.
func OutcomeOf(session *qtrans.Session, in qtrans.Input, source qtrans.Source, options ...qtrans.CompileOption) Outcome {
	q, err := session.Compile(in, options...)
	if err != nil {
		return Outcome{Faults: diag.From(err)}
	}
	results, err := q.Run(context.Background(), source, nil)
	if err != nil {
		return Outcome{Faults: diag.From(err)}
	}
	var rows []string
	for row, err := range results[0].Rows() {
		if err != nil {
			return Outcome{Faults: diag.From(err)}
		}
		rows = append(rows, strings.Trim(fmt.Sprint(row.Items), "[]"))
	}
	// Of what the run has met in its models, these are about the query.
	warnings := q.Warnings()
	warnings.Add(slices.DeleteFunc(results.Warnings(), func(d diag.Diagnostic) bool {
		return d.Code != diag.NoUnit && d.Code != diag.Unaligned && d.Code != diag.NeverMatches
	})...)
	return Outcome{strings.Join(rows, "; "), warnings}
}

// AssertOutcome takes the rows, then after each "##" a diagnostic, which is
// "severity position code: words" with each part a pattern. An error needs no rows before it.
func AssertOutcome(t *testing.T, want string, got Outcome) {
	t.Helper()
	parts := strings.Split(regexp.MustCompile(`^ *error `).ReplaceAllString(want, "## error "), "##")
	assert.Equal(t, strings.TrimSpace(parts[0]), got.Rows)
	require.Len(t, got.Faults, len(parts)-1, "%v", got.Faults)
	for i, fault := range got.Faults {
		position := strings.TrimPrefix(fmt.Sprintf("%s:%d:%d", filepath.Base(fault.File), fault.Line, fault.Column), "query:")
		pattern := "^" + strings.Replace(strings.TrimSpace(parts[i+1]), ": ", ": .*", 1)
		assert.Regexp(t, pattern, fmt.Sprintf("%s %s %s: %s %s", fault.Severity, position, fault.Code, fault.Message, fault.Hint))
	}
}

// Package tabletest runs files of "query => outcome" lines, each in every way that must give the same answer.
package tabletest

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// Run runs each "query => outcome" line of a file: lowered, as written, on each database, and through its XML.
// A query may start with --start or --pairs, or with --run if it has no XML. It has ¶ for a line break.
func Run(t *testing.T, path string, session *qtrans.Session, m *qtrans.Model, syntax qtrans.Syntax) {
	copies := dbtest.StoredCopies(t, session, m)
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
				text = qtest.PMQL(text)
			}
			in := qtrans.Text("query", text).As(syntax)
			got := qtest.OutcomeOf(session, in, m, qtrans.WithRows(rows))
			if qtest.AssertOutcome(t, want, got); got.Faults.Err() != nil {
				return
			}
			qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, in, m, qtrans.WithRows(rows), qtrans.AsWritten()))
			for kind, stored := range copies {
				assert.Equal(t, got.Rows, qtest.OutcomeOf(session, in, stored, qtrans.WithRows(rows)).Rows, kind)
			}
			if onlyRuns {
				_, err := session.Translate(in, qtrans.TranslateOptions{})
				require.ErrorContains(t, err, "path")
				return
			}
			xml := qtest.Translate(t, session, in, qtrans.TranslateOptions{Rows: rows})
			if syntax == qtrans.RefPath {
				qtest.ThroughPath(t, session, xml, rows)
			}
			assert.Equal(t, xml, qtest.Translate(t, session, qtrans.Text("translated.xml", xml), qtrans.TranslateOptions{}))
			assert.Equal(t, got.Rows, qtest.OutcomeOf(session, qtrans.Text("translated.xml", xml), m).Rows, xml)
		})
	}
}

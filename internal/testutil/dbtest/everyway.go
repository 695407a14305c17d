package dbtest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/sema/column"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// Copies are one model as a file and in each database.
type Copies struct {
	Session *qtrans.Session
	File    *qtrans.Model
	Stored  map[string]*qtrans.Model
}

// Copied opens a model and imports it.
func Copied(t testing.TB, session *qtrans.Session, in qtrans.Input) Copies {
	file := qtest.Open(t, session, in)
	return Copies{session, file, StoredCopies(t, session, file)}
}

// CopiedAs is Copied in a new session, which uses the schema of that name.
func CopiedAs(t testing.TB, schema string, in qtrans.Input) Copies {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema(schema))
	return Copied(t, session, in)
}

// Ask returns the outcome of a query on the file. It requires the same rows and codes without the optimiser
// and on each database, and the same rows from the query's translation, which it also returns.
func (c Copies) Ask(t require.TestingT, in qtrans.Input, show ...string) (want qtest.Outcome, xml string) {
	return c.AskWith(t, in, qtrans.TranslateOptions{Show: show})
}

// Options returns those of a run that gives the rows of a translation.
func Options(o qtrans.TranslateOptions) []qtrans.CompileOption {
	options := []qtrans.CompileOption{
		qtrans.WithRows(o.Rows), qtrans.Show(o.Show...), qtrans.Each(o.Each...), qtrans.GroupBy(o.GroupBy...), qtrans.SortBy(o.SortBy...),
	}
	if o.Limit != nil {
		options = append(options, qtrans.Limit(*o.Limit))
	}
	return slices.Clip(options)
}

// AskWith is Ask for any shape of rows.
func (c Copies) AskWith(t require.TestingT, in qtrans.Input, shape qtrans.TranslateOptions) (want qtest.Outcome, xml string) {
	columns, asWritten := Options(shape), append(Options(shape), qtrans.AsWritten())
	want = qtest.OutcomeOf(c.Session, in, c.File, columns...)
	same := func(way string, got qtest.Outcome) {
		require.Equal(t, want.Rows, got.Rows, "%s: %v", way, got.Faults)
		require.Equal(t, qtest.Codes(want.Faults), qtest.Codes(got.Faults), "%s: %v", way, got.Faults)
	}
	same("as written", qtest.OutcomeOf(c.Session, in, c.File, asWritten...))
	for kind, stored := range c.Stored {
		same(kind, qtest.OutcomeOf(c.Session, in, stored, columns...))
		same(kind+", as written", qtest.OutcomeOf(c.Session, in, stored, asWritten...))
	}
	if want.Faults.Err() != nil {
		return want, ""
	}
	xml = qtest.Translate(t, c.Session, in, shape)
	translated := qtrans.Text("translated.xml", xml)
	require.Equal(t, xml, qtest.Translate(t, c.Session, translated, qtrans.TranslateOptions{}))
	got := qtest.OutcomeOf(c.Session, translated, c.File)
	require.Equal(t, want.Rows, got.Rows, "%v\n%s", got.Faults, xml)
	for kind, stored := range c.Stored {
		got = qtest.OutcomeOf(c.Session, translated, stored)
		require.Equal(t, want.Rows, got.Rows, "%s: %v\n%s", kind, got.Faults, xml)
	}
	return want, xml
}

// Flags cuts "query --show columns --limit 3", with any of the flags that shape rows.
func Flags(line string) (query string, shape qtrans.TranslateOptions) {
	parts := regexp.MustCompile(` --(show|each|group-by|sort|limit|pairs)\b`)
	values := parts.Split(line, -1)
	for i, flag := range parts.FindAllStringSubmatch(line, -1) {
		lists := map[string]*[]string{"show": &shape.Show, "each": &shape.Each, "group-by": &shape.GroupBy, "sort": &shape.SortBy}
		switch flag[1] {
		case "limit":
			shape.Limit = new(qtest.Must(strconv.Atoi(strings.TrimSpace(values[i+1]))))
		case "pairs":
			shape.Rows = qtrans.Pairs
		default:
			*lists[flag[1]] = append(*lists[flag[1]], column.Split(strings.TrimSpace(values[i+1]))...)
		}
	}
	return values[0], shape
}

// AskLine takes "query --show columns => outcome", and returns the translation.
func (c Copies) AskLine(t *testing.T, line string) string {
	t.Helper()
	at := strings.LastIndex(line, " =>")
	text, shape := Flags(line[:at])
	got, xml := c.AskWith(t, qtrans.Text("query", text), shape)
	qtest.AssertOutcome(t, line[at+len(" =>"):], got)
	return xml
}

// AskAll is AskLine for each line that is not blank or a comment.
func (c Copies) AskAll(t *testing.T, lines string) {
	for i, line := range strings.Split(lines, "\n") {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "# ") {
			t.Run(fmt.Sprint(i+1), func(t *testing.T) { c.AskLine(t, line) })
		}
	}
}

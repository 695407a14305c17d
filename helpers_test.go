package qtrans_test

import (
	"context"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

var background = context.Background()

// TestMain fixes the seed of the property tests. The -rapid flags still override it.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true", "rapid.shrinktime": "5s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(corpus.WithNothingInstalled(m))
}

func sessionWith(t require.TestingT, schemas ...qtrans.Input) *qtrans.Session {
	session := qtrans.NewSession()
	for _, in := range schemas {
		require.NoError(t, session.LoadSchema(in))
	}
	return session
}

func workshop(t testing.TB) (*qtrans.Session, *qtrans.Model) {
	session := sessionWith(t, qtrans.File("examples/workshop.exp"))
	return session, open(t, session, qtrans.File("examples/bicycle.stp"))
}

func open(t testing.TB, session *qtrans.Session, in qtrans.Input) *qtrans.Model {
	m, err := session.Open(in)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, m.Close()) })
	return m
}

// part21 wraps instances in a file, all on the first line.
func part21(schema, data string) string {
	return "ISO-10303-21;HEADER;FILE_SCHEMA(('" + schema + "'));ENDSEC;DATA;" + data + "ENDSEC;END-ISO-10303-21;"
}

func namespaces(schema string) string {
	return ` xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:` + schema +
		`" xmlns:lib="jsdai:query-lib:lib" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s lib"`
}

// xmlQuery wraps the children of a query or, if there is no result among them, the steps of one.
func xmlQuery(schema, body string) string {
	if !strings.Contains(body, "<result") {
		body = "<result>" + body + "</result>"
	}
	return "<query" + namespaces(schema) + ">" + body + "</query>"
}

func run(t require.TestingT, session *qtrans.Session, query qtrans.Input, source qtrans.Source, options ...qtrans.CompileOption) qtrans.Results {
	q, err := session.Compile(query, options...)
	require.NoError(t, err)
	results, err := q.Run(background, source, nil)
	require.NoError(t, err)
	return results
}

// rowsOf returns each row's items joined by blanks.
func rowsOf(t require.TestingT, result *qtrans.Result) []string {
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

func translate(t require.TestingT, session *qtrans.Session, in qtrans.Input, options qtrans.TranslateOptions) string {
	translation, err := session.Translate(in, options)
	require.NoError(t, err)
	return string(translation.Text)
}

// translateStably also checks that translating again changes nothing.
func translateStably(t require.TestingT, session *qtrans.Session, in qtrans.Input, options qtrans.TranslateOptions) string {
	once := translate(t, session, in, options)
	require.Equal(t, once, translate(t, session, qtrans.Text("translated.xml", once), options))
	return once
}

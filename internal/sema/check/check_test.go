package check_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestLint(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/lint/shop.exp"))
	wrappers := map[string]func(string) string{
		"xml":  func(text string) string { return qtest.XMLQuery("shop", text) },
		"pmql": func(text string) string { return "<sable_ql>" + text + "</sable_ql>" },
	}
	wrappers["jsdai"] = wrappers["xml"]
	for _, name := range []string{"xml", "jsdai", "pmql", "refpath", "express", "tables", "prolog"} {
		chunktest.Run(t, "testdata/lint/"+name+".txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
			if wrap := wrappers[name]; wrap != nil {
				chunk.Text = wrap(chunk.Text)
			}
			syntax := map[string]qtrans.Syntax{"refpath": qtrans.RefPath, "express": qtrans.EXPRESS, "prolog": qtrans.Prolog}[name]
			found, err := session.Lint(t.Context(), qtrans.LintOptions{JSDAI: name == "jsdai"}, qtrans.Text(chunk.Name, chunk.Text).As(syntax))
			require.NoError(t, err)
			return found
		})
	}
}

func TestWarningsOfLintDoNotTroubleARun(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/lint/shop.exp"))
	q, err := session.Compile(qtrans.Text("query", "kit.parts -> bolt {bolt.name = 'a'} {bolt.name = 'b'}"))
	require.NoError(t, err)
	assert.Empty(t, q.Warnings())
}

func TestNameFaults(t *testing.T) {
	chunktest.Run(t, "testdata/names.xml", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		session, _ := qtest.Workshop(t)
		q, err := session.Compile(qtrans.Text(chunk.Name, qtest.XMLQuery("workshop", chunk.Text)))
		if err != nil {
			return diag.From(err)
		}
		return q.Warnings()
	})
}

package qtrans_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestLint(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/lint/shop.exp"))
	wrappers := map[string]func(string) string{
		"xml":  func(text string) string { return xmlQuery("shop", text) },
		"pmql": func(text string) string { return "<sable_ql>" + text + "</sable_ql>" },
	}
	wrappers["jsdai"] = wrappers["xml"]
	for _, name := range []string{"xml", "jsdai", "pmql", "refpath", "express", "tables", "prolog"} {
		chunktest.Run(t, "testdata/lint/"+name+".txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
			if wrap := wrappers[name]; wrap != nil {
				chunk.Text = wrap(chunk.Text)
			}
			syntax := map[string]qtrans.Syntax{"refpath": qtrans.RefPath, "express": qtrans.EXPRESS, "prolog": qtrans.Prolog}[name]
			found, err := session.Lint(background, qtrans.LintOptions{JSDAI: name == "jsdai"}, qtrans.Text(chunk.Name, chunk.Text).As(syntax))
			require.NoError(t, err)
			return found
		})
	}
}

func TestDoubtsOfLintDoNotTroubleARun(t *testing.T) {
	q, err := sessionWith(t, qtrans.File("testdata/lint/shop.exp")).Compile(qtrans.Text("query", "kit.parts -> bolt {bolt.name = 'a'} {bolt.name = 'b'}"))
	require.NoError(t, err)
	assert.Empty(t, q.Warnings())
}

func TestFormat(t *testing.T) {
	for chunk := range strings.SplitSeq(corpus.Read(t, "testdata/lint/format.txt"), "---\n") {
		before, want, _ := strings.Cut(chunk, "===\n")
		for _, ending := range []string{"\n", "\r\n"} {
			for _, text := range []string{before, want} {
				got, err := qtrans.Format(qtrans.Text("query", strings.ReplaceAll(text, "\n", ending)))
				require.NoError(t, err)
				assert.Equal(t, strings.ReplaceAll(want, "\n", ending), string(got))
			}
		}
	}
}

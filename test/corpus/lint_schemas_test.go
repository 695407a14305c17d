package corpus_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestCorpusLintFindsNoErrorInRealSchemas(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"IFC4_ADD2_TC1.exp", "ap203.exp", "short-form/*.exp", "short-form-ap203e2/*.exp"} {
		var inputs []qtrans.Input
		for _, path := range corpus.Glob(t, "schemas/"+pattern) {
			inputs = append(inputs, qtrans.File(path))
		}
		found := qtest.Must(qtrans.NewSession().Lint(t.Context(), qtrans.LintOptions{}, inputs...))
		assert.NoError(t, found.Err(), pattern)
		assert.NotContains(t, found.Error(), "skipped", pattern)
	}
}

// expressTokens cuts a text without the product's lexer. Remarks and strings are kept exactly, and the rest in capitals.
func expressTokens(text string) (tokens []string) {
	word := regexp.MustCompile(`^\w+`)
	for text = strings.TrimSpace(strings.TrimPrefix(text, "\uFEFF")); text != ""; {
		var length int
		isExact := true
		switch {
		case strings.HasPrefix(text, "--"):
			length = len(strings.TrimSpace(text[:max(strings.IndexAny(text, "\r\n"), 0)]))
			if length == 0 {
				length = len(text)
			}
		case strings.HasPrefix(text, "(*"):
			for length = 2; strings.Count(text[:length], "(*") > strings.Count(text[:length], "*)"); {
				length += strings.Index(text[length:], "*)") + 2
			}
		case text[0] == '\'':
			length = strings.IndexByte(text[1:], '\'') + 2
		default:
			length, isExact = max(len(word.FindString(text[:min(len(text), 200)])), 1), false
		}
		if tokens = append(tokens, text[:length]); !isExact {
			tokens[len(tokens)-1] = strings.ToUpper(text[:length])
		}
		text = strings.TrimLeft(text[length:], " \t\r\n\f\x1a")
	}
	return tokens
}

func TestCorpusFormattingASchemaKeepsItsTokensAndRemarks(t *testing.T) {
	t.Parallel()
	paths := slices.Concat(corpus.Glob(t, "schemas/*/*.exp"), corpus.Glob(t, "schemas/[Ip1]*.exp"),
		corpus.Glob(t, "schemas/ap2[024][379].exp"))
	for _, path := range paths {
		text := corpus.Read(t, path)
		once, err := qtrans.Format(qtrans.Text(path, text))
		require.NoError(t, err)
		assert.True(t, slices.Equal(expressTokens(text), expressTokens(string(once))), path)
		assert.True(t, slices.Equal(once, qtest.Must(qtrans.Format(qtrans.Text(path, string(once))))), path)
	}
}

package datatype_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/internal/xml/datatype"
)

func TestAJavaPatternMatchesWhatTheFacetDoes(t *testing.T) {
	texts := []string{"", "a", "b", "e", "ab", "a\n", "\n", "^a$", "&", "-", "_", "é", "α", "𝄞", "٣", "7", " ", "\u00a0", "a/b", "]", "\u2028"}
	for _, written := range []string{
		"", "a", "a|b", "a|", ".", ".*", "^a$", `\w+`, `\W`, `\d`, `\D`, `\s`, `\S+`, `[\S\s]`, `\i\c*`, `\I`,
		`\p{Ll}`, `\P{L}`, `\p{IsGreek}`,
		"[a-z-[aeiou]]", "[^a-z-[0-9]]", "[a-z-[a-f-[e]]]", `[\w-[\d]]+`, "[a&&b]", "[a-]", "[-a]", `[\]\-]`, "[^^a]",
		`a\/b`, "(a|b){2}", "é?", "[𝄞é]",
	} {
		restricted := datatype.BuiltIn("string").Restricted()
		require.NoError(t, restricted.AddFacet("pattern", written))
		java, err := datatype.JavaPattern(written)
		require.NoError(t, err, written)
		compiled, err := pattern.Compile(java)
		require.NoError(t, err, written)
		for _, text := range texts {
			matches, err := compiled.Matches(text)
			require.NoError(t, err)
			assert.Equal(t, restricted.Fault(text) == nil, matches, "%s as %s on %q", written, java, text)
		}
	}
}

func TestWhatIsNoPatternOfXSDHasNoJavaPattern(t *testing.T) {
	for _, written := range []string{
		"(a", "a)(b", "[a", "[]", "[^]", "(?i)a", "a++", `\b`, `[\b]`, `\`, "[a-[b]c]", "*", `\p{IsKlingon}`, "[z-a]",
	} {
		_, err := datatype.JavaPattern(written)
		assert.Error(t, err, written)
	}
}

package literal_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/types/literal"
)

func TestPatternsFollowJava(t *testing.T) {
	for _, c := range [][3]string{
		{`ol`, "bolt", "nut"},
		{`(?i)^NUT$`, "nut", "nuts"},
		{`^\p{Alpha}+\p{Digit}$`, "ab1", "é1"},
		{`^[\p{Upper}_]\P{Lower}$`, "_1", "Aa"},
		{`\Q.*[\E`, "a.*[", "ab["},
		{`\u00e9`, "é", "e"},
		{`^(?!nut)`, "bolt", "nut"},
		{`(?<=M)\u0038`, "M8", "N8"},
		{`(.)\1`, "wheel", "rim"},
	} {
		pattern, err := literal.Compile(c[0])
		require.NoError(t, err, c[0])
		for i, text := range c[1:] {
			found, err := pattern.Matches(text)
			require.NoError(t, err)
			assert.Equal(t, i == 0, found, "%s on %s", c[0], text)
		}
	}
}

func TestPatternsThatWouldDifferAreRefused(t *testing.T) {
	for _, pattern := range []string{`[a-z&&[^b]]`, `[a[0-9]]`, `a*+`, `(`, `\`} {
		_, err := literal.Compile(pattern)
		assert.Error(t, err, pattern)
	}
}

func TestEndlessBacktrackingIsAnError(t *testing.T) {
	pattern, err := literal.Compile(`^(?=a)(a+)+$`)
	require.NoError(t, err)
	_, err = pattern.Matches(strings.Repeat("a", 200) + "b")
	assert.ErrorContains(t, err, "matching took more than")
}

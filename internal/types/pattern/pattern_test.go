package pattern_test

import (
	"encoding/json"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/types/pattern"
)

var answers = flag.String("answers", "testdata/java.txt", "a file of Java's answers")

func TestPatternsMatchAsInJava(t *testing.T) {
	content, err := os.ReadFile(*answers)
	require.NoError(t, err)
	var texts []string
	compared := 0
	for line := range strings.Lines(string(content)) {
		verdicts, quoted, _ := strings.Cut(line, "\t")
		if verdicts == "texts" {
			require.NoError(t, json.Unmarshal([]byte(quoted), &texts))
		}
		if verdicts == "texts" || line[0] == '#' {
			continue
		}
		var java string
		require.NoError(t, json.Unmarshal([]byte(quoted), &java))
		compiled, err := pattern.Compile(java)
		if verdicts == "error" {
			assert.True(t, err != nil || compiled.NotJava != "", "Java refuses %q", java)
			continue
		}
		if !assert.NoError(t, err, "%q", java) {
			continue
		}
		require.Len(t, verdicts, len(texts))
		for i, text := range texts {
			found, err := compiled.Matches(text)
			if compared++; !assert.NoError(t, err, "%q on %q", java, text) || !assert.Equal(t, verdicts[i] == '1', found, "%q on %q", java, text) {
				break
			}
		}
	}
	assert.Greater(t, compared, 10_000)
}

func TestPatternsThatCannotBeMatchedAreRefused(t *testing.T) {
	for java, want := range map[string]string{
		`\p{InGreek}`: "name a script", `\X`: "not supported", `\b{g}`: "not supported", `\N{DIGIT ONE}`: "not supported",
		`\p{javaMirrored}`: "not supported", `(?:a\R){2}`: "repeated group", `(a)(?<=\1)`: "look-behind", `[a&&]`: "each side",
		`(`: "missing closing )", `\`: "middle of an escape", strings.Repeat("(", 1001): "1000 deep", strings.Repeat("[", 1001): "1000 deep",
	} {
		_, err := pattern.Compile(java)
		assert.ErrorContains(t, err, want)
	}
}

func TestWhatOnlyJavaRefusesStillMatches(t *testing.T) {
	for java, text := range map[string]string{`^\p{Greek}$`: "π", `^(?P<a_b>x)$`: "x", `^a{b}$`: "a{b}", `(?<=(ab)+)c`: "ababc"} {
		compiled, err := pattern.Compile(java)
		require.NoError(t, err)
		assert.NotEmpty(t, compiled.NotJava, java)
		for text, want := range map[string]bool{text: true, "?": false} {
			found, err := compiled.Matches(text)
			require.NoError(t, err)
			assert.Equal(t, want, found, java)
		}
	}
}

func TestAMatchThatCannotBeDecidedIsAnError(t *testing.T) {
	for _, c := range [][3]string{
		{`^(?=a)(a+)+$`, strings.Repeat("a", 200) + "b", "matching took more than"},
		{`(?i)(.)\1`, "éÉ", "write (?iu)"},
	} {
		compiled, err := pattern.Compile(c[0])
		require.NoError(t, err)
		_, err = compiled.Matches(c[1])
		assert.ErrorContains(t, err, c[2])
	}
}

func TestAnAnchoredPatternDoesNotBacktrack(t *testing.T) {
	compiled, err := pattern.Compile(`^\b(a+)+$`)
	require.NoError(t, err)
	found, err := compiled.Matches(strings.Repeat("a", 200) + "b")
	require.NoError(t, err)
	assert.False(t, found)
}

func FuzzCompile(f *testing.F) {
	for _, java := range []string{`(?ix)[^a-c&&\p{L}]++ \R$ # c`, `(?<n>a)\k<n>{2,3}?\Q.\E\uD83D\uDE00\0101`} {
		f.Add(java)
	}
	f.Fuzz(func(t *testing.T, java string) {
		if compiled, err := pattern.Compile(java); err == nil {
			_, _ = compiled.Matches("a\r\n")
		} else {
			assert.NotContains(t, err.Error(), "error parsing regexp", "the tree was written wrongly")
		}
	})
}

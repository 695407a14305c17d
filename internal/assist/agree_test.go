package assist_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// The names of elements and attributes are listed in this package, so each that is offered, at any depth, is put to lint.
func TestLintTakesEachTagThatIsOffered(t *testing.T) {
	t.Parallel()
	session := workshop(t)
	refusals := func(text string) (found []string) {
		for _, d := range qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{}, qtrans.Text("q.xml", text))) {
			for _, words := range []string{"cannot hold <", "> has no attribute", "namespace"} {
				if strings.Contains(d.Message, words) {
					found = append(found, d.Message)
				}
			}
		}
		return found
	}
	offered := func(marked string) []string {
		d, offset := open(t, session, "q.xml", marked)
		return labels(d.Complete(offset))
	}
	seen := map[string]bool{}
	var walk func(before, after string)
	walk = func(before, after string) {
		for _, tag := range offered(before + "<" + cursor) {
			if seen[tag] {
				continue
			}
			seen[tag] = true
			start := "<" + tag
			for _, attribute := range offered(before + start + " " + cursor) {
				start += " " + attribute + `="a"`
			}
			assert.Empty(t, refusals(before+start+"/>"+after), start)
			walk(before+"<"+tag+">", "</"+tag+">"+after)
		}
	}
	walk(strings.Replace(query, `"s lib"`, `"s lib b"`, 1), "</query>")
	require.Greater(t, len(seen), 60)
	require.NotEmpty(t, refusals(result+"<eq/></result></query>"))
}

// Each name in a valid example is among those that are offered in its place.
func TestExamplesCompleteToThemselves(t *testing.T) {
	t.Parallel()
	session, step, count := workshop(t), builtIn(t, "AP214"), 0
	for path, text := range examples(t) {
		session := session
		if isForSTEP(path) {
			session = step
		}
		d := session.Assist(t.Context(), qtrans.Text(path, text))
		for _, token := range d.Tokens() {
			name := text[token.Start:token.End]
			if token.Kind != assist.Entity && token.Kind != assist.Attribute && token.Kind != assist.Item && token.Kind != assist.Type ||
				strings.Contains(path, "modules") || strings.HasPrefix(text, "ISO") {
				continue
			}
			at, ok := d.Definition(token.Start)
			if assert.True(t, ok, "%s in %s", name, path) && (at.Source.Name() != path || at.Start != token.Start) {
				assert.Contains(t, labels(d.Complete(token.Start)), name, path)
				count++
			}
		}
	}
	assert.Greater(t, count, 100)
}

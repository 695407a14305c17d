package compile_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
)

// fixed runs Fix with a linter whose rules are patterns, each with what replaces it. An exclamation mark is an error.
func fixed(t *testing.T, text string, rules ...string) *compile.Draft {
	draft := &compile.Draft{Raw: text, Source: diag.NewSource("f", text)}
	_, err := compile.Fix([]*compile.Draft{draft}, func() (found diag.List, _ error) {
		for i := 0; i < len(rules); i += 2 {
			pattern := regexp.MustCompile(rules[i])
			for _, match := range pattern.FindAllStringIndex(draft.Source.Text(), -1) {
				at := draft.Source.Span(match[0], match[1])
				edit := at.Replace(pattern.ReplaceAllString(at.Text(), rules[i+1]))
				found.Add(diag.Warningf(at, diag.Nonstandard, "%d", i).WithFixes(diag.Fix{Certain: true, Edits: []diag.Edit{edit}}))
			}
		}
		if regexp.MustCompile("!").MatchString(draft.Source.Text()) {
			found.Add(diag.InFile("f", diag.Syntax, "e"))
		}
		return found, nil
	})
	require.NoError(t, err)
	return draft
}

func TestAFixThatMeetsAnotherWaitsForTheNextRound(t *testing.T) {
	for want, rules := range map[string][]string{
		"é [xBx] z": {`\((.*)\)`, "[$1]", "b", "B"}, // inside
		"é <xBx> z": {"b", "B", `\((.*)\)`, "<$1>"}, // around
		"é (Ax) z":  {"xb", "A", "bx", "C"},         // across, and then gone
		"é (xBx) z": {"b", "B", "b", "B"},           // the same twice
	} {
		assert.Equal(t, want, fixed(t, "é (xbx) z", rules...).Raw)
	}
}

func TestARoundThatBringsInAnErrorIsUndone(t *testing.T) {
	draft := fixed(t, "a", "a", "b", "b", "!")
	assert.Equal(t, "b", draft.Raw)
	assert.Equal(t, 1, draft.Fixed)
	assert.ErrorContains(t, draft.Err, "would bring in an error")
}

func TestFixesThatUndoEachOtherEnd(t *testing.T) {
	assert.Equal(t, "a", fixed(t, "a", "a", "b", "b", "a").Raw)
}

func TestAFixForAnOlderTextIsNotApplied(t *testing.T) {
	old := diag.NewSource("f", "a <= b").Span(2, 4)
	stale := diag.Warningf(old, diag.WrongDirection, "w").WithFixes(diag.Fix{Certain: true, Edits: []diag.Edit{old.Replace("=>")}})
	draft := &compile.Draft{Raw: "a.b[i] <= c", Source: diag.NewSource("f", "a.b[i] <= c")}
	_, err := compile.Fix([]*compile.Draft{draft}, func() (diag.List, error) { return diag.List{stale}, nil })
	require.NoError(t, err)
	assert.Zero(t, draft.Fixed)
}

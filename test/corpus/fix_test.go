package corpus_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// fixable are the mutations that provoke a certain fix, beside some of those for lint.
var fixable = []mutation{
	{"arrow dropped", ".refpath", `\.\w+(?:\[i\])?\s*(->)`, always(" ")},
	{"semicolon added", ".refpath", `[\w}\])]()\s*$`, always(";")},
	{"and dropped", ".xml", `(?s)<\w+:val [^>]*>\s*(<(?:and|or)>\s*(?:<n?eq>[^<]*</n?eq>\s*)+</(?:and|or)>)`,
		func(text string) string { return regexp.MustCompile(`</?(and|or)>`).ReplaceAllString(text, "") }},
}

func (m mutation) of(q validQuery, random *rand.Rand) (mutant string, isMade bool) {
	if filepath.Ext(q.name) != m.extension {
		return "", false
	}
	code := comment.ReplaceAllStringFunc(q.text, func(text string) string { return strings.Repeat(" ", len(text)) })
	matches := regexp.MustCompile(m.pattern).FindAllStringSubmatchIndex(code, -1)
	if matches == nil {
		return "", false
	}
	match := matches[random.IntN(len(matches))]
	return q.text[:match[2]] + m.replace(q.text[match[2]:match[3]]) + q.text[match[3]:], true
}

func hasCertainFix(d diag.Diagnostic) bool {
	return slices.ContainsFunc(d.Fixes(), func(f diag.Fix) bool { return f.Certain })
}

// assertFixKeepsMeaning reports whether Fix changes a text.
func (q validQuery) assertFixKeepsMeaning(t *testing.T, text string) bool {
	fix := func(text string) (qtrans.Rewrite, diag.List) {
		inputs := append([]qtrans.Input{qtrans.Text(q.name, text)}, q.libraries...)
		rewrites, left, err := q.session.Fix(t.Context(), qtrans.LintOptions{}, inputs...)
		require.NoError(t, err)
		assert.NoError(t, rewrites[0].Err, text)
		return rewrites[0], left
	}
	once, left := fix(text)
	assert.False(t, slices.ContainsFunc(left, hasCertainFix), "%s: %v", text, left)
	if once.Fixed == 0 {
		assert.Equal(t, text, string(once.After))
		return false
	}
	twice, _ := fix(string(once.After))
	assert.Equal(t, string(once.After), string(twice.After))
	assert.Less(t, len(left), len(q.lint(t, text, qtrans.LintOptions{})), text)
	if !q.hasSchema {
		return true
	}
	defer q.session.EndTransaction()
	for _, library := range q.libraries {
		_ = q.session.LoadLibrary(library) // one of them only removes another
	}
	want, wantErr := q.session.Translate(qtrans.Text(q.name, text), qtrans.TranslateOptions{})
	got, err := q.session.Translate(qtrans.Text(q.name, string(once.After)), qtrans.TranslateOptions{})
	assert.Equal(t, wantErr == nil, err == nil, text)
	assert.Equal(t, string(want.Text), string(got.Text), text)
	return true
}

func assertDocumented(t *testing.T, row string) {
	assert.True(t, strings.Contains(corpus.Read(t, "docs/fixes.md"), row), row)
}

func TestCorpusFixKeepsTheCanonicalXML(t *testing.T) {
	t.Parallel()
	random, made, fixed := rand.New(rand.NewPCG(20, 2)), map[string]int{}, map[string]int{}
	try := func(kind string, q validQuery, text string) {
		if made[kind]++; q.assertFixKeepsMeaning(t, text) {
			fixed[kind]++
		}
	}
	for i, q := range validQueries(t) {
		// The AP210 paths are many and alike, so a quarter of them is mutated.
		if try("none", q, q.text); !q.hasSchema || strings.HasPrefix(q.name, "ap210") && i%4 > 0 {
			continue
		}
		for _, m := range slices.Concat(mutations, fixable) {
			if mutant, isMade := m.of(q, random); isMade {
				try(m.kind, q, mutant)
			}
		}
	}
	for kind, count := range made {
		assertDocumented(t, fmt.Sprintf("| %s | %d | %d |", kind, count, fixed[kind]))
	}
}

// The corpus has few EXPRESS queries, so these are made of random comparisons.
func TestCorpusParenthesesKeepTheCanonicalXML(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(20, 3))
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	var test func(depth int) string
	test = func(depth int) string {
		text := pick("", "", "NOT ", "NOT NOT ") + pick("p.name = 'a'", "1 + SIZEOF(p.frame_of_reference) < 3", "p.id LIKE 'é*'",
			"p.id IN ['a', 'b']", "EXISTS(p.description)", "(p.id <> p.name)")
		if depth > 0 && random.IntN(4) == 0 {
			text = pick("", "NOT ") + "(" + test(depth-1) + ")"
		}
		if depth > 0 && random.IntN(4) > 0 {
			text += pick(" AND ", " OR ", "\nXOR ", " AND (* ) *) ") + test(depth-1)
		}
		return text
	}
	session, fixed := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp"))), 0
	const count = 300
	for i := range count {
		q := validQuery{name: "q.exp", text: "QUERY(p <* product | " + test(4) + ")", session: session, hasSchema: true}
		if escaped := strings.ReplaceAll(q.text, "<", "&lt;"); i%2 == 0 {
			q.name, q.text = "q.xml", qtest.XMLQuery("automotive_design", "<x:expression>"+escaped+"</x:expression>")
		}
		if q.assertFixKeepsMeaning(t, q.text) {
			fixed++
		}
	}
	assertDocumented(t, fmt.Sprintf("| random comparisons | %d | %d |", count, fixed))
}

func TestCorpusFixKeepsWhatATableMaps(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", ap210)))
	for _, path := range corpus.Glob(t, "cases/refpath/tables/*.htm") {
		text := strings.NewReplacer("&lt;=", "=&gt;", "[i]", "").Replace(corpus.Read(t, path))
		assert.True(t, validQuery{name: path, session: session, hasSchema: true}.assertFixKeepsMeaning(t, text), path)
	}
}

func TestCorpusAGuessRemovesItsError(t *testing.T) {
	t.Parallel()
	random, made, offered, restored := rand.New(rand.NewPCG(20, 4)), 0, 0, 0
	for i, q := range validQueries(t) {
		for _, m := range mutations {
			if m.kind != "name misspelt" || !q.hasSchema || strings.HasPrefix(q.name, "ap210") && i%4 > 0 {
				continue
			}
			mutant, isMade := m.of(q, random)
			if !isMade {
				continue
			}
			made++
			for _, d := range q.lint(t, mutant, qtrans.LintOptions{}) {
				if d.File != q.name || d.Severity != diag.Error || !strings.HasPrefix(d.Hint, "did you mean") {
					continue
				}
				if !assert.Len(t, d.Fixes(), 1, "%s: %v", mutant, d) {
					break
				}
				assert.False(t, d.Fixes()[0].Certain)
				guess := qtest.Applied(mutant, d.Fixes()[0])
				assert.False(t, slices.ContainsFunc(q.lint(t, guess, qtrans.LintOptions{}), func(left diag.Diagnostic) bool {
					return left.Line == d.Line && left.Column == d.Column && left.Code == d.Code
				}), "%s: %v", mutant, d)
				if offered++; strings.EqualFold(guess, q.text) {
					restored++
				}
				break
			}
		}
	}
	assertDocumented(t, fmt.Sprintf("Of %d misspelt names, %d get a guess, and %d of those", made, offered, restored))
}

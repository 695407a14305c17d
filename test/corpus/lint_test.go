package corpus_test

import (
	"fmt"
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

// A validQuery is one of the corpus, with a session that has its schema, if the corpus does.
type validQuery struct {
	name, text string
	session    *qtrans.Session
	libraries  []qtrans.Input
	hasSchema  bool
}

func validQueries(t *testing.T) (all []validQuery) {
	sessions := map[string]*qtrans.Session{"": qtrans.NewSession()}
	for _, name := range []string{"AP214E3_2010.exp", ap210} {
		sessions[name] = qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", name)))
	}
	for _, path := range corpus.Glob(t, "cases/sdai/*/*/*.xml") {
		q := validQuery{name: path, text: corpus.Read(t, path), session: sessions["AP214E3_2010.exp"], hasSchema: true}
		for _, library := range qtest.Must(filepath.Glob(filepath.Join(filepath.Dir(path), "lib*.xml"))) {
			if library != path {
				q.libraries = append(q.libraries, qtrans.File(library))
			}
		}
		all = append(all, q)
	}
	for _, r := range jsonLines[realPath](t, "runs.jsonl") {
		all = append(all, validQuery{r.ID + ".refpath", r.Path, sessions["AP214E3_2010.exp"], nil, true})
	}
	for _, p := range jsonLines[realPath](t, "corpus.jsonl") {
		if p.Wellformed && p.Schema == ap210 {
			all = append(all, validQuery{p.ID + ".refpath", p.Path, sessions[ap210], nil, true})
		} else if p.Wellformed {
			all = append(all, validQuery{p.ID + ".refpath", p.Path, sessions[""], nil, false})
		}
	}
	return all
}

func (q validQuery) lint(t *testing.T, text string, options qtrans.LintOptions) diag.List {
	found, err := q.session.Lint(t.Context(), options, append([]qtrans.Input{qtrans.Text(q.name, text)}, q.libraries...)...)
	require.NoError(t, err)
	return found
}

func TestCorpusLintFindsNoErrorInValidQueries(t *testing.T) {
	t.Parallel()
	for _, q := range validQueries(t) {
		assert.NoError(t, q.lint(t, q.text, qtrans.LintOptions{}).Err())
	}
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", ap210)))
	for _, path := range corpus.Glob(t, "cases/refpath/tables/*.htm") {
		assert.NoError(t, qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{}, qtrans.File(path))).Err())
	}
}

// A mutation replaces the first group of a match. Each is a mistake wherever its pattern matches.
type mutation struct {
	kind, extension, pattern string
	replace                  func(string) string
}

func swapping(a, b string) func(string) string { return strings.NewReplacer(a, b, b, a).Replace }

func always(text string) func(string) string { return func(string) string { return text } }

func misspelt(name string) string { return name[:len(name)/2] + name[len(name)/2+1:] + "x" }

var mutations = []mutation{
	{"name misspelt", ".xml", `<\w+:\w+ [^>]*?\b(?:ent|attr|target|select)="(\w+)"`, misspelt},
	{"name misspelt", ".xml", `<\w+:\w+ [^>]* attr="(\w+)"`, misspelt},
	{"name misspelt", ".refpath", `(?:^|[-=]>\s*|<[-=]\s*|\w\.)([a-z]\w\w+)`, misspelt},
	{"direction swapped", ".xml", `<\w+:(fwd|inv) [^>]*/>`, swapping("fwd", "inv")},
	{"direction swapped", ".refpath", `(->|<-)`, swapping("->", "<-")},
	{"direction swapped", ".refpath", `(=>|<=)`, swapping("=>", "<=")},
	{"aggr dropped", ".xml", `( aggr="\*")`, always("")},
	{"aggr dropped", ".refpath", `\w(\[i\])`, always("")},
	// In XML a literal has no type, so only what is no string can be of the wrong one.
	{"literal retyped", ".xml", `<n?eq>(-?\d+\.\d*(?:E-?\d+)?|true|false|metre)<`, always("some text")},
	{"literal retyped", ".refpath", `=\s*('[^'\n]*')`, always("12")},
	{"literal retyped", ".refpath", `=\s*(\d+|\.\w+\.)`, always("'some text'")},
}

var comment = regexp.MustCompile(`(?s)<!--.*?-->|\(\*.*?\*\)|(?m:--.*?$)|(?m:#\d*:.*?$)`)

func TestCorpusLintCatchesMutants(t *testing.T) {
	t.Parallel()
	caught, all := map[string]int{}, map[string]int{}
	for i, q := range validQueries(t) {
		// The AP210 paths are many and alike, so a quarter of them is taken.
		if !q.hasSchema || strings.HasPrefix(q.name, "ap210") && i%4 > 0 {
			continue
		}
		before := q.lint(t, q.text, qtrans.LintOptions{})
		code := comment.ReplaceAllStringFunc(q.text, func(text string) string { return strings.Repeat(" ", len(text)) })
		for _, m := range mutations {
			matches := regexp.MustCompile(m.pattern).FindAllStringSubmatchIndex(code, -1)
			if filepath.Ext(q.name) != m.extension || matches == nil {
				continue
			}
			match := matches[i%len(matches)]
			mutant := q.text[:match[2]] + m.replace(q.text[match[2]:match[3]]) + q.text[match[3]:]
			line, _ := diag.NewSource("", mutant).Span(match[2], match[2]).Position()
			if all[m.kind]++; slices.ContainsFunc(q.lint(t, mutant, qtrans.LintOptions{}), func(d diag.Diagnostic) bool {
				return d.File == q.name && d.Line == line && !slices.ContainsFunc(before, func(old diag.Diagnostic) bool {
					return old.Line == line && old.Message == d.Message
				})
			}) {
				caught[m.kind]++
			}
		}
	}
	page := corpus.Read(t, "docs/lint.md")
	for kind, count := range all {
		assert.GreaterOrEqual(t, 100*caught[kind], 95*count, kind)
		row := fmt.Sprintf("| %s | %d | %d |", kind, count, caught[kind])
		assert.True(t, strings.Contains(page, row), row)
	}
}

func TestCorpusLintKnowsWhereJSDAIDeviates(t *testing.T) {
	t.Parallel()
	for _, q := range validQueries(t) {
		folder := filepath.Dir(q.name)
		if filepath.Base(q.name) != "query.xml" {
			continue
		}
		found := slices.DeleteFunc(q.lint(t, q.text, qtrans.LintOptions{JSDAI: true}), func(d diag.Diagnostic) bool {
			return d.Code != diag.JSDAI
		})
		// In 017 and 037, qtrans answers as JSDAI does.
		if name := filepath.Base(folder); strings.Contains(folder, "deviations") && name[:3] != "017" && name[:3] != "037" {
			assert.NotEmpty(t, found, name)
			continue
		}
		// Where the two agree, only what would show on another model is left to warn of.
		for _, d := range found {
			assert.Regexp(t, "knows a complex type only|does not filter by target|gives every|wherever the derived", d.Message, q.name)
		}
	}
}

func TestCorpusFormattingIsIdempotentAndKeepsTheMeaning(t *testing.T) {
	t.Parallel()
	queries, tables := validQueries(t), qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "242_n8324_mim_lf.exp")))
	for _, path := range corpus.Glob(t, "cases/refpath/tables/*") {
		queries = append(queries, validQuery{name: path, text: corpus.Read(t, path), session: tables,
			hasSchema: strings.Contains(path, "activity")})
	}
	for _, q := range queries {
		once, err := qtrans.Format(qtrans.Text(q.name, q.text))
		require.NoError(t, err)
		require.Equal(t, string(once), string(qtest.Must(qtrans.Format(qtrans.Text(q.name, string(once))))), q.name)
		words := func(text string) []string {
			return strings.Fields(strings.Join(regexp.MustCompile(`(?s)<!--.*?-->|\(\*\s.*?\*\)`).FindAllString(text, -1), " "))
		}
		assert.Equal(t, words(q.text), words(string(once)), q.name)
		if !q.hasSchema {
			continue
		}
		q.session.EndTransaction()
		for _, library := range q.libraries {
			_ = q.session.LoadLibrary(library) // one of them only removes another
		}
		want, wantErr := q.session.Translate(qtrans.Text(q.name, q.text), qtrans.TranslateOptions{})
		got, err := q.session.Translate(qtrans.Text(q.name, string(once)), qtrans.TranslateOptions{})
		assert.Equal(t, qtest.Codes(diag.From(wantErr)), qtest.Codes(diag.From(err)), q.name)
		assert.Equal(t, string(want.Text), string(got.Text), q.name)
	}
}

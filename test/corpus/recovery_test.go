package corpus_test

import (
	"flag"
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
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

var slipSeed = flag.Uint64("slips", 31, "the seed of the queries and slips that recovery is measured on")

// A notation says how the test cuts a syntax into tokens. It owes nothing to the lexers.
type notation struct {
	name  string
	count int
	// token's first group, if it matches, is a remark. A quote is a token of its own.
	token *regexp.Regexp
	// signs are those that a wrong token is drawn from.
	signs string
}

var (
	xmlToken  = regexp.MustCompile(`(<!--(?s:.*?)-->)|[\w:.-]+|\S`)
	notations = []notation{
		{"Reference paths", 200, regexp.MustCompile(`(\(\*(?s:.*?)\*\)|--.*|#\d*:.*)|\w+|->|<-|<=|=>|\*>|<\*|\S`),
			`{ } ( ) [ ] -> <- <= => = . , ' ;`},
		{"SDAI XML", 120, xmlToken, `< > / = " ' &`},
		{"EXPRESS", 100, regexp.MustCompile(`(\(\*(?s:.*?)\*\)|--.*)|\w+|<\*|<=|>=|<>|:=:|:<>:|\S`), `( ) [ ] | <* = . , ' ; AND`},
		{"PMQL", 40, xmlToken, `< > / = " ' &`},
		{"Prolog", 40, regexp.MustCompile(`(%.*)|\w+|:-|\?-|\\\+|\\=|\S`), `( ) [ ] , . :- ' ; =`},
	}
)

// queriesByNotation returns valid queries that have a schema. Those in EXPRESS are from the global rules of real schemas,
// and those in Prolog are translations.
func queriesByNotation(t *testing.T) map[string][]validQuery {
	all := map[string][]validQuery{}
	for _, q := range validQueries(t) {
		if !q.hasSchema {
			continue
		}
		if filepath.Ext(q.name) == ".refpath" {
			all["Reference paths"] = append(all["Reference paths"], q)
			continue
		}
		all["SDAI XML"] = append(all["SDAI XML"], q)
		if out, err := q.session.Translate(qtrans.Text(q.name, q.text), qtrans.TranslateOptions{To: qtrans.Prolog}); err == nil {
			all["Prolog"] = append(all["Prolog"], validQuery{"translated.pl", string(out.Text), q.session, nil, true})
		}
	}
	for _, name := range []string{"AP214E3_2010.exp", "ap203.exp"} {
		path := corpus.Path(t, "schemas", name)
		session := qtest.Session(t, qtrans.File(path))
		for _, rule := range regexp.MustCompile(`(?s)\bRULE \w+ FOR.*?END_RULE`).FindAllString(corpus.Read(t, path), -1) {
			for _, match := range regexp.MustCompile(`(?i)\bwr\d+\s*:\s*([^;]*QUERY[^;]*);`).FindAllStringSubmatch(rule, -1) {
				all["EXPRESS"] = append(all["EXPRESS"], validQuery{"rule.exp", strings.ReplaceAll(match[1], "\r", ""), session, nil, true})
			}
		}
	}
	site, _ := qtest.Site(t)
	specification := corpus.Read(t, corpus.Path(t, "reference", "sable-pmql.txt"))
	for _, example := range regexp.MustCompile(`(?s)<sable_ql xmlns.*?</sable_ql>`).FindAllString(specification, -1) {
		// The text has lost the examples' layout.
		q := validQuery{"example.xml", string(qtest.Must(qtrans.Format(qtrans.Text("example.xml", example)))), site, nil, true}
		all["PMQL"] = append(all["PMQL"], slices.Repeat([]validQuery{q}, 10)...)
	}
	return all
}

// A slip puts some text in place of a token.
type slip struct {
	start, end int
	text       string
	line       int
	// gap has the lines of the tokens on each side of one that is dropped. Nothing shows which of them it stood beside.
	gap []int
}

func (s slip) in(text string) string { return text[:s.start] + s.text + text[s.end:] }

func lineAt(text string, offset int) int { return strings.Count(text[:offset], "\n") + 1 }

// draw drops, doubles or replaces any token of the text.
func (n notation) draw(random *rand.Rand, text string) slip {
	tokens := slices.DeleteFunc(n.token.FindAllStringSubmatchIndex(text, -1), func(at []int) bool { return at[2] >= 0 })
	index := random.IntN(len(tokens))
	at, signs := tokens[index], strings.Fields(n.signs)
	s, token := slip{start: at[0], end: at[1], line: lineAt(text, at[0])}, text[at[0]:at[1]]
	apart := func(text string) string {
		if regexp.MustCompile(`^\w`).MatchString(text) {
			return " " + text
		}
		return text
	}
	switch random.IntN(3) {
	case 0:
		s.gap = []int{lineAt(text, tokens[max(index-1, 0)][0]), lineAt(text, tokens[min(index+1, len(tokens)-1)][0])}
	case 1:
		s.text = token + apart(token)
	case 2:
		if s.text = signs[random.IntN(len(signs))]; s.text == "AND" {
			s.text = " AND "
		}
	}
	return s
}

// news returns the diagnostics of a mutant that the query itself does not get.
func (q validQuery) news(t *testing.T, mutant string, before diag.List) diag.List {
	return slices.DeleteFunc(q.lint(t, mutant, qtrans.LintOptions{}), func(d diag.Diagnostic) bool {
		return slices.ContainsFunc(before, func(old diag.Diagnostic) bool { return old.Line == d.Line && old.Code == d.Code })
	})
}

// twoSlips returns two that each make an error alone, and that do not undo each other, the earlier first.
// They are on different lines if there are several.
func (n notation) twoSlips(t *testing.T, random *rand.Rand, q validQuery, counts func(diag.Diagnostic) bool) (slips []slip) {
	isWrong := func(text string) bool {
		return slices.ContainsFunc(q.lint(t, text, qtrans.LintOptions{}), func(d diag.Diagnostic) bool {
			return d.Severity == diag.Error && counts(d)
		})
	}
	for range 40 {
		s := n.draw(random, q.text)
		if len(slips) == 1 && (s.start == slips[0].start || s.line == slips[0].line && strings.Contains(strings.TrimSpace(q.text), "\n")) {
			continue
		}
		if !isWrong(s.in(q.text)) {
			continue
		}
		if slips = append(slips, s); len(slips) == 2 {
			if slices.SortFunc(slips, func(a, b slip) int { return a.start - b.start }); isWrong(slips[0].in(slips[1].in(q.text))) {
				return slips
			}
			slips = nil
		}
	}
	return nil
}

func TestCorpusLintFindsBothOfTwoSlips(t *testing.T) {
	t.Parallel()
	queries, page := queriesByNotation(t), corpus.Read(t, "docs/lint.md")
	rows, right := measureSlips(t, queries, func(d diag.Diagnostic) bool {
		return slices.Contains([]diag.Code{diag.Syntax, diag.Truncated, diag.Structure, diag.Namespace, diag.WrongKind}, d.Code)
	})
	assert.GreaterOrEqual(t, right, 450)
	for _, row := range rows {
		assert.True(t, strings.Contains(page, row), row)
	}
	_, right = measureSlips(t, queries, func(diag.Diagnostic) bool { return true })
	sentence := fmt.Sprintf("%d of 500 are right", right)
	assert.True(t, strings.Contains(page, sentence), "| "+sentence)
}

// However a valid path is written, its repair must not take any of it for a slip.
func TestCorpusLintFindsOnlyTheSlipInAPath(t *testing.T) {
	t.Parallel()
	for i, p := range jsonLines[realPath](t, "corpus.jsonl") {
		// Those of the modules are few, and the most varied.
		if !p.Wellformed || i%4 > 0 && !strings.HasPrefix(p.ID, "module") {
			continue
		}
		for _, text := range []string{p.Path + "\n;;", ";\n" + p.Path} {
			_, _, damage := refpath.Recover(diag.NewSource(p.ID, text))
			require.Len(t, damage.Faults, 1, text)
			require.Contains(t, damage.Faults[0].Message, "stray character ';'", text)
		}
	}
}

// measureSlips returns the rows of the manual's table, and how many queries get both slips and nothing else.
func measureSlips(t *testing.T, queries map[string][]validQuery, counts func(diag.Diagnostic) bool) (rows []string, totalRight int) {
	var total, totalExact int
	for seed, n := range notations {
		random := rand.New(rand.NewPCG(*slipSeed, uint64(seed)))
		made, right, exact := 0, 0, 0
		for _, i := range random.Perm(len(queries[n.name])) {
			q := queries[n.name][i]
			before := q.lint(t, q.text, qtrans.LintOptions{})
			if before.Err() != nil {
				continue
			}
			slips := n.twoSlips(t, random, q, counts)
			if slips == nil {
				continue
			}
			mutant := slips[0].in(slips[1].in(q.text))
			found := q.news(t, mutant, before)
			isAt := func(d diag.Diagnostic, s slip, orGap bool) bool {
				return d.Severity == diag.Error && (d.Line == s.line || orGap && slices.Contains(s.gap, d.Line))
			}
			both := func(orGap bool) bool {
				return len(found) == 2 && (isAt(found[0], slips[0], orGap) && isAt(found[1], slips[1], orGap) ||
					isAt(found[1], slips[0], orGap) && isAt(found[0], slips[1], orGap))
			}
			if both(false) {
				exact++
			}
			if both(true) {
				right++
			} else {
				t.Logf("%s: %q for %q on line %d, and %q for %q on line %d\n%s\n%v", n.name, slips[0].text, q.text[slips[0].start:slips[0].end],
					slips[0].line, slips[1].text, q.text[slips[1].start:slips[1].end], slips[1].line, mutant, found)
			}
			if made++; made == n.count {
				break
			}
		}
		require.Equal(t, n.count, made, n.name)
		rows = append(rows, fmt.Sprintf("| %s | %d | %d | %d |", n.name, made, right, exact))
		total, totalRight, totalExact = total+made, totalRight+right, totalExact+exact
	}
	return append(rows, fmt.Sprintf("| All | %d | %d | %d |", total, totalRight, totalExact)), totalRight
}

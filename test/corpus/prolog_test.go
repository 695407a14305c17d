package corpus_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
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

// publishedPredicates returns the three of the reference text, with their mistakes.
func publishedPredicates(t *testing.T) string {
	text := corpus.Read(t, corpus.Path(t, "reference", "prolog-navigation.txt"))
	found := regexp.MustCompile(`(?ms)^\w+\(X,Y\) :-.*?\)\.$`).FindAllString(text, -1)
	require.Len(t, found, 3)
	return strings.Join(found, "\n") + "\n"
}

func TestCorpusLintCatchesBothErrorsOfThePublishedPredicates(t *testing.T) {
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	var found []string
	for _, fault := range qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{}, qtrans.Text("nav.pl", publishedPredicates(t)))) {
		assert.Equal(t, diag.Error, fault.Severity)
		found = append(found, fmt.Sprint(fault.Line, " ", fault.Code))
	}
	assert.Equal(t, []string{"3 wrong-direction", "7 stray-variable"}, found)
}

// swiProlog returns, for each goal, the distinct rows that SWI-Prolog finds from some files.
func swiProlog(t *testing.T, goals []string, texts ...string) [][]string {
	if _, err := exec.LookPath("swipl"); err != nil {
		t.Skip("SWI-Prolog is not installed")
	}
	texts = append(texts, `rows(Goal) :- term_variables(Goal, Columns), findall(Columns, Goal, All), sort(All, Rows),
		( Columns == [] -> ( Rows == [] -> writeln(false) ; writeln(true) )
		; forall(member(Row, Rows), (atomic_list_concat(Row, ' ', Line), writeln(Line))) ),
		writeln('=====').
		main :- rows((`+strings.Join(goals, ")), rows((")+")).\n")
	args := []string{"--on-error=status", "--on-warning=status", "-f", "none", "-g", "main", "-t", "halt"}
	for i, text := range texts {
		args = append(args, filepath.Join(t.TempDir(), fmt.Sprint(i, ".pl")))
		require.NoError(t, os.WriteFile(args[len(args)-1], []byte(text), 0o600))
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), "swipl", args...)
	command.Stderr, command.Env = &complaints, append(os.Environ(), "LC_ALL=C.UTF-8")
	out, err := command.Output()
	require.NoError(t, err, complaints.String())
	answers := make([][]string, len(goals))
	for i, lines := range strings.Split(string(out), "=====\n")[:len(goals)] {
		for line := range strings.Lines(lines) {
			answers[i] = append(answers[i], strings.TrimSuffix(line, "\n"))
		}
	}
	return answers
}

func TestCorpusPredicatesAgreeWithSWIProlog(t *testing.T) {
	t.Parallel()
	corrected := strings.NewReplacer("(X,of_product,Y)", "(Y,of_product,X)", "(Rep,", "(X,").Replace(publishedPredicates(t))
	own := corpus.Read(t, "examples/navigation.pl")
	library := corrected + own[strings.Index(own, "product_to_view("):] + `
shape_property_to_item(X, Y) :- shape_property_to_representation(X, Z), representation_to_representation_item(Z, Y).
`
	names := []string{
		"product_to_version",
		"representation_to_representation_item",
		"shape_property_to_representation",
		"shape_property_to_item",
		"contains",
	}
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	require.NoError(t, session.LoadLibrary(qtrans.Text("nav.pl", library)))
	answered := map[string]int{}
	for _, path := range slices.Concat(corpus.Glob(t, "models/step/*.stp"), corpus.Glob(t, "models/step/*/*.stp")) {
		if !strings.Contains(corpus.Read(t, path), "'AUTOMOTIVE_DESIGN") {
			continue
		}
		m := qtest.Open(t, session, qtrans.File(path))
		var facts strings.Builder
		require.NoError(t, m.WriteProlog(t.Context(), &facts))
		var goals []string
		for _, name := range names {
			// The instances of a few pairs are tried forwards, backwards, and with each other.
			pairs := append(qtest.Rows(t, qtest.Run(t, session, qtrans.Text("goal", name+"(X, Y)"), m)[0]), "#1 #2")
			answered[name] += len(pairs) - 1
			goals = append(goals, name+"(_, _)")
			for i := 0; i < len(pairs); i += len(pairs)/4 + 1 {
				x, y, other := strings.Fields(pairs[i])[0], strings.Fields(pairs[i])[1], strings.Fields(pairs[len(pairs)/2])[1]
				goals = append(goals, fmt.Sprintf("%s('%s', _)", name, x), fmt.Sprintf("%s(_, '%s')", name, y),
					fmt.Sprintf("%s('%s', '%s')", name, x, y), fmt.Sprintf("%s('%s', '%s')", name, x, other), fmt.Sprintf("%s('%s', '%s')", name, y, x))
			}
		}
		for i, want := range swiProlog(t, goals, facts.String(), library) {
			in := qtrans.Text("goal", strings.NewReplacer("(_,", "(X,", " _)", " Y)").Replace(goals[i]))
			assert.ElementsMatch(t, want, qtest.Rows(t, qtest.Run(t, session, in, m)[0]), "%s on %s", goals[i], path)
			assert.ElementsMatch(t, want, qtest.Rows(t, qtest.Run(t, session, in, m, qtrans.AsWritten())[0]), "%s on %s", goals[i], path)
		}
	}
	for _, name := range names {
		assert.Greater(t, answered[name], 10, name)
	}
}

func TestCorpusSWIPrologReadsTextsAndPathsAsWeWriteThem(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/paths/yard.exp"))
	names := []string{`it''s`, `a\\b`, `x). :- halt(3). %`, `\X2\00DC20AC\X0\`, `\X\07`, `#2`, `mod`, `[]`, ``}
	var data strings.Builder
	for i, name := range names {
		fmt.Fprintf(&data, "#%d=BOAT('%s',#%d,(),$,.T.);", i+1, name, (i+1)%3+1)
	}
	m := qtest.Open(t, session, qtrans.Text("odd.stp", qtest.Part21("YARD", data.String())))
	var facts strings.Builder
	require.NoError(t, m.WriteProlog(t.Context(), &facts))
	for _, path := range []string{"boat.name", "boat {boat.tows -> boat}* {boat.name != 'mod'}"} {
		in := qtrans.Text("path.refpath", path)
		predicate := qtest.Translate(t, session, in, qtrans.TranslateOptions{To: qtrans.Prolog, Rows: qtrans.Pairs})
		want := qtest.Rows(t, qtest.Run(t, session, in, m, qtrans.WithRows(qtrans.Pairs))[0])
		assert.ElementsMatch(t, want, swiProlog(t, []string{"path(_, _)"}, facts.String(), predicate)[0], predicate)
	}
}

package jsdai_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/schema"
)

var seed = flag.Uint64("seed", 1, "the seed of the random queries; another needs -jsdai")

// A subject is a model that JSDAI was given too.
type subject struct {
	path    string
	session *qtrans.Session
	schema  *schema.Schema
	model   *qtrans.Model
}

func open(t *testing.T, schemaPath, modelPath string) *subject {
	var schemas catalog.Catalog
	require.NoError(t, schemas.AddPath(textfile.Files{}, schemaPath))
	s := &subject{path: qtest.Must(filepath.Abs(modelPath)), schema: qtest.Must(schemas.Find(nil))}
	s.session = qtest.Session(t, qtrans.File(schemaPath))
	s.model = qtest.Open(t, s.session, qtrans.File(modelPath))
	return s
}

func depot(t *testing.T) *subject {
	return open(t, "test/jsdai/testdata/depot.exp", "test/jsdai/testdata/depot.stp")
}

func (s *subject) rows(t *testing.T, text string) ([]string, error) {
	query, err := s.session.Compile(qtrans.Text("query", text))
	if err != nil {
		return nil, err
	}
	results, err := query.Run(t.Context(), s.model, nil)
	if err != nil {
		return nil, err
	}
	return rowsOf(results)
}

// A trial is XML for JSDAI, with what qtrans answers and says of it.
type trial struct {
	question
	source       string
	isTranslated bool
	rows         []string
	warnings     diag.List
}

func ofJSDAI(warnings diag.List) diag.List {
	return slices.DeleteFunc(warnings, func(d diag.Diagnostic) bool { return d.Code != diag.JSDAI })
}

func (s *subject) lint(t *testing.T, text string) diag.List {
	return ofJSDAI(qtest.Must(s.session.Lint(t.Context(), qtrans.LintOptions{JSDAI: true}, qtrans.Text("query", text))))
}

// trials are a query's translation and, if it is XML, the query as it stands. There are none if qtrans refuses it.
func (s *subject) trials(t *testing.T, text string) []trial {
	rows, err := s.rows(t, text)
	if err != nil {
		return nil
	}
	options := qtrans.TranslateOptions{JSDAI: true}
	translation, err := s.session.Translate(qtrans.Text("query", text), options)
	require.NoError(t, err, text)
	xml, warnings := string(translation.Text), ofJSDAI(translation.Warnings)
	assert.Equal(t, rows, qtest.Must(s.rows(t, xml)), "the translation has other rows\n%s\n%s", text, xml)
	assert.Equal(t, xml, qtest.Translate(t, s.session, qtrans.Text("query", xml), options), "the translation is not stable\n%s", text)
	linted := s.lint(t, xml)
	assert.Equal(t, len(warnings) == 0, len(linted) == 0, "lint and translate disagree\n%s\n%v\n%v", xml, warnings, linted)
	all := []trial{{question{s.path, xml}, text, true, rows, warnings}}
	if strings.HasPrefix(text, "<query") {
		all = append(all, trial{question{s.path, text}, text, false, rows, s.lint(t, text)})
	}
	return all
}

// A tally counts trials by whether they were warned of, and whether JSDAI gave the rows of qtrans.
type tally struct{ agreed, rightlyWarned, needlesslyWarned, silent int }

func (n tally) row(title string) string {
	warned := n.rightlyWarned + n.needlesslyWarned
	return fmt.Sprintf("| %s | %d | %d | %d | %d (%d%%) | %d |", title, n.agreed+warned+n.silent, n.agreed, warned,
		n.needlesslyWarned, 100*n.needlesslyWarned/max(warned, 1), n.silent)
}

func judge(t *testing.T, name string, trials []trial) (translated, asWritten tally) {
	var questions []question
	for _, one := range trials {
		questions = append(questions, one.question)
	}
	recorded := verdicts(t, name, questions)
	for _, one := range trials {
		verdict, n := recorded[one.key()], &asWritten
		require.NotEmpty(t, verdict, "JSDAI has not been asked this; see docs/development.md\n%s\n%s", one.source, one.xml)
		if one.isTranslated {
			n = &translated
		}
		switch same, warned := verdict == rowsDigest(one.rows), len(one.warnings) > 0; {
		case same && warned:
			n.needlesslyWarned++
			t.Log("needless:", one.isTranslated, one.warnings[0].Message)
		case same:
			n.agreed++
		case warned:
			n.rightlyWarned++
		default:
			n.silent++
			t.Errorf("JSDAI differs (%s) with no warning, on %s\n%s\n%s", verdict, one.model, one.source, one.xml)
		}
	}
	return translated, asWritten
}

func (s *subject) random(t *testing.T, count int) (trials []trial) {
	d, seen := newDrawer(t, s, *seed), map[string]bool{}
	for drawn := 0; drawn < count; {
		if text := d.query(); !seen[text] {
			found := s.trials(t, text)
			seen[text], trials, drawn = true, append(trials, found...), drawn+min(len(found), 1)
		}
	}
	return trials
}

func assertDocumented(t *testing.T, title string, translated, asWritten tally) {
	for _, row := range []string{translated.row(title + ", translated"), asWritten.row(title + ", as written")} {
		assert.True(t, strings.Contains(corpus.Read(t, "docs/jsdai.md"), row), row)
	}
}

func TestEachSpellingAgrees(t *testing.T) {
	t.Parallel()
	var trials []trial
	s := depot(t)
	for chunk := range strings.SplitSeq(corpus.Read(t, "test/jsdai/testdata/spellings.txt"), "\n\n") {
		query, _, _ := strings.Cut(chunk, "\n")
		if query[0] == '<' {
			query = inQuery(s.schema, query)
		}
		trials = append(trials, s.trials(t, query)[0])
		assert.NotEmpty(t, trials[len(trials)-1].rows, query)
	}
	translated, _ := judge(t, "spellings", trials)
	assert.Equal(t, tally{agreed: len(trials)}, translated)
}

func TestRandomQueriesAgreeOrAreWarnedOf(t *testing.T) {
	t.Parallel()
	translated, asWritten := judge(t, "depot", depot(t).random(t, corpus.Rounds(1000, 100)))
	if corpus.IsPresent() {
		assertDocumented(t, "Random, on a schema of hard cases", translated, asWritten)
	}
}

func TestCorpusRandomQueriesAgreeOrAreWarnedOf(t *testing.T) {
	t.Parallel()
	var trials []trial
	for _, model := range []string{"as1-oc-214.stp", "dm1-id-214.stp", "io1-cm-214.stp", "sg1-c5-214.stp"} {
		s := open(t, corpus.Path(t, "schemas", "AP214E3_2010.exp"), corpus.Path(t, "models", "step", model))
		trials = append(trials, s.random(t, 250)...)
	}
	translated, asWritten := judge(t, "ap214", trials)
	assertDocumented(t, "Random, on four AP214 files", translated, asWritten)
}

func TestCorpusEdgeCasesAgreeOrAreWarnedOf(t *testing.T) {
	t.Parallel()
	folder, ap214 := corpus.Path(t, "cases", "questions", "jsdai"), corpus.Path(t, "schemas", "AP214E3_2010.exp")
	edge, noRole := open(t, folder+"/edge.exp", folder+"/edge.stp"), open(t, ap214, folder+"/norole.stp")
	assembly := open(t, ap214, corpus.Path(t, "models", "step", "as1-oc-214.stp"))
	var trials []trial
	for _, path := range corpus.Glob(t, "cases/questions/jsdai/*-*") {
		name, text := filepath.Base(path), corpus.Read(t, path)
		s := assembly
		switch {
		case name[0] == '2':
			s = noRole
		case name[0] == '5', name[0] == '6', strings.Contains(text, "schema:edge"):
			s = edge
		}
		found := s.trials(t, text)
		require.NotEmpty(t, found, name)
		// These have a spelling, so a warning is not enough.
		prefix, _, _ := strings.Cut(name, "-")
		if name[0] == 's' || slices.Contains(strings.Fields("1a 1b 1d 3a 3b 5a 5c 6a 8a 8b 8c 9"), prefix) {
			assert.Empty(t, found[0].warnings, name)
		}
		trials = append(trials, found...)
	}
	translated, asWritten := judge(t, "edge", trials)
	assertDocumented(t, "Known edge cases", translated, asWritten)
}

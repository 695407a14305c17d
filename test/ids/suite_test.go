// Package ids_test tests IDS in every way of running it: against buildingSMART's suite, and on cases of our own.
package ids_test

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func audited(t *testing.T, q *qtrans.Query, m *qtrans.Model) qtrans.Audit {
	audit, err := q.Audit(t.Context(), m)
	require.NoError(t, err)
	return audit
}

func findings(audit qtrans.Audit) (all []qtrans.Finding) {
	for _, verdict := range audit.Verdicts {
		all = append(all, verdict.Findings...)
	}
	return all
}

func messages(audit qtrans.Audit) (all []string) {
	for _, f := range findings(audit) {
		all = append(all, f.Message)
	}
	return all
}

// failing returns the elements that have findings, by specification.
func failing(audit qtrans.Audit) (all [][]string) {
	for _, verdict := range audit.Verdicts {
		elements := []string{}
		for _, f := range verdict.Findings {
			for _, number := range f.Instances {
				elements = append(elements, "#"+strconv.FormatUint(number, 10))
			}
		}
		all = append(all, slices.Compact(elements))
	}
	return all
}

// rows is failing for a run.
func rows(t *testing.T, q *qtrans.Query, m *qtrans.Model) (all [][]string) {
	results, err := q.Run(t.Context(), m, nil)
	require.NoError(t, err)
	for _, result := range results {
		all = append(all, append([]string{}, qtest.Rows(t, result)...))
	}
	return all
}

func compiled(t *testing.T, session *qtrans.Session, in qtrans.Input, options ...qtrans.CompileOption) *qtrans.Query {
	q, err := session.Compile(in, options...)
	require.NoError(t, err)
	return q
}

// inEveryWay returns the audit of a file. It requires the same failing elements from a run, without the optimiser,
// after translation, and on the stored copies. The session must be held to the model's schema.
func inEveryWay(t *testing.T, session *qtrans.Session, in qtrans.Input, file *qtrans.Model, stored ...*qtrans.Model) qtrans.Audit {
	q := compiled(t, session, in)
	audit := audited(t, q, file)
	want := failing(audit)
	assert.Equal(t, want, rows(t, q, file), "run")
	assert.Equal(t, want, rows(t, compiled(t, session, in, qtrans.AsWritten()), file), "as written")
	xml := qtest.TranslateStably(t, session, in, qtrans.TranslateOptions{})
	translated := compiled(t, session, qtrans.Text("translated.xml", xml))
	assert.Equal(t, want, rows(t, translated, file), "translated")
	for _, m := range stored {
		assert.Equal(t, messages(audit), messages(audited(t, q, m)), "stored")
		assert.Equal(t, want, rows(t, translated, m), "stored and translated")
	}
	return audit
}

func sessionFor(t *testing.T, version string) *qtrans.Session {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema(version))
	return session
}

// storedCopies returns those of each model. All share a database, since making one takes long.
func storedCopies(t *testing.T, session *qtrans.Session, files ...*qtrans.Model) map[string][]*qtrans.Model {
	copies := map[string][]*qtrans.Model{}
	for _, target := range dbtest.All(t) {
		if target.Kind == "sqlite" || target.Kind == "postgres" {
			for _, m := range qtest.Must(dbtest.Filled(t, session, target, files...).Models(t.Context())) {
				copies[m.Name()] = append(copies[m.Name()], m)
			}
		}
	}
	return copies
}

func lint(t *testing.T, in qtrans.Input) diag.List {
	found, err := qtrans.NewSession().Lint(t.Context(), qtrans.LintOptions{}, in)
	require.NoError(t, err)
	return found
}

func TestCorpusSuiteGetsItsLabels(t *testing.T) {
	paths, session := corpus.Glob(t, "cases/ids/suite/*/*.ids"), sessionFor(t, "IFC4")
	// Many cases have the same model.
	var files []*qtrans.Model
	byText, byPath := map[string]*qtrans.Model{}, map[string]*qtrans.Model{}
	for _, path := range paths {
		text := corpus.Read(t, strings.TrimSuffix(path, ".ids")+".ifc")
		if byText[text] == nil {
			byText[text] = qtest.Open(t, session, qtrans.Text(strconv.Itoa(len(files))+".ifc", text))
			files = append(files, byText[text])
		}
		byPath[path] = byText[text]
	}
	stored := storedCopies(t, session, files...)
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), func(t *testing.T) {
			label, _, _ := strings.Cut(filepath.Base(path), "-")
			file := byPath[path]
			require.NotEmpty(t, stored[file.Name()])
			found := messages(inEveryWay(t, session, qtrans.File(path), file, stored[file.Name()]...))
			assert.Equal(t, label == "pass", found == nil, "%q", found)
			if linted := lint(t, qtrans.File(path)); label == "invalid" {
				assert.Error(t, linted.Err())
			} else if label == "pass" {
				assert.NoError(t, linted.Err())
			}
		})
	}
}

package corpus_test

import (
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// mislabelled names the rule that a "pass" file does break. This one gives
// 'CENTER' where the rule lists 'center', and EXPRESS strings differ by case.
var mislabelled = map[string]string{"pass-3-box-alignment-CENTER-uppercase-ifc2x3.ifc": "IfcBoxAlignment.WR1"}

func TestCorpusRuleCasesPassAndFailAsLabelled(t *testing.T) {
	session := qtrans.NewSession()
	for _, path := range corpus.Glob(t, "schemas/IFC*.exp") {
		require.NoError(t, session.LoadSchema(qtrans.File(path)))
	}
	for _, path := range corpus.Glob(t, "cases/rules/*.ifc") {
		name, found := filepath.Base(path),
			qtest.Findings(t, qtest.Open(t, session, qtrans.File(path)), qtrans.CheckOptions{SkipStructure: true})
		assert.Equal(t, strings.HasPrefix(name, "fail-") || mislabelled[name] != "", len(found) > 0, "%s: %v", name, found)
		for _, f := range found {
			assert.Contains(t, []diag.Code{diag.WhereRule, diag.GlobalRule}, f.Code, name)
			assert.Regexp(t, `breaks Ifc\w+\.\w+`, f.Message)
			assert.Contains(t, f.Rule, mislabelled[name])
		}
	}
}

func TestCorpusModelsLeaveNoRuleUnevaluated(t *testing.T) {
	models := answers(t)
	for _, path := range corpus.Glob(t, "models/step/*/*.stp") {
		models = append(models, answer{file: filepath.Join("step", filepath.Base(filepath.Dir(path)), filepath.Base(path)),
			schema: "AP214E3_2010.exp"})
	}
	for _, a := range models {
		t.Run(a.file, func(t *testing.T) {
			t.Parallel()
			_, m := a.open(t)
			assert.Empty(t, slices.DeleteFunc(qtest.Findings(t, m, qtrans.CheckOptions{}), func(f qtrans.Finding) bool {
				return f.Code != diag.Unevaluated
			}))
		})
	}
}

// BenchmarkCheckGrowth reports how many times as long check takes on ten copies
// of a model as on one, from opening the schema to the last finding.
func BenchmarkCheckGrowth(b *testing.B) {
	for _, a := range answers(b) {
		b.Run(filepath.Base(a.file), func(b *testing.B) {
			text := corpus.Read(b, corpus.Path(b, "models", a.file))
			texts := [2]string{text, corpus.Repeated(text, 10)}
			var spent [2]time.Duration
			for b.Loop() {
				for i, text := range texts {
					runtime.GC()
					start := time.Now()
					session := qtest.Session(b, qtrans.File(corpus.Path(b, "schemas", a.schema)))
					m, err := session.Open(qtrans.Text(a.file, text))
					require.NoError(b, err)
					qtest.Findings(b, m, qtrans.CheckOptions{})
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(spent[0].Seconds()/float64(b.N), "s/model")
			b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "times")
		})
	}
}

func TestCorpusARationalArcOfAP203IsEvaluated(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "ap203.exp")))
	m := qtest.Open(t, session, qtrans.File(corpus.Path(t, "cases", "questions", "rational-ap203.stp")))
	assert.Empty(t, qtest.Findings(t, m, qtrans.CheckOptions{Rules: []string{"rational_b_spline_curve"}}))
	assert.Contains(t, session.Warnings().Error(), "ap203.exp:4618:14: warning[nonstandard]")
	assert.Equal(t, "(1.0,0.7071,1.0)", qtest.OutcomeOf(session, qtrans.Text("query", "[rational_b_spline_curve[1].weights]"), m).Rows)
}

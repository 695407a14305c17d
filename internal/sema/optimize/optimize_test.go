package optimize

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/prolog"
	"github.com/qtrans/qtrans/internal/lang/xmlq"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// depot has many bolts with a note each, few kits and recalls, and no praise.
func depot(t testing.TB, bolts int) *model.Model {
	var schemas catalog.Catalog
	require.NoError(t, schemas.AddPath(textfile.Files{}, "testdata/depot.exp"))
	dictionary, err := schemas.Find(nil)
	require.NoError(t, err)
	var text strings.Builder
	text.WriteString("ISO-10303-21;HEADER;ENDSEC;DATA;#1=MAKER('m');")
	for n := 2; n < 2*bolts; n += 2 {
		fmt.Fprintf(&text, "#%d=BOLT('p%[1]d',#1);#%d=NOTE(#%[1]d,'n');", n, n+1)
	}
	for n := 2 * bolts; n < 2*bolts+10; n += 2 {
		fmt.Fprintf(&text, "#%d=KIT('p7',#1,(#2,#4));#%d=RECALL(#%[1]d,'r');", n, n+1)
	}
	m, err := p21.Read(diag.NewSource("depot.stp", text.String()+"ENDSEC;END-ISO-10303-21;"), dictionary)
	require.NoError(t, err)
	return m
}

type ruleCase struct{ rule, xml, want string }

func ruleCases(t testing.TB) (all []ruleCase) {
	for _, paragraph := range strings.Split(strings.TrimSpace(corpus.Read(t, "testdata/rules.txt")), "\n\n")[1:] {
		given, want, _ := strings.Cut(paragraph, "\n")
		rule, xml, _ := strings.Cut(given, ": ")
		all = append(all, ruleCase{rule, xml, want})
	}
	return all
}

func (c ruleCase) checked(t testing.TB, m *model.Model) []*ir.Result {
	if text, isGoal := strings.CutPrefix(c.xml, "?- "); isGoal {
		program, faults := prolog.Parse(diag.NewSource("case", text))
		require.NoError(t, faults.Err())
		q, faults := program.Query(nil)
		require.NoError(t, faults.Err())
		return q.Results
	}
	body := c.xml
	if !strings.HasPrefix(body, "<result>") {
		body = "<result>" + body + "</result>"
	}
	document, faults := xmlq.Parse(diag.NewSource("case",
		`<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:depot" xmlns:l="jsdai:query-lib:l"
xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s l"><query-lib id="l">
<query-ent name="Noted"><query-type><s:type ent="part"/></query-type>
<query-fwd attr="notes"><s:inv ent="note" attr="about"/></query-fwd></query-ent></query-lib>`+body+"</query>"), expressq.ParseExpression)
	require.NoError(t, faults.Err())
	q, _, faults := check.Query(document.(*ir.Query), check.Environment{Schema: m.Schema}, check.Layout{})
	require.NoError(t, faults.Err())
	return q.Results
}

func rows(t testing.TB, results []*ir.Result, m *model.Model) (count int) {
	memo := &engine.Memo{}
	for _, result := range results {
		for batch, err := range engine.Rows(t.Context(), result, m, engine.Options{Memo: memo}) {
			require.NoError(t, err)
			count += len(batch)
		}
	}
	return count
}

func TestEachRule(t *testing.T) {
	m, tested := depot(t, 200), map[string]bool{}
	for _, c := range ruleCases(t) {
		written := c.checked(t, m)
		upTo := slices.IndexFunc(Rules, func(r Rule) bool { return r.Name == c.rule })
		results := Results(t.Context(), written, Target{Schema: m.Schema, Model: m, Indexed: c.rule == "compare"}, Rules[:upTo+1])
		var got []string
		for _, result := range results {
			got = append(got, strings.TrimPrefix(result.String(), "result: "))
		}
		assert.Equal(t, c.want, strings.Join(got, "; "), c.xml)
		assert.Equal(t, rows(t, written, m), rows(t, results, m), c.xml)
		tested[c.rule] = true
	}
	assert.Len(t, tested, len(Rules))
}

// BenchmarkRules reports how many times as long a query takes when just one rule is left out.
func BenchmarkRules(b *testing.B) {
	m := depot(b, 200_000)
	for i, rule := range Rules {
		// The command in test/bench times the one rule that is only for databases.
		if rule.Name == "compare" {
			continue
		}
		b.Run(rule.Name, func(b *testing.B) {
			cases := ruleCases(b)
			written := cases[slices.IndexFunc(cases, func(c ruleCase) bool { return c.rule == rule.Name })].checked(b, m)
			timed := func(rules []Rule) time.Duration {
				// A new model has no indexes yet.
				fresh, began := model.New(m.Contents), time.Now()
				rows(b, Results(b.Context(), written, Target{Schema: m.Schema, Model: fresh}, rules), fresh)
				return time.Since(began)
			}
			var with, without time.Duration
			for b.Loop() {
				with, without = with+timed(Rules), without+timed(slices.Delete(slices.Clone(Rules), i, i+1))
			}
			b.ReportMetric(float64(without)/float64(with), "times")
		})
	}
}

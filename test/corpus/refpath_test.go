package corpus_test

import (
	"encoding/json"
	"fmt"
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
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// A realPath is a line of the corpus of reference paths.
type realPath struct {
	ID, Schema, Path, Why string
	Wellformed            bool
}

func jsonLines[T any](t testing.TB, name string) (all []T) {
	for line := range strings.Lines(corpus.Read(t, corpus.Path(t, "cases", "refpath", name))) {
		var item T
		require.NoError(t, json.Unmarshal([]byte(line), &item))
		all = append(all, item)
	}
	require.NotEmpty(t, all)
	return all
}

const ap210 = "electronic_assembly_interconnect_and_packaging_design_wd1_35.exp"

// errorPatterns maps a word of the corpus's reason to what the message must say.
var errorPatterns = map[string]string{
	"value without": "no = before it", "quote": "quote", "on its right": "<- has no attribute", "on its left": "-> has no attribute",
	"in template": "doubled", "not opened": "never opened|does not match", "not closed": "never closed|does not match",
	"malformed operator": "not an operator", "hyphen": "hyphen", "stray character": "stray character",
}

// outcomes matches alternatives that each end in their value. The corpus takes that for a value without its "=".
var outcomes = regexp.MustCompile(`(?is)\w\s+\.TRUE\.\).*\w\s+\.FALSE\.\)`)

func TestCorpusPathsParseOrNameTheirError(t *testing.T) {
	for _, p := range jsonLines[realPath](t, "corpus.jsonl") {
		path, faults := refpath.Parse(diag.NewSource(p.ID, p.Path))
		if p.Wellformed || outcomes.MatchString(p.Path) {
			assert.NotNil(t, path, "%v", faults)
			continue
		}
		require.Nil(t, path, p.ID)
		last, pattern := faults[len(faults)-1], "no pattern for "+p.Why
		for words, message := range errorPatterns {
			if strings.Contains(p.Why, words) {
				pattern = message
			}
		}
		assert.Positive(t, last.Line, p.ID)
		assert.Regexp(t, pattern, last.Message, p.ID)
	}
}

func TestCorpusAP210PathsTranslateBothWays(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", ap210)))
	all, strict, beyond := 0, map[qtrans.PathRows]int{}, map[string]int{}
	for _, p := range jsonLines[realPath](t, "corpus.jsonl") {
		if !p.Wellformed || p.Schema != ap210 {
			continue
		}
		all++
		for _, rows := range []qtrans.PathRows{qtrans.Starts, qtrans.Ends, qtrans.Pairs} {
			xml := qtest.Translate(t, session, qtrans.Text(p.ID, p.Path), qtrans.TranslateOptions{Rows: rows})
			qtest.ThroughPath(t, session, xml, rows)
			if !strings.Contains(xml, "xmlns:x=") {
				strict[rows]++
			}
			for _, construct := range []string{"x:rows", "x:values", "x:filter", "x:meet", "x:closure"} {
				if rows == qtrans.Ends && strings.Contains(xml, construct) {
					beyond[construct]++
				}
			}
		}
	}
	page := corpus.Read(t, "docs/reference-paths.md")
	assert.Contains(t, page, fmt.Sprintf("All %d well-formed", all))
	for _, rows := range []qtrans.PathRows{qtrans.Starts, qtrans.Ends} {
		assert.Contains(t, page, fmt.Sprintf("`--%s`, %d (%.1f%%)", rows, strict[rows], 100*float64(strict[rows])/float64(all)))
	}
	for construct, count := range beyond {
		assert.Contains(t, page, fmt.Sprintf("| `%s` | %d |", construct, count))
	}
}

func TestCorpusRunsGiveTheirStartsAndEnds(t *testing.T) {
	type recorded struct {
		ID, Model, Path string
		Start, End      []json.RawMessage
		EndKind         string `json:"end_kind"`
	}
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	copies := map[string]map[string]*qtrans.Model{}
	for _, r := range jsonLines[recorded](t, "runs.jsonl") {
		m, in := qtest.Open(t, session, qtrans.File(corpus.Path(t, "models", "step", r.Model))), qtrans.Text(r.ID, r.Path)
		if copies[r.Model] == nil {
			copies[r.Model] = dbtest.StoredCopies(t, session, m)
		}
		for rows, answers := range map[qtrans.PathRows][]json.RawMessage{qtrans.Starts: r.Start, qtrans.Ends: r.End} {
			want, prefix := []string{}, ""
			if rows == qtrans.Starts || r.EndKind == "instances" {
				prefix = "#"
			}
			for _, answer := range answers {
				want = append(want, prefix+strings.Trim(string(answer), `"`))
			}
			assert.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, in, m, qtrans.WithRows(rows))[0]), r.ID)
			for kind, stored := range copies[r.Model] {
				assert.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, in, stored, qtrans.WithRows(rows))[0]), "%s on %s", r.ID, kind)
				assertWhollyInSQL(t, qtest.Must(session.Compile(in, qtrans.WithRows(rows))), stored)
			}
			xml := qtest.Translate(t, session, in, qtrans.TranslateOptions{Rows: rows})
			assert.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("path.xml", xml), m)[0]), r.ID)
			qtest.ThroughPath(t, session, xml, rows)
		}
	}
}

func TestCorpusTablesTranslate(t *testing.T) {
	t.Parallel()
	page := corpus.Read(t, "docs/mapping-tables.md")
	for table, schema := range map[string]string{
		"ap210_6.htm":         ap210,
		"ap210_87.htm":        ap210,
		"ap210_92.htm":        ap210,
		"activity_module.xml": "242_n8324_mim_lf.exp",
	} {
		session, path := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", schema))), corpus.Path(t, "cases", "refpath", "tables", table)
		translation, err := session.Translate(qtrans.File(path), qtrans.TranslateOptions{})
		require.NoError(t, err)
		entries := len(regexp.MustCompile(`<(ae|aa) |<TR\s*><TD`).FindAllString(corpus.Read(t, path), -1))
		left := slices.DeleteFunc(translation.Warnings, func(d diag.Diagnostic) bool { return d.Code != diag.Untranslated })
		assert.LessOrEqual(t, 10*len(left), entries, "%v", left)
		assert.Contains(t, page, fmt.Sprintf("| `%s` | %d | %d |", table, entries, entries-len(left)))
		assert.Equal(t, string(translation.Text),
			qtest.Translate(t, session, qtrans.Text("library.xml", string(translation.Text)), qtrans.TranslateOptions{}))
	}
}

// The business object model maps onto an ARM, which no schema in the corpus is.
func TestCorpusBusinessObjectModelReads(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "ap239_arm_lf.exp")))
	translation, err := session.Translate(qtrans.File(corpus.Path(t, "cases", "refpath", "tables", "business_object_model.xml")),
		qtrans.TranslateOptions{})
	require.NoError(t, err)
	assert.Contains(t, string(translation.Text), "<query-fwd ")
	assert.Contains(t, translation.Warnings.Error(), "Activity is left out: the table gives no mapping")
}

func TestCorpusModelAnswersByARMNames(t *testing.T) {
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	require.NoError(t, session.LoadMapping(qtrans.File("examples/step-parts.xml")))
	m := qtest.Open(t, session, qtrans.File(corpus.Path(t, "models", "step", "as1-oc-214.stp")))
	const parts = "QUERY(p <* product | SIZEOF(QUERY(c <* product_related_product_category | (p IN c.products) AND (c.name = 'part'))) > 0)"
	const usages = "QUERY(u <* next_assembly_usage_occurrence | u.relating_product_definition.formation.of_product.id = 'rod-assembly')"
	const ofChild = "related_product_definition.formation.of_product.name"
	for _, c := range []struct{ arm, armShow, aim, aimShow string }{
		{"Part", "id", parts, "id"},
		{"Part_version", "of_part.name", "product_definition_formation", "of_product.name"},
		{"Part {Part.id = 'rod-assembly'} <- Part_version.of_part <- Part_view.version <- Assembly_usage.parent",
			"child.version.of_part.name", usages, ofChild},
		{"QUERY(u <* Assembly_usage | u.parent.version.of_part.id LIKE 'rod-*')", "child.version.of_part.name", usages, ofChild},
	} {
		want := qtest.Rows(t, qtest.Run(t, session, qtrans.Text("aim", c.aim), m, qtrans.Show(c.aimShow))[0])
		assert.NotEmpty(t, want)
		assert.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("arm", c.arm), m, qtrans.Show(c.armShow))[0]), c.arm)
	}
}

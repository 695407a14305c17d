package corpus_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// textExamples cuts examples out of the text on QUERY, RULE and imports.
func textExamples(t *testing.T, pattern string, count int) []string {
	found := regexp.MustCompile(pattern).FindAllString(corpus.Read(t, corpus.Path(t, "reference", "express-query-rule-import.txt")), -1)
	require.Len(t, found, count)
	return found
}

func TestCorpusTextQueries(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("people.exp",
		"SCHEMA people; ENTITY persons; age : OPTIONAL INTEGER; friend : OPTIONAL persons; END_ENTITY; END_SCHEMA;"))
	m := qtest.Open(t, session, qtrans.Text("people.stp", qtest.Part21("PEOPLE", "#1=PERSONS(20,$);#2=PERSONS(21,#1);#3=PERSONS($,$);")))
	qtest.AssertOutcome(t, "#2", qtest.OutcomeOf(session, qtrans.Text("query", textExamples(t, `QUERY\(t <\*.*?\)`, 1)[0]), m))
	users := textExamples(t, `SIZEOF\(USEROF\(..\)\) >= \d`, 2)
	qtest.AssertOutcome(t, "#1; #2; #3", qtest.OutcomeOf(session, qtrans.Text("query", "QUERY(fc <* persons | "+users[0]+")"), m))
	qtest.AssertOutcome(t, "#1", qtest.OutcomeOf(session, qtrans.Text("query", "QUERY(sc <* persons | "+users[1]+")"), m))
}

func TestCorpusTextRules(t *testing.T) {
	rules := textExamples(t, `(?s)RULE \w+ FOR.*?END_RULE;`, 2)
	all := qtrans.CheckOptions{}

	plane := qtest.Session(t, qtrans.Text("plane.exp", "SCHEMA plane; ENTITY point; x, y : REAL; END_ENTITY;"+rules[0]+"END_SCHEMA;"))
	assert.Empty(t, qtest.BrokenRules(t, plane, "PLANE", "#1=POINT(0.,0.);#2=POINT(0.,1.);", all))
	assert.Equal(t, []string{"unique_origin.r1"}, qtest.BrokenRules(t, plane, "PLANE", "#1=POINT(0.,0.);#2=POINT(0.,0.);", all))
	assert.Equal(t, []string{"unique_origin.r1"}, qtest.BrokenRules(t, plane, "PLANE", "#1=POINT(1.,0.);", all))
	assert.Empty(t, plane.Warnings())

	family := qtest.Session(t, qtrans.Text("family.exp",
		"SCHEMA family; ENTITY male; wife : OPTIONAL female; END_ENTITY; ENTITY female; husband : OPTIONAL male; END_ENTITY;"+rules[1]+
			"END_SCHEMA;"))
	const couple = "#1=MALE(#2);#2=FEMALE(#1);"
	assert.Empty(t, qtest.BrokenRules(t, family, "FAMILY", couple+"#3=MALE($);#4=FEMALE($);", all))
	assert.Equal(t, []string{"married.r1"}, qtest.BrokenRules(t, family, "FAMILY", couple+"#3=MALE(#2);", all))
	assert.Equal(t, []string{"married.r2"}, qtest.BrokenRules(t, family, "FAMILY", couple+"#3=FEMALE(#1);", all))
	// Against a partner who is single the comparison is UNKNOWN, and IF then does nothing.
	assert.Empty(t, qtest.BrokenRules(t, family, "FAMILY", "#1=MALE(#2);#2=FEMALE($);", all))
	// Each IF reads a population's attribute, and lacks parentheses around its comparison.
	assert.Equal(t, slices.Repeat([]diag.Code{diag.Nonstandard}, 4), qtest.Codes(family.Warnings()))
}

func TestCorpusTextImports(t *testing.T) {
	pairs := textExamples(t, `(?s)SCHEMA (source|first);.*?END_SCHEMA;.*?END_SCHEMA;`, 5)
	all := qtrans.CheckOptions{}
	for i, schema := range []string{"USING", "USING", "REFERENCING", "REFERENCING"} {
		session := qtest.Session(t, qtrans.Text("pair.exp", pairs[i]))
		assert.Empty(t, qtest.BrokenRules(t, session, schema, "#1=E1(1.5);#2=E2((#1));", all))
		assert.Equal(t, []string{"e1.attr"}, qtest.BrokenRules(t, session, schema, "#1=E1('x');#2=E2((#1));", all))
		assert.Equal(t, map[string][]string{"REFERENCING": {"e1"}}[schema], qtest.BrokenRules(t, session, schema, "#1=E1(1.5);", all))
		assert.Empty(t, session.Warnings())
	}

	session := qtest.Session(t, qtrans.Text("pair.exp", pairs[4]))
	assert.Empty(t, qtest.BrokenRules(t, session, "SECOND", "#1=BBB();#2=CONSTRAINED(7);", all))
	assert.Equal(t, []string{"constrained.positive", "constrained.attr", "original"},
		qtest.BrokenRules(t, session, "SECOND", "#1=CONSTRAINED(0);\n#2=CONSTRAINED(1.5);\n#3=ORIGINAL(1);", all))
	assert.Equal(t, []diag.Code{diag.Nonstandard, diag.Nonstandard}, qtest.Codes(session.Warnings()))
	assert.Empty(t, qtest.BrokenRules(t, session, "FIRST", "#1=AAA();#2=ORIGINAL(-1.5);", all))
}

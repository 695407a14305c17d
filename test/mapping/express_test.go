package mapping_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const withInnerDeclarations = `SCHEMA inner;
TYPE level = INTEGER; END_TYPE;
ENTITY dial; reading : level; END_ENTITY;
FUNCTION is_high(d : dial) : BOOLEAN;
  TYPE level = ENUMERATION OF (low, high); END_TYPE;
  ENTITY pair; first : dial; second : level; END_ENTITY;
  FUNCTION grade(n : INTEGER) : level;
    IF n > 5 THEN RETURN (high); END_IF;
    RETURN (level.low);
  END_FUNCTION;
  ENTITY triple SUBTYPE OF (pair); DERIVE third : BOOLEAN := second = high; END_ENTITY;
  LOCAL p : triple := pair(d, grade(d.reading)) || triple(); END_LOCAL;
  RETURN (p.third);
END_FUNCTION;
PROCEDURE reset(VAR n : INTEGER);
  TYPE count = INTEGER; WHERE positive : SELF >= 0; END_TYPE;
  LOCAL zero : count := 0; END_LOCAL;
  n := zero;
END_PROCEDURE;
RULE few_high FOR (dial);
  TYPE dials = SET OF dial; END_TYPE;
  LOCAL found : dials := QUERY(d <* dial | is_high(d)); END_LOCAL;
WHERE one : SIZEOF(found) < 2;
END_RULE;
END_SCHEMA;`

func TestDeclarationsInsideAnAlgorithm(t *testing.T) {
	t.Parallel()
	exported := string(qtest.Must(qtest.Session(t, qtrans.Text("inner.exp", withInnerDeclarations)).LongForm()))
	for _, text := range []string{withInnerDeclarations, exported} {
		session := qtest.Session(t, qtrans.Text("inner.exp", text))
		const dials = "#1=DIAL(1);#2=DIAL(7);#3=DIAL(9);"
		m := qtest.Open(t, session, qtrans.Text("dials.stp", qtest.Part21("INNER", dials)))
		qtest.AssertOutcome(t, "#2; #3", qtest.OutcomeOf(session, qtrans.Text("query", "QUERY(d <* dial | is_high(d))"), m))
		qtest.AssertOutcome(t, `## error .* unknown name "pair"`, qtest.OutcomeOf(session, qtrans.Text("query.exp", "SIZEOF(pair)"), m))
		assert.Equal(t, []string{"few_high.one"}, qtest.BrokenRules(t, session, "INNER", dials, qtrans.CheckOptions{}))
		assert.Equal(t, exported, string(qtest.Must(session.LongForm())))
	}
}

func TestFaultsInADeclarationInsideAnAlgorithm(t *testing.T) {
	t.Parallel()
	for inner, want := range map[string]string{
		"TYPE t = missing; END_TYPE;":                       `2:10: error[unknown-type]`,
		"TYPE t = REAL; END_TYPE; TYPE t = REAL; END_TYPE;": `2:31: error[duplicate]`,
		"ENTITY a SUBTYPE OF (a); END_ENTITY;":              `2:8: error[cycle]`,
		"TYPE t = SELECT BASED_ON open WITH (e); END_TYPE;": `2:26: error[unsupported]`,
		"ENTITY a; x REAL; END_ENTITY;":                     `2:13: error[syntax]`,
		"TYPE t = REAL;":                                    `error[syntax]`,
	} {
		_, err := qtest.Session(t, qtrans.Text("s.exp", "SCHEMA s; TYPE open = EXTENSIBLE SELECT; END_TYPE; ENTITY e; END_ENTITY;"+
			" FUNCTION f : BOOLEAN;\n"+inner+" RETURN (TRUE); END_FUNCTION; END_SCHEMA;")).LongForm()
		assert.ErrorContains(t, err, want, inner)
	}
}

func TestASchemaOfRulesInAFolderCountsOnlyIfItIsNamedOrImported(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	rule := func(name string) string {
		return "RULE " + name + " FOR (widget); WHERE w : SIZEOF(widget) = 0; END_RULE;"
	}
	for name, text := range map[string]string{
		"base":     "SCHEMA base; ENTITY widget; END_ENTITY; END_SCHEMA;",
		"mine":     "SCHEMA mine; USE FROM base; USE FROM imported; ENTITY box; END_ENTITY; END_SCHEMA;",
		"imported": "SCHEMA imported; USE FROM base; " + rule("imported_rule") + " END_SCHEMA;",
		"other":    "SCHEMA other; USE FROM base; " + rule("other_rule") + " END_SCHEMA;",
		"loose":    rule("loose_rule"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name+".exp"), []byte(text), 0o600))
	}
	broken := func(chosen string, inputs ...qtrans.Input) []string {
		session := qtest.Session(t, inputs...)
		require.NoError(t, session.UseSchema(chosen))
		rules := qtest.BrokenRules(t, session, chosen, "#1=WIDGET();", qtrans.CheckOptions{})
		assert.Equal(t, slices.Contains(rules, "other_rule.w"), strings.Contains(string(qtest.Must(session.LongForm())), "other_rule"))
		return rules
	}
	assert.ElementsMatch(t, []string{"imported_rule.w", "loose_rule.w"}, broken("mine", qtrans.File(folder)))
	assert.ElementsMatch(t, []string{"other_rule.w", "loose_rule.w"}, broken("other", qtrans.File(folder)))
	assert.ElementsMatch(t, []string{"imported_rule.w", "loose_rule.w", "other_rule.w"},
		broken("mine", qtrans.File(folder), qtrans.File(filepath.Join(folder, "other.exp"))))
}

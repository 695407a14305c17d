package qtrans_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func shop(t *testing.T) *qtrans.Session {
	return qtest.Session(t, qtrans.File("testdata/lint/shop.exp"))
}

func linted(t *testing.T, session *qtrans.Session, inputs ...qtrans.Input) diag.List {
	t.Helper()
	found, err := session.Lint(t.Context(), qtrans.LintOptions{}, inputs...)
	require.NoError(t, err)
	return found
}

func places(found diag.List) (all []string) {
	for _, d := range found {
		all = append(all, fmt.Sprintf("%s:%d %s", d.File, d.Line, d.Code))
	}
	return all
}

func TestLintGoesOnAfterSyntaxErrorsAndNothingElseDoes(t *testing.T) {
	session := shop(t)
	chunktest.Run(t, "testdata/lint/recovery.txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		in := qtrans.Text(chunk.Name, chunk.Text)
		_, err := session.Compile(in)
		assert.Error(t, err)
		_, err = session.Translate(in, qtrans.TranslateOptions{})
		assert.Error(t, err)
		found := linted(t, session, in)
		for _, d := range found {
			line, column := d.End()
			assert.True(t, line > d.Line || column > d.Column, "%v covers nothing", d)
		}
		crlf := linted(t, session, qtrans.Text(chunk.Name, "\uFEFF"+strings.ReplaceAll(chunk.Text, "\n", "\r\n")))
		assert.Equal(t, places(found), places(crlf))
		return found
	})
}

func TestLintOfSchemasAndRules(t *testing.T) {
	session := shop(t)
	chunktest.Run(t, "testdata/lint/schemas.txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		return linted(t, session, qtrans.Text(chunk.Name, chunk.Text))
	})
}

func TestLintedSchemasAndRulesServeTheOtherFiles(t *testing.T) {
	schema := qtrans.Text("tools.exp", "SCHEMA tools;\nENTITY saw; teeth : INTEGER\nEND_ENTITY; END_SCHEMA;")
	other := qtrans.File("testdata/lint/shop.exp")
	rules := qtrans.Text("rules.exp", "FUNCTION fine(s : saw) : LOGICAL; RETURN (s.teeth > 9); END_FUNCTION;\n"+
		"RULE r FOR (saw); WHERE SIZEOF(QUERY(s <* saw | s.teth > 0)) = 0; END_RULE;")
	query := qtrans.Text("q.exp", "QUERY(s <* saw | fine(s) AND\nEXISTS(s.blade))")
	session := qtrans.NewSession()
	assert.Equal(t, []string{"q.exp:2 unknown-attribute", "rules.exp:2 unknown-attribute", "tools.exp:2 syntax"},
		places(linted(t, session, query, rules, other, schema)))
	assert.Equal(t, []string{"q.exp:0 skipped", "rules.exp:0 skipped"}, places(linted(t, session, query, rules)), "the session has kept none")

	function := qtrans.Text("f.exp", "FUNCTION heavy(p : part) : LOGICAL; RETURN (p.weight > 9); END_FUNCTION;")
	assert.Empty(t, linted(t, shop(t), qtrans.Text("q.exp", "QUERY(p <* part | heavy(p))"), function))

	short := qtrans.Text("short.exp", "SCHEMA short; USE FROM shop (part);\n"+
		"ENTITY gear SUBTYPE OF (part); WHERE wieght > 0; END_ENTITY; END_SCHEMA;")
	assert.Equal(t, []string{"short.exp:0 skipped"}, places(linted(t, session, short)))
	assert.Equal(t, []string{"short.exp:2 unknown-name"}, places(linted(t, session, short, other)))

	edited := qtrans.Text("testdata/lint/shop.exp", "SCHEMA shop; ENTITY cog; END_ENTITY; END_SCHEMA;")
	assert.Empty(t, linted(t, shop(t), qtrans.Text("q.exp", "QUERY(c <* cog | TRUE)"), edited), "an edited schema hides the loaded one")
}

func TestFormatOfSchemas(t *testing.T) {
	before, after, _ := strings.Cut(string(qtest.Must(os.ReadFile("testdata/lint/format-schema.txt"))), "===\n")
	for _, text := range []string{before, after} {
		assert.Equal(t, after, string(qtest.Must(qtrans.Format(qtrans.Text("s.exp", text)))))
	}
	crlf := strings.NewReplacer("\n", "\r\n").Replace
	assert.Equal(t, crlf(after), string(qtest.Must(qtrans.Format(qtrans.Text("s.exp", crlf(before))))))
	_, err := qtrans.Format(qtrans.Text("s.exp", "SCHEMA s; ENTITY e; a : ; END_ENTITY; END_SCHEMA;"))
	assert.Equal(t, []diag.Code{diag.Syntax}, qtest.Codes(diag.From(err)))
}

func TestLintTakesEveryPrefixOfABrokenText(t *testing.T) {
	session := shop(t)
	for _, name := range []string{"recovery", "schemas"} {
		text := regexp.MustCompile(` ### .*`).ReplaceAllString(string(qtest.Must(os.ReadFile("testdata/lint/"+name+".txt"))), "")
		for chunk := range strings.SplitSeq(text, "\n---\n") {
			for end := len(chunk); end > 0; end -= 3 {
				for _, d := range linted(t, session, qtrans.Text("prefix", chunk[:end])) {
					require.NotEqual(t, diag.Failed, d.Code, "%v in %s", d, chunk[:end])
				}
			}
		}
	}
}

func TestLintOfATextThatIsWrongThroughoutEnds(t *testing.T) {
	session := shop(t)
	for name, parts := range map[string][2]string{
		"a.exp": {"QUERY(", "(a = = [b, ) "}, "b.exp": {"SCHEMA s;", "ENTITY e; a : : ; END_TYPE; FUNCTION ( "},
		"c.refpath": {"", "{a.. -> ] '\n"},
		"d.xml":     {"<query>", "<a <b></c>&"}, "e.xml": {"<sable_ql>", "<eq/><where>"}, "f.pl": {"", "a(X :- , b. "},
	} {
		found := linted(t, session, qtrans.Text(name, parts[0]+strings.Repeat(parts[1], 3000)))
		assert.Error(t, found.Err(), name)
		assert.Less(t, len(found), 300, name)
	}
}

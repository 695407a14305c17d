package database_test

import (
	"encoding/json"
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestVersion12HasOneAnswerAndIsKept(t *testing.T) {
	session := qtest.Session(t, qtrans.File("examples/workshop.exp"))
	c := dbtest.Copied(t, session, qtrans.File("examples/bicycle.stp"))
	query := func(items string) qtrans.Input {
		return qtrans.Text("query.xml", `<query scope="session"`+qtest.Namespaces("workshop")+
			`><result distinct="yes" entity-type-index="no"><s:type ent="usage"/>`+items+`</result></query>`)
	}
	for items, want := range map[string]string{
		`<items instances="exclude"><s:val attr="quantity" sort="desc"/></items>`:                              "32; 2; 1",
		`<items instances="exclude" x:rows="each"><s:val attr="quantity" sort="desc"/></items>`:                "32; 2; 1",
		`<items instances="exclude"><grp><s:fwd attr="parent"/><s:val attr="name" sort="desc"/></grp></items>`: "wheel; bicycle",
		`<s:fwd attr="child"/><items instances="exclude"><s:val attr="mass" sort="asc"/></items>`:              "0.0078125; 0.25; 0.5; 2.5; $",
	} {
		got, xml := c.Ask(t, query(items))
		qtest.AssertOutcome(t, want, got)
		assert.Regexp(t, `(?s)scope="session".*<result distinct="yes" entity-type-index="no">.* sort="(asc|desc)"`, xml)
		for _, to := range []qtrans.Syntax{qtrans.RefPath, qtrans.Prolog, qtrans.SQL} {
			_, err := session.Translate(query(items), qtrans.TranslateOptions{To: to})
			assert.ErrorContains(t, err, "cannot say", to)
		}
	}
	for items, want := range map[string]string{
		`<s:val attr="quantity" sort="asc"/>`:               "sort is for a <val> that ends a column",
		`<items><s:fwd attr="child" sort="asc"/></items>`:   "sort is for a <val> that ends a column",
		`<items><s:val attr="quantity" sort="up"/></items>`: "sort must be one of asc, desc",
	} {
		_, err := session.Compile(query(items))
		assert.ErrorContains(t, err, want)
	}
}

// The patterns and answers are those that hold the matcher itself to Java.
func TestPatternsMatchAsInJavaOnEachDatabase(t *testing.T) {
	lines := strings.Split(corpus.Read(t, "internal/types/pattern/testdata/java.txt"), "\n")[2:]
	var texts []string
	require.NoError(t, json.Unmarshal([]byte(strings.TrimPrefix(lines[0], "texts")), &texts))
	data := ""
	for i, text := range texts {
		encoded := ""
		for _, r := range text {
			encoded += fmt.Sprintf(`\X4\%08X\X0\`, r)
		}
		data += fmt.Sprintf("#%d=NODE('%s',$);", i+1, encoded)
	}
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	c := dbtest.Copied(t, session, qtrans.Text("texts.stp", qtest.Part21("RANDOM", data)))
	for _, line := range lines[1:corpus.Rounds(len(lines)-1, 30)] {
		verdicts, quoted, _ := strings.Cut(line, "\t")
		var java string
		require.NoError(t, json.Unmarshal([]byte(quoted), &java))
		var want []string
		for i, verdict := range verdicts {
			if verdict == '1' {
				want = append(want, fmt.Sprint("#", i+1))
			}
		}
		for kind, stored := range c.Stored {
			in := qtrans.Text("query.xml",
				qtest.XMLQuery("random", `<s:val ent="node" attr="name"><regex>`+html.EscapeString(java)+"</regex></s:val>"))
			if verdicts != "error" {
				assert.Equal(t, strings.Join(want, " "), strings.Join(qtest.Rows(t, qtest.Run(t, session, in, stored)[0]), " "), "%s on %s", java, kind)
			}
		}
	}
}

package views_test

import (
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

const ownTable = `<mapping_table name="lib"><ae entity="Piece"><refpath>part</refpath>
<aa attribute="title"><refpath>part.name</refpath></aa>
<aa attribute="holds(name)" assertion_to="Piece"><refpath>Piece.children -> part {part.name ~ $name}</refpath></aa>
<aa attribute="count(name)"><refpath>part &lt;- usage.parent {usage.child -> part.name = $name} usage.quantity</refpath></aa>
<aa attribute="children" private="yes"><refpath>part &lt;- usage.parent usage.child -> part</refpath></aa>
<aa attribute="broken"><refpath>part.no_such_thing</refpath></aa>
</ae></mapping_table>`

var ownLibrary = `<query-lib` + qtest.Namespaces("workshop") + ` id="lib"><query-ent name="Piece">
<query-type><s:type ent="part"/></query-type>
<query-val attr="title"><s:val ent="part" attr="name"/></query-val>
<query-fwd attr="holds" target="Piece"><x:param name="name"/><lib:fwd ent="Piece" attr="children"/>
  <s:val ent="part" attr="name"><x:matches param="name"/></s:val></query-fwd>
<query-val attr="count"><x:param name="name"/><s:inv ent="usage" attr="parent"/>
  <and><grp><s:fwd attr="child"/><s:val attr="name"><eq param="name"/></s:val></grp></and><s:val attr="quantity"/></query-val>
<query-fwd attr="children" x:private="yes"><s:inv ent="usage" attr="parent"/><s:fwd attr="child"/></query-fwd>
<query-val attr="broken"><s:val ent="part" attr="no_such_thing"/></query-val>
</query-ent></query-lib>`

var ownQuestions = `
	assembly --show count('spoke'),holds('*e').title => #10 $ frame; #12 32 spoke
	QUERY(p <* Piece | p.count('spoke') > 30) => #12
	QUERY(p <* part | p.holds('wheel').count('hub') * 2 = 2) => #10
	Piece {Piece.count('hub') = 1} => #12
	Piece.holds('r*') -> Piece.title => rim
	?- instance_attribute_value(P, count(spoke), N). => #12 32
	?- instance_entity(P, piece), instance_attribute_value(P, holds(wheel), Q). => #10 #12
	` + `<sable_ql><query><select><entity name="Piece"/><where><eq><attribute name="holds('h*').title"/><string value="hub"/></eq>` +
	`</where></select></query></sable_ql> => #12
	QUERY(p <* part | spokes(p) = 32) => #12
	Piece --show children => error .* unknown-attribute: children
	Piece --show count => error .* count\(NAME\)
	Piece --show broken => error lib.xml:.* unknown-attribute: no_such_thing`

const ownFunction = `SCHEMA own; FUNCTION spokes(p : part) : INTEGER; RETURN (NVL(p.count('spoke'), 0)); END_FUNCTION;
RULE laced FOR (assembly); WHERE wr1 : SIZEOF(QUERY(a <* assembly | NOT EXISTS(a.count('spoke')))) = 0; END_RULE; END_SCHEMA;`

func TestUsersDeclareAttributesWithArguments(t *testing.T) {
	t.Parallel()
	for name, load := range map[string]func(*qtrans.Session) error{
		"table":   func(s *qtrans.Session) error { return s.LoadMapping(qtrans.Text("lib.xml", ownTable)) },
		"library": func(s *qtrans.Session) error { return s.LoadLibrary(qtrans.Text("lib.xml", ownLibrary)) },
	} {
		t.Run(name, func(t *testing.T) {
			session := qtest.Session(t, qtrans.File("examples/workshop.exp"), qtrans.Text("own.exp", ownFunction))
			require.NoError(t, load(session))
			c := dbtest.Copied(t, session, qtrans.File("examples/bicycle.stp"))
			c.AskAll(t, ownQuestions)
			findings := qtest.Findings(t, c.File, qtrans.CheckOptions{Rules: []string{"laced"}})
			require.Len(t, findings, 1)
			assert.Contains(t, findings[0].Message, "#10 ")
		})
	}
}

func TestATableWithArgumentsBecomesALibrary(t *testing.T) {
	t.Parallel()
	session, m := qtest.Workshop(t)
	xml := qtest.Translate(t, session, qtrans.Text("lib.xml", ownTable), qtrans.TranslateOptions{})
	require.Equal(t, xml, qtest.Translate(t, session, qtrans.Text("lib.xml", xml), qtrans.TranslateOptions{}))
	require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", xml)))
	c := dbtest.Copies{Session: session, File: m}
	c.AskLine(t, "assembly --show count('spoke'),holds('*e').title => #10 $ frame; #12 32 spoke")
	c.AskLine(t, qtest.XMLQuery("workshop", `<lib:val ent="Piece" attr="count"><x:arg>spoke</x:arg><eq>32</eq></lib:val>`)+" => #12")
}

func TestTheBuiltInTableTranslatesToALibraryThatAnswersAlike(t *testing.T) {
	t.Parallel()
	c := hall(t)
	table := strings.ReplaceAll(corpus.Read(t, "internal/catalog/builtin/ifc.xml"), "Pset_*", "Pset_Wall*")
	assert.NoError(t, qtest.Must(c.Session.Lint(t.Context(), qtrans.LintOptions{}, qtrans.Text("own.xml", table))).Err())
	translation, err := c.Session.Translate(qtrans.Text("own.xml", table), qtrans.TranslateOptions{})
	require.NoError(t, err)
	assert.NotContains(t, qtest.Codes(translation.Warnings), diag.Untranslated)
	require.NoError(t, c.Session.LoadLibrary(qtrans.Text("own.xml", string(translation.Text))))
	c.AskLine(t, "IfcWall --show Pset_WallCommon.FireRating,Set_Site_Data.one_two_three_four => #1 R90 $; #2 R30 4; #3 $ $")
	assert.Contains(t, string(translation.Text), `<query-ent name="Pset_Wall*">`)
}

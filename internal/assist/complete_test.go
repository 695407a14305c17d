package assist_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const cursor = "‸"

func workshop(t testing.TB) *qtrans.Session {
	session := qtest.Session(t, qtrans.File("examples/workshop.exp"))
	require.NoError(t, session.LoadLibrary(qtrans.File("examples/bom-library.xml")))
	return session
}

func builtIn(t testing.TB, name string) *qtrans.Session {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema(name))
	return session
}

func open(t testing.TB, session *qtrans.Session, name, marked string) (*assist.Document, int) {
	before, after, _ := strings.Cut(marked, cursor)
	return session.Assist(t.Context(), qtrans.Text(name, before+after)), len(before)
}

func labels(c assist.Completion) (all []string) {
	for _, candidate := range c.Candidates {
		all = append(all, candidate.Label)
	}
	return all
}

// A completion wants a list that starts with some labels and, unless "..." follows them, has no more.
// After "...", each label is somewhere in the list, or with "-" nowhere.
type completion struct{ name, text, want string }

func (c completion) check(t *testing.T, session *qtrans.Session) {
	d, offset := open(t, session, c.name, c.text)
	got := labels(d.Complete(offset))
	start, rest, isOpen := strings.Cut(c.want, "...")
	if first := got; isOpen {
		assert.Equal(t, strings.TrimSpace(start), strings.Join(first[:min(len(first), len(strings.Fields(start)))], " "), c.text)
	} else {
		assert.Equal(t, c.want, strings.Join(got, " "), c.text)
	}
	for label := range strings.FieldsSeq(rest) {
		if absent, ok := strings.CutPrefix(label, "-"); ok {
			assert.NotContains(t, got, absent, c.text)
		} else {
			assert.Contains(t, got, label, c.text)
		}
	}
}

var (
	query   = "<query" + qtest.Namespaces("workshop") + ` xmlns:b="jsdai:query-lib:bom">`
	result  = query + "<result>"
	library = query + `<query-lib id="lib"><query-ent name="maker"><query-type><s:type ent="supplier"/></query-type>`
)

const (
	selection = `<sable_ql><property name="limit" value="1"/><query><select><entity name="usage"/><where>`
	mapping   = `<module><mapping_table><ae entity="Fitting"><aimelt>usage</aimelt><aa attribute="count"><aimelt>usage.quantity</aimelt></aa>`
	garage    = "SCHEMA garage; TYPE fuel = ENUMERATION OF (Petrol, diesel); END_TYPE;\n" +
		"ENTITY vehicle; runs_on : fuel; owner : person; END_ENTITY; ENTITY person; age : INTEGER; END_ENTITY;\n"
)

var completions = []completion{
	{"q.refpath", "‸", "assembly bought_part ... item label"},
	{"q.refpath", "usage.‸", "parent child quantity"},
	{"q.refpath", "usage.ch‸ild -> part", "parent child quantity"},
	{"q.refpath", "part.‸", "id name finish total_mass uses components number ... mass steps -country"},
	{"q.refpath", "usage.parent -> ‸", "assembly part ... -supplier -made_part"},
	{"q.refpath", "usage.parent.‸", "id name ... usages -mass"},
	{"q.refpath", "supplier <- ‸", "bought_part"},
	{"q.refpath", "made_part ← ‸", "property usage"},
	{"q.refpath", "made_part <- usage.‸", "child"},
	{"q.refpath", "assembly <- usage.‸", "parent child"},
	{"q.refpath", "part => ‸", "assembly bought_part made_part"},
	{"q.refpath", "assembly <= ‸", "part"},
	{"q.refpath", "part {part.finish = ‸", "raw painted anodised ..."},
	{"q.refpath", "part {part.finish = .pa‸.}", "raw painted anodised"},
	{"q.refpath", "property.value = ‸", "property_value label millimetres"},
	{"q.refpath", "part {[part <- usage.child\r\n(usage.parent -> |‸", "assembly part ..."},
	{"q.refpath", "prat } <- oops\nusage.‸", "parent child quantity"},
	{"q.refpath", "item.‸", "components number id ..."},
	{"q.refpath", "part.name = 'é‸'", ""},
	{"q.refpath", "part -- why ‸", ""},
	{"q", "part <- usage.child usage.‸", "parent child quantity"},

	{"q.exp", "QUERY(u <* usage | u.‸", "parent child quantity"},
	{"q.exp", "QUERY(u <* ‸", "assembly bought_part ... item QUERY USEDIN"},
	{"q.exp", "QUERY(u <* usage | ‸", "u QUERY ... SIZEOF mass_of part"},
	{"q.exp", "QUERY(u <* usage | TRUE) + ‸", "QUERY ... -u"},
	{"q.exp", "QUERY(u <* usage | (u.child.finish <> ‸))", "raw painted anodised u ..."},
	{"q.exp", "QUERY(p <* part | p.finish IN [raw, ‸", "raw painted anodised p ..."},
	{"q.exp", "QUERY(a <* assembly | SIZEOF(QUERY(u <* a.usages | u.‸", "parent child quantity"},
	{"q.exp", "QUERY(a <* assembly | a.usages[1].‸", "parent child quantity"},
	{"q.exp", `QUERY(u <* usage | u.child\‸`, "part assembly bought_part made_part item"},
	{"q.exp", `QUERY(u <* usage | u.child\bought_part.supplier.‸`, "name country parts"},
	{"q.exp", "QUERY(u <* usage | u.quantity.‸", ""},
	{"q.exp", "QUERY(u <* usage | u.quantity ‸", "AND OR ..."},
	{"q.exp", "QUERY(i <* item | i.‸", "components number id ..."},
	{"q.exp", "finish.‸", "raw painted anodised"},
	{"q.exp", "QUERY(s <* supplier | SIZEOF(USEDIN(s, 'WORKSHOP.‸", "BOUGHT_PART"},
	{"q.exp", "QUERY(p <* made_part | SIZEOF(USEDIN(p, 'WORKSHOP.USAGE.‸')) > 0)", "CHILD"},
	{"q.exp", "QUERY(p <* part | 'WORKSHOP.‸' IN TYPEOF(p))", "ASSEMBLY ..."},
	{"q.exp", "ENTITY.‸", "... quantity country"},
	{"q.exp", "(* part.‸ *)", ""},
	{"q", "QUERY(u <* usage | u.‸", "parent child quantity"},

	{"r.exp", "RULE r FOR (‸", "assembly bought_part made_part part property supplier usage"},
	{"r.exp", "RULE r FOR (usage); WHERE a : SIZEOF(QUERY(u <* usage | u.‸", "parent child quantity"},
	{"r.exp", "FUNCTION f(a, b : usage; c : SET OF ‸", "assembly ... label STRING"},
	{"r.exp", "FUNCTION f(a, b : usage; c : SET OF part) : REAL; LOCAL s : supplier; END_LOCAL; RETURN (‸", "s c b a ... f mass_of"},
	{"r.exp", "FUNCTION f(c : SET [1:?] OF usage) : REAL; REPEAT i := 1 TO 2; RETURN (c[i].‸", "parent child quantity"},
	{"r.exp", "FUNCTION f(u : usage) : REAL; ALIAS s FOR u.child.supplier; RETURN (s.‸", "name country parts"},
	{"r.exp", "FUNCTION f(x : REAL) : usage; END_FUNCTION; RULE r FOR (part); WHERE f(1).‸", "parent child quantity"},
	{"r.exp", "FUNCTION f(p : part) : REAL; CASE p.finish OF ‸", "raw painted anodised p ..."},
	{"q.xml", "\uFEFF" + result + `<s:type ent="usage"/><s:fwd attr="‸`, "parent child"},
	{"s.exp", garage + "TYPE more = EXTENSIBLE ‸", "SELECT ENUMERATION ..."},
	{"r.exp", "FUNCTION f : REAL; ‸", "... RETURN END_FUNCTION"},
	{"s.exp", garage + "ENTITY car SUBTYPE OF (‸", "car person vehicle"},
	{"s.exp", garage + "ENTITY car; driver : ‸\n seats : INTEGER; END_ENTITY; END_SCHEMA;", "car person vehicle fuel STRING ... -part"},
	{"s.exp", garage + "ENTITY car SUBTYPE OF (vehicle); a : ; seats : INTEGER; WHERE w : ‸", "runs_on owner a seats SELF ..."},
	{"s.exp", garage + "ENTITY car SUBTYPE OF (vehicle, nothing); WHERE w : owner.‸ END_ENTITY;", "age"},
	{"s.exp", garage + "ENTITY car SUBTYPE OF (vehicle); WHERE w : SELF.runs_on = ‸", "Petrol diesel ..."},
	{"s.exp", garage + `ENTITY car SUBTYPE OF (vehicle); SELF\‸`, "vehicle ..."},
	{"s.exp", garage + "ENTITY firm; INVERSE cars : SET OF vehicle FOR ‸", "owner"},
	{"s.exp", garage + "FUNCTION f(v : van) : REAL; RETURN (v.‸\nENTITY van; load : REAL; END_ENTITY;", "load"},
	{"s.exp", garage + "ENTITY car; WHERE 'GARAGE.‸\n END_ENTITY; ENTITY van; WHERE 'A' = 'B'; END_ENTITY;", "CAR PERSON VAN VEHICLE FUEL"},
	{"s.exp", garage + "‸", "ENTITY TYPE ..."},
	{"s.exp", "SCHEMA more; USE FROM workshop (usage); ENTITY kit; u : usage; WHERE u.‸", "parent child quantity"},
	{"s.exp", garage + "END_SCHEMA; SCHEMA b; USE FROM garage; ENTITY van SUBTYPE OF (vehicle); WHERE owner.‸", "age"},
	{"s.exp", garage + "END_SCHEMA; SCHEMA b; USE FROM ‸", "garage b workshop"},
	{"r.exp", "SCHEMA b; REFERENCE FROM workshop; RULE r FOR (usage); WHERE usage[1].‸", "parent child quantity"},
	{"s.exp", "SCHEMA more; USE FROM workshop (‸", "... part label"},

	{"q.xml", query + "<‸", "result query-lib domain x:response"},
	{"q.xml", result + "<s:‸", "s:type lib:type b:type ... and items x:filter -eq"},
	{"q.xml", result + `<s:val attr="a"><or><‸</or></s:val>`, "eq neq ... x:lt -s:type"},
	{"q.xml", result + `<s:type ent="part" ‸/>`, "exact"},
	{"q.xml", result + `<s:type exact="‸"/>`, "yes no"},
	{"q.xml", result + `<not></‸`, "not"},
	{"q.xml", result + `<s:type ent="usage"/><s:fwd attr="‸`, "parent child"},
	{"q.xml", result + `<s:type ent="usage"/><items><s:val attr="‸"/></items></result></query>`, "quantity"},
	{"q.xml", result + `<s:type ent="usage"><s:fwd attr="child"><s:type ent="‸`, "part assembly bought_part made_part"},
	{"q.xml", result + `<s:type ent="usage"/><or><s:fwd attr="child"/><s:fwd attr="‸"/>`, "parent child"},
	{"q.xml", result + `<s:type ent="usage"/><s:fwd attr="parent" target="‸"/>`, "assembly part"},
	{"q.xml", result + `<s:type ent="supplier"/><s:inv ent="‸"/>`, "bought_part"},
	{"q.xml", result + `<s:type ent="made_part"/><s:inv attr="‸" ent="usage"/>`, "child"},
	{"q.xml", result + `<s:type ent="part"/><s:val attr="finish"><eq>‸</eq>`, "raw painted anodised"},
	{"q.xml", result + `<s:type ent="property"/><s:val attr="value" select="‸"/>`, "label millimetres property_value"},
	{"q.xml", result + `<s:type ent="usage"/><x:filter>SELF.‸</x:filter>`, "parent child quantity"},
	{"q.xml", result + `<x:expression>QUERY(u &lt;* usage | u.‸`, "parent child quantity"},
	{"q.xml", result + `<b:type ent="‸"/>`, "item"},
	{"q.xml", result + `<b:type ent="item"/><b:val attr="‸"/>`, "components number"},
	{"q.xml", result + `<b:type ent="item"/><b:fwd attr="components"/><s:val attr="‸"/>`, "id name ..."},
	{"q.xml", library + `<query-val attr="land"><s:val attr="‸`, "name country"},
	{"q.xml", library + `<query-fwd attr="goods"><s:fwd attr="parts"/></query-fwd></query-ent></query-lib>` +
		`<result><lib:type ent="maker"/><lib:fwd attr="goods"/><s:fwd attr="‸`, "uses supplier"},
	{"q.xml", library + `</query-ent><query-ent name="big-maker"/></query-lib><result><lib:type ent="big-‸"/>`, "maker big-maker"},
	{"q.xml", library + `<query-val attr="land"><s:val attr="country"/></query-val></query-ent></query-lib>` +
		`<result><lib:type ent="maker"/><lib:val attr="land"><eq>DE</eq></lib:val><s:fwd attr="‸`, "parts"},
	{"q.xml", result + `<!-- <‸ -->`, ""},

	{"q.xml", selection + "<‸", "eq neq ... typeOf -select"},
	{"q.xml", selection + `<eq><attribute name="‸`, "parent child quantity"},
	{"q.xml", selection + `<eq><attribute name="child.supplier.‸"/>`, "name country parts"},
	{"q.xml", selection + `<eq><attribute name="parent"><attribute name="usages"><attribute name="‸"/>`, "parent child quantity"},
	{"q.xml", selection + `<eq><attribute name="child.finish"/><enumeration value="‸"/>`, "raw painted anodised"},
	{"q.xml", selection + `<typeOf><attribute name="child"/><entity name="‸"/>`, "part assembly bought_part made_part item"},
	{"q.xml", selection + `<eq><metadata name="‸"/>`, "id type ..."},
	{"q.xml", selection + `<eq><string value="${‸}"/>`, "limit"},

	{"m.xml", mapping + `<aa attribute="a"><refpath>‸`, "usage ... -supplier"},
	{"m.xml", mapping + `<aa attribute="a"><refpath>usage.parent -&gt; ‸</refpath></aa></ae></mapping_table></module>`, "assembly part"},
	{"m.xml", mapping + `<aa attribute="a"><refpath>usage.child -> part <- ‸</refpath></aa></ae>`, "property usage ..."},
	{"m.xml", mapping + `<aa attribute="a"><refpath><![CDATA[ Fitting.‸ ]]></refpath>`, "count a parent child quantity"},
	{"m.xml", mapping + `<aa attribute="a"><refpath>/MAPPING_OF(‸`, "Fitting ..."},
	{"m.xml", mapping + `<aa attribute="a" assertion_to="‸"`, "Fitting"},
	{"m.xml", mapping + `<aa attribute="a"><refpath>usage.child</refpath><formula>SELF.‸</formula>`, "id name ..."},
	{"m.xml", mapping + `<aa attribute="a"><refpath>part <- usage.child Fitting.‸</refpath></aa></ae>`, "count a ..."},
	{"m.xml", mapping + `<‸`, "aa refpath ..."},
	{"mapping.yaml", "ae:\n- entity: Fitting\n  aimelt: usage\n  refpath:\n    content: |\n      usage.parent -> ‸\n", "assembly part"},
	{"mapping.yaml", "ae:\n- entity: Fitting\n  refpath: supplier <- ‸\n  aimelt: usage\n", "bought_part"},

	{"q.pl", "‸", "instance_entity instance_attribute_value member ..."},
	{"q.pl", "heavy(P) :- instance_entity(P, ‸", "assembly ... item P"},
	{"q.pl", "instance_entity(U, usage), instance_attribute_value(U, ‸", "parent child quantity U"},
	{"q.pl", "a(U) :- instance_attribute_value(U, '‸', _), instance_entity(U, usage).", "parent child quantity"},
	{"q.pl", "instance_entity(A, assembly), instance_attribute_value(A, usages, L), member(U, L), instance_attribute_value(U, ‸",
		"parent child quantity A L U"},
	{"q.pl", "use(U) :- instance_entity(U, usage).\n?- use(X), instance_attribute_value(X, ‸", "parent child quantity X"},
	{"q.pl", "instance_entity(P, part), instance_attribute_value(P, finish, ‸", "raw painted anodised P"},
	{"q.pl", "use(U) :- instance_entity(U, usage).\nother(X) :- ‸", "use other instance_entity ... X -U"},
}

func TestComplete(t *testing.T) {
	t.Parallel()
	session := workshop(t)
	var all sync.WaitGroup
	// They run at once, so that the race detector sees what the schema shares.
	for _, c := range completions {
		all.Go(func() { c.check(t, session) })
	}
	all.Wait()
}

func TestCompleteBuiltInViews(t *testing.T) {
	t.Parallel()
	session := builtIn(t, "IFC4")
	for _, c := range []completion{
		{"q.exp", "QUERY(w <* IfcWall | w.‸", "GlobalId ... storey property -above"},
		{"q.exp", "QUERY(w <* IfcWall | w.storey.‸", "... Elevation Name -OverallHeight"},
		{"q.exp", "QUERY(w <* IfcWall | w.PredefinedType = ‸", "... shear"},
		{"q.refpath", "IfcWall <- ‸", "... IfcRelVoidsElement IfcRelAggregates -IfcCartesianPoint"},
		{"q.refpath", "IfcWall.storey -> ‸", "Object ... IfcBuildingStorey -IfcCartesianPoint"},
		{"q.refpath", "Property <- ‸", "Object ..."},
		{"q.refpath", "IfcWall.Pset_WallCommon.‸", ""},
		{"q.exp", "QUERY(w <* IfcWall | w.Pset_WallCommon.‸", ""},
		{"q.refpath", "IfcWall {Object.‸", "storey ..."},
		{"q.pl", "instance_entity(W, ‸", "... ifcwall"},
		{"q.pl", "instance_entity(W, 'Ifc‸", "... IfcWall -W"},
		{"q.xml", `<sable_ql><query><select><entity name="IfcDoor"/><where><eq><attribute name="storey.‸`, "... Elevation"},
		{"q.xml", `<query xmlns:i="jsdai:query-lib:ifc"><result><i:val ent="Object" attr="‸`, "storey ... -above"},
	} {
		c.check(t, session)
	}
}

func TestCompleteReplacesTheWholeWord(t *testing.T) {
	t.Parallel()
	d, offset := open(t, workshop(t), "q.refpath", "part {part.name = 'é'} part.to‸tal")
	c := d.Complete(offset)
	assert.Equal(t, []int{offset - len("to"), offset + len("tal")}, []int{c.Start, c.End})
	assert.Contains(t, c.Candidates, assist.Candidate{Label: "finish", Detail: "OPTIONAL finish", Kind: assist.Attribute})
}

func TestTheTextChoosesItsSchema(t *testing.T) {
	t.Parallel()
	for _, c := range []completion{
		{"q.xml", "<query" + qtest.Namespaces("automotive_design") + `><result><s:type ent="product"/><s:val attr="‸`, "id name description"},
		{"q.exp", "SIZEOF(‸", "QUERY NOT ... EXISTS"},
		{"q.refpath", "part.‸", ""},
		{"q.xml", result + "<‸", "s:type ..."},
		{"s.exp", garage + "ENTITY car SUBTYPE OF (vehicle); WHERE owner.‸", "age"},
	} {
		c.check(t, qtrans.NewSession())
	}
}

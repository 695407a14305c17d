package assist_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestHoverAndDefinition(t *testing.T) {
	t.Parallel()
	session := workshop(t)
	require.NoError(t, session.LoadLibrary(qtrans.Text("lib.pl", "\nmaker(S) :- instance_entity(S, supplier).\nnone(a).\n")))
	const schema, bom = "examples/workshop.exp:", "examples/bom-library.xml:"
	for _, c := range []struct{ name, text, hover, place string }{
		{"q.refpath", "us‸age.child", "ENTITY usage;\n  parent   : assembly;", schema + "52 usage"},
		{"q.refpath", "‸assembly", "Inherits id, name, finish", schema + "47 assembly"},
		{"q.refpath", "made_part.NAME‸", "part.name : label", schema + "27 name"},
		{"q.refpath", "supplier <- usage.chi‸ld", "usage.child : part", schema + "54 child"},
		{"q.refpath", "part.finish = .pain‸ted.", "ENUMERATION OF", schema + "13 painted"},
		{"q.refpath", "item.compo‸nents", "item.components, of a view", bom + "8 components"},
		{"q.exp", "QUERY(u <* usage | ‸u.quantity > 1)", "u : usage", "q.exp:1 u"},
		{"q.exp", "QUERY(‸u <* usage | TRUE)", "u : usage", "q.exp:1 u"},
		{"q.exp", "QUERY(p <* part | p.total‸_mass > 1)", "DERIVE part.total_mass : kilograms := mass_of(SELF)", schema + "30 total_mass"},
		{"q.exp", "mass‸_of(#1)", "FUNCTION mass_of(item : part) : REAL;", schema + "67 mass_of"},
		{"q.exp", "size‸of(part)", "SIZEOF(an aggregate) : INTEGER", ""},
		{"q.exp", "SIZEOF(it‸em)", "A view in examples/bom-library.xml, with components, number", bom + "4 item"},
		{"r.exp", "FUNCTION f(\nx : SET OF part) : REAL;\nRETURN (‸x);", "x : SET OF part", "r.exp:2 x"},
		{"r.exp", "FUNCTION f : REAL; END_FUNCTION;\nRULE r FOR (part); WHERE ‸f > 1;", "FUNCTION f : REAL;", "r.exp:1 f"},
		{"s.exp", garage + "ENTITY car SUBTYPE OF (veh‸icle);", "ENTITY vehicle;", "s.exp:2 vehicle"},
		{"s.exp", garage + "ENTITY car; fuel : fu‸el;", "TYPE fuel", "s.exp:1 fuel"},
		{"s.exp", garage + "ENTITY car; fu‸el : fuel;", "car.fuel : fuel", "s.exp:3 fuel"},
		{"q.xml", result + `<s:type ent="usage"/><s:fwd attr="ch‸ild"/>`, "usage.child : part", schema + "54 child"},
		{"s.exp", garage + "TYPE oil = ENUMERATION OF (die‸sel);", "TYPE oil", "s.exp:3 diesel"},
		{"q.xml", result + `<b:type ent="it‸em"/>`, "A view", bom + "4 item"},
		{"q.xml", result + `<s:f‸wd/>`, "follows an attribute", ""},
		{"q.xml", library + `</query-ent></query-lib><result><lib:type ent="ma‸ker"/>`, "supplier", "q.xml:1 maker"},
		{"q.xml", selection + `<eq><property name="li‸mit"/>`, "property = 1", "q.xml:1 limit"},
		{"q.xml", selection + `<eq><attribute name="ch‸ild.name"/>`, "usage.child : part", schema + "54 child"},
		{"m.xml", mapping + "\n<aa attribute='a'><refpath>Fitting.co‸unt", "usage.quantity", "m.xml:1 count"},
		{"q.pl", "?- ma‸ker(X).", "maker(S) :- instance_entity(S, supplier).", "lib.pl:2 maker"},
		{"q.pl", "?- maker(X),\n X‸ = Y.", "X : supplier", "q.pl:1 X"},
		{"q.pl", "instance_entity(Part, pa‸rt)", "ENTITY part", schema + "24 part"},
		{"q.pl", "instance_entity(X, Pa‸rt)", "A variable", "q.pl:1 Part"},
		{"q.refpath", "no‸thing", "", ""},
		{"q.exp", "'pa‸rt'", "", ""},
	} {
		d, offset := open(t, session, c.name, c.text)
		hover, ok := d.Hover(offset)
		assert.Equal(t, c.hover != "", ok, c.text)
		assert.Contains(t, hover.Code+"\n"+hover.Note, c.hover, c.text)
		place := ""
		if at, ok := d.Definition(offset); ok {
			line, _ := at.Position()
			place = fmt.Sprintf("%s:%d %s", at.Source.Name(), line, at.Text())
		}
		assert.Equal(t, c.place, place, c.text)
	}
}

func TestHoverSpellsABuiltInDictionaryAsEXPRESS(t *testing.T) {
	t.Parallel()
	d, offset := open(t, builtIn(t, "IFC4"), "q.refpath", "Ifc‸Wall.Name")
	entity, _ := d.Hover(offset)
	assert.Equal(t, "ENTITY IfcWall SUBTYPE OF (IfcBuildingElement);\n  PredefinedType : OPTIONAL IfcWallTypeEnum;\nEND_ENTITY;", entity.Code)
	attribute, _ := d.Hover(offset + len("Wall."))
	assert.Equal(t, "IfcRoot.Name : OPTIONAL IfcLabel;\n\nTYPE IfcLabel = STRING(255);\nEND_TYPE;", attribute.Code)
}

func TestHoverGivesATablesDescription(t *testing.T) {
	t.Parallel()
	d, offset := open(t, builtIn(t, "IFC4"), "q.exp", "QUERY(w <* IfcWall | EXISTS(w.sto‸rey))")
	hover, _ := d.Hover(offset)
	assert.Contains(t, hover.Code, "IfcBuildingStorey")
	assert.Contains(t, hover.Note, "The nearest storey.")
}

func TestTokens(t *testing.T) {
	t.Parallel()
	known, unknown := workshop(t), qtrans.NewSession()
	for _, c := range []struct {
		session          *qtrans.Session
		name, text, want string
	}{
		{known, "q.refpath", "item → label {part.finish = .raw.} -- é\n'a",
			"view:item operator:→ type:label entity:part attribute:finish operator:= item:.raw. comment:-- é string:'a"},
		{unknown, "q.refpath", "a.b[i] = $p", "entity:a attribute:b number:[i] operator:= variable:$p"},
		{known, "q.exp", "query(p <* part | p.finish = raw) (* a",
			"keyword:query variable:p operator:<* entity:part operator:| variable:p attribute:finish operator:= item:raw comment:(* a"},
		{unknown, "q.exp", "SIZEOF(x) > 1.5", "function:SIZEOF variable:x operator:> number:1.5"},
		{unknown, "s.exp", "SCHEMA s; TYPE t = REAL; END_TYPE; ENTITY e; t : t;",
			"keyword:SCHEMA module:s keyword:TYPE type:t operator:= keyword:REAL keyword:END_TYPE keyword:ENTITY entity:e attribute:t type:t"},
		{unknown, "q.xml", `<query-lib><!--a--><s:val ent="e" attr="a"><eq>1</eq>`,
			"tag:query-lib comment:<!--a--> tag:s:val tagAttribute:ent entity:e tagAttribute:attr attribute:a tag:eq string:1 tag:eq"},
		{unknown, "m.xml", `<mapping_table><refpath>a &lt;- b.c`, "tag:mapping_table tag:refpath entity:a operator:&lt;- entity:b attribute:c"},
		{known, "q.pl", "a(X) :- instance_entity(X, part). % b",
			"function:a variable:X operator::- function:instance_entity variable:X entity:part comment:% b"},
	} {
		var got []string
		for _, token := range c.session.Assist(t.Context(), qtrans.Text(c.name, c.text)).Tokens() {
			got = append(got, string(token.Kind)+":"+c.text[token.Start:token.End])
		}
		assert.Equal(t, c.want, strings.Join(got, " "))
	}
}

func outline(symbols []assist.Symbol) string {
	var names []string
	for _, s := range symbols {
		if names = append(names, s.Name); s.Children != nil {
			names[len(names)-1] += "(" + outline(s.Children) + ")"
		}
	}
	return strings.Join(names, " ")
}

func TestSymbolsNeedNoSchema(t *testing.T) {
	t.Parallel()
	for path, want := range map[string]string{
		"examples/bom-library.xml":        "bom(item(components number))",
		"examples/bought-parts.xml":       "bought",
		"examples/light-parts.xml":        "limit part",
		"examples/workshop-mapping.xml":   "Purchase(number origin goes_into) Unit(title)",
		"examples/navigation.pl":          "product_to_version product_to_view uses contains",
		"examples/house-rules.exp":        "finished",
		"examples/all-components.refpath": "assembly",
		"examples/workshop.exp": "workshop(label kilograms millimetres finish(raw painted anodised) property_value " +
			"supplier(name country parts) part(id name finish total_mass uses) bought_part(mass supplier) made_part(mass steps) assembly(usages) " +
			"usage(parent child quantity) property(name value parts) mass_of(item sum) one_product)",
		"test/mapping/testdata/yaml/item_remark/mapping.yaml":      "Remark(subjects subjects)",
		"test/mapping/testdata/page/item_remark/sys/5_mapping.htm": "Remark(subjects subjects)",
		"testdata/paths/pilots.htm":                                "PILOT_BOAT(call_sign escorted) ship(pilot_boat)",
	} {
		text := corpus.Read(t, path)
		d := qtrans.NewSession().Assist(t.Context(), qtrans.Text(path, text))
		assert.Equal(t, want, outline(d.Symbols()), path)
		ask(t, d, text, len(text)/2)
	}
}

func TestIsOurs(t *testing.T) {
	t.Parallel()
	session := workshop(t)
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"pom.xml", "<project><query>a</query></project>", false},
		{"pom.xml", "<project><depend", false},
		{"pom.xml", "", false},
		{"search.xml", `<query xmlns="urn:other"><result/></query>`, false},
		{"search.xml", `<query><term>a</term></query>`, false},
		{"page.html", "<html><table><tr><td>a</td></tr></table></html>", false},
		{"ci.yaml", "jobs:\n  a: b\n", false},
		{"plant.xsd", corpus.Read(t, "examples/plant.xsd"), false},
		{"q.xml", "<query><result>", true},
		{"q.xml", query + "<res", true},
		{"q.xml", "<?xml version='1.0'?>\n<sable_ql><que", true},
		{"m.xml", "<module><mapping_table><ae ent", true},
		{"mapping.yaml", "ae:\n- entity: [", true},
		{"q.exp", "", true},
	} {
		assert.Equal(t, c.want, session.Assist(t.Context(), qtrans.Text(c.name, c.text)).IsOurs(), c.text)
	}
	assert.True(t, session.Assist(t.Context(), qtrans.Text("q", "").As(qtrans.XML)).IsOurs())
}

func TestWhatCannotBeReadOffersNothing(t *testing.T) {
	t.Parallel()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	session := workshop(t)
	for _, d := range []*assist.Document{
		session.Assist(t.Context(), qtrans.File("absent.exp")), session.Assist(ended, qtrans.Text("q.exp", "part.")),
	} {
		assert.Empty(t, d.Complete(5).Candidates)
		assert.Empty(t, d.Tokens())
	}
}

// An editor has decoded the text already, whatever its declaration says.
func TestOffsetsAreThoseOfTheTextAsGiven(t *testing.T) {
	t.Parallel()
	const start = `<?xml version="1.0" encoding="ISO-8859-1"?><!-- Größe -->` + "\r\n"
	d, offset := open(t, workshop(t), "q.xml", start+result+`<s:type ent="‸part"/>`)
	hover, _ := d.Hover(offset)
	assert.Equal(t, []int{offset, offset + len("part")}, []int{hover.Start, hover.End})
}

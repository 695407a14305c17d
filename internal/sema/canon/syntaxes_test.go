package canon_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestOneQuestionInFourSyntaxesGivesOneXML(t *testing.T) {
	session := qtest.Session(t, qtrans.File("examples/workshop.exp"))
	where := func(entity, condition string) string {
		return `<select><entity name="` + entity + `"/><where>` + condition + `</where></select>`
	}
	for _, q := range []struct{ xml, path, express, pmql string }{
		{`<s:type ent="Assembly"/>`, `assembly <= part`, `assembly`, `<select><entity name="assembly"/></select>`},
		{`<s:val ent="part" attr="name"><eq>rim</eq></s:val>`, "part.name = `rim'", `QUERY(p <* part | 'rim' = p.name)`,
			where("part", `<eq>@name<string value="rim"/></eq>`)},
		{
			`<s:val ent="part" attr="finish"><neq>1</neq></s:val>`, `part.finish != .RAW.`, `QUERY(p <* part | NOT (p.finish = raw))`,
			where("part", `<neq>@finish<enumeration value="raw"/></neq>`),
		},
		{
			`<s:type ent="part"/><not><s:val attr="finish"/></not>`, `part !{part.finish}`, `QUERY(p <* part | NOT EXISTS(p.finish))`,
			where("part", `<isNull>@finish</isNull>`),
		},
		{
			`<s:type ent="part"/><not><s:type ent="assembly"/></not>`, `part !{part => assembly}`, `part - assembly`,
			`<select><entity name="part"/><except><entity name="assembly"/></except></select>`,
		},
		{
			`<s:val ent="usage" attr="quantity"><or><eq>2</eq><eq>1</eq></or></s:val>`, `(usage.quantity = 1) (usage.quantity = 2)`,
			`QUERY(u <* usage | u.quantity IN [1, 2])`,
			where("usage", `<oneOf>@quantity<choice><integer value="2"/><integer value="1"/></choice></oneOf>`),
		},
		{
			`<s:type ent="bought_part"><s:fwd attr="supplier"/><s:val attr="country"><eq>CH</eq></s:val></s:type>`,
			`bought_part.supplier -> supplier.country = 'CH'`,
			`QUERY(p <* bought_part | p.supplier.country = 'CH')`, where("bought_part", `<eq>@supplier.country<string value="CH"/></eq>`),
		},
		{
			`<s:val ent="made_part" attr="steps"><eq>weld</eq></s:val>`, `made_part.steps[i] = 'weld'`, `QUERY(p <* made_part | 'weld' IN p.steps)`,
			where("made_part", `<eq>@steps<string value="weld"/></eq>`),
		},
		{
			`<s:type ent="part"/><not><s:inv ent="usage" attr="child"/></not>`, `part !{part <- usage.child}`,
			`QUERY(p <* part | SIZEOF(USEDIN(p, 'WORKSHOP.USAGE.CHILD')) = 0)`,
			where("part", `<isNull>@uses</isNull>`),
		},
		{
			`<s:type ent="usage"><s:fwd attr="child" target="made_part"/></s:type>`, `usage.child -> part => made_part`,
			`QUERY(u <* usage | 'WORKSHOP.MADE_PART' IN TYPEOF(u.child))`, where("usage", `<typeOf>@child<entity name="made_part"/></typeOf>`),
		},
		{
			`<s:type ent="assembly"><s:inv ent="usage" attr="parent"/><s:val attr="quantity"><eq>32</eq></s:val><s:fwd attr="child"/>` +
				`<s:val attr="name"><eq>spoke</eq></s:val></s:type>`,
			`assembly <- usage.parent {usage.quantity = 32} usage.child -> part.name = 'spoke'`,
			`QUERY(a <* assembly | SIZEOF(QUERY(u <* a.usages | (u.child.name = 'spoke') AND (u.quantity = 32))) > 0)`,
			where("assembly", `<eq><attribute name="usages"><eq>@quantity<integer value="32"/></eq>@child.name</attribute>`+
				`<string value="spoke"/></eq>`),
		},
		{
			`<s:val ent="property" attr="value" select="millimetres"/>`, `property.value -> property_value = millimetres`,
			`QUERY(p <* property | 'WORKSHOP.MILLIMETRES' IN TYPEOF(p.value))`,
			where("property", `<typeOf>@value<entity name="millimetres"/></typeOf>`),
		},
	} {
		strict := qtrans.TranslateOptions{Strict: true}
		want := qtest.Translate(t, session, qtrans.Text("query.xml", qtest.XMLQuery("workshop", q.xml)), strict)
		assert.Equal(t, want, qtest.Translate(t, session, qtrans.Text("query", q.path),
			qtrans.TranslateOptions{Strict: true, Rows: qtrans.Starts}), q.path)
		assert.Equal(t, want, qtest.Translate(t, session, qtrans.Text("query", q.express), strict), q.express)
		assert.Equal(t, want, qtest.Translate(t, session, qtrans.Text("query", qtest.PMQL(q.pmql)), strict), q.pmql)
	}
}

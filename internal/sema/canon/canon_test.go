package canon_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// stepsOf returns the content of a query's one result, on one line.
func stepsOf(xml string) string {
	_, xml, _ = strings.Cut(xml, "<result>")
	xml, _, _ = strings.Cut(xml, "</result>")
	return regexp.MustCompile(`\n *`).ReplaceAllString(xml, "")
}

func TestOneSpelling(t *testing.T) {
	session, _ := qtest.Workshop(t)
	const isRim, isHub = `<s:val ent="part" attr="name"><eq>rim</eq></s:val>`, `<s:val ent="part" attr="name"><eq>hub</eq></s:val>`
	const used, noted = `<s:inv ent="usage" attr="child"/>`, `<s:inv ent="property" attr="parts" aggr="*"/>`
	for want, spellings := range map[string][]string{
		`<s:type ent="part"/>` + isRim: {
			isRim, `<s:type ent="PART"><s:val attr="Name"><or><eq>rim</eq><eq>rim</eq></or></s:val></s:type>`,
			`<and><grp><s:type ent="part"/></grp>` + isRim + `</and>`, `<not><not>` + isRim + `</not></not>`, `<union>` + isRim + `</union>`,
		},
		`<s:type ent="part"/><s:val ent="part" attr="name"><or><eq>hub</eq><eq>rim</eq></or></s:val>`: {
			`<union>` + isRim + isHub + `</union>`, `<or>` + isHub + `<or>` + isRim + `</or></or>`,
		},
		`<s:type ent="part"/><s:val ent="part" attr="id"><neq><![CDATA[]]></neq></s:val><s:val ent="part" attr="id"><neq>a</neq></s:val>`: {
			`<s:val ent="part" attr="id"><and><neq>a</neq><neq/></and></s:val>`,
		},
		`<s:type ent="assembly"/><and>` + noted + used + `</and>`: {
			`<s:type ent="part">` + used + `</s:type><s:type ent="assembly"><s:inv ent="property" attr="parts"/></s:type>`,
			`<s:type ent="assembly"><and>` + used + `</and>` + noted + `</s:type>`,
		},
		`<s:type ent="usage"/><s:fwd ent="usage" attr="child"/><s:type ent="bought_part"/><s:type ent="made_part"/>`: {
			`<s:fwd attr="child" target="made_part"><s:type ent="bought_part"/></s:fwd>`,
			`<s:fwd attr="usage.child"/><s:type ent="made_part+bought_part"/>`,
		},
		`<s:type ent="part"/>` + used: {`<s:fwd ent="part" attr="uses"/>`},
		`<s:type ent="made_part"/><s:val ent="made_part" attr="mass"><eq>2.0</eq></s:val><s:val ent="part" attr="finish">` +
			`<eq>painted</eq></s:val>`: {
			`<s:val ent="made_part" attr="finish"><eq>2</eq></s:val><s:val attr="mass"><eq>2</eq></s:val>`,
		},
		`<s:type ent="property"/><s:val ent="property" attr="value" select="label"/>`: {
			`<s:val attr="value" select="Property_Value Label"/>`,
		},
		`<s:type ent="part"/><items><grp>` + isRim + `<s:val ent="part" attr="name"/></grp></items>`: {
			`<s:type ent="part"/><items>` + isRim + `</items>`,
		},
		// Two subtypes each have a mass, which plain V1.1 can say only without ent.
		`<s:type ent="part"/><items><s:val attr="mass"/></items>`: {`<s:type ent="part"/><items><s:val ent="part" attr="MASS"/></items>`},
	} {
		for _, body := range append(spellings, want) {
			xml := qtest.Translate(t, session, qtrans.Text("q.xml", qtest.XMLQuery("workshop", body)), qtrans.TranslateOptions{Strict: true})
			assert.Equal(t, want, stepsOf(xml), body)
		}
	}
}

package dictionary_test

import (
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestAnEntityThatTheDictionaryLacksWarns(t *testing.T) {
	t.Parallel()
	file := qtest.Part21("IFC4X3_ADD2", "#1=IFCBEAM('a',$,$,$,$,$,$,$,$);#2=IFCBEAMSTANDARDCASE('b',$,$,$,$,$,$,$,$);")
	// The pattern ends where a hint would start: the full schema lacks the entity too.
	everywhere(t, file, "IfcBeam", "#1 ## warning .* foreign-instance: no entity ifcbeamstandardcase.* from it $")
}

func TestAnEntityThatAFullSchemaLacksWarns(t *testing.T) {
	t.Parallel()
	shop := qtrans.Text("shop.exp", "SCHEMA shop; ENTITY tool; END_ENTITY; END_SCHEMA;")
	file := qtest.Part21("SHOP", "#1=TOOL();#2=SAW();#3=SAW();")
	everywhere(t, file, "tool", "#1 ## warning .* foreign-instance: saw; its 2 instances", shop)
}

func TestAnEntityWithNoSupertypeWarnsOnlyWhereItCouldBeMet(t *testing.T) {
	t.Parallel()
	const data = "#1=PRODUCT_CATEGORY('a',$);#2=PRODUCT_CATEGORY_RELATIONSHIP('','',#1,#1);#3=ROLE_ASSOCIATION($,#2);"
	const warning = " ## warning .* foreign-instance: may be short.* product_category_relationship \\(1\\) $"
	for query, want := range map[string]string{
		"product_category":                                            "#1",
		"SIZEOF(USEDIN(product_category[1], ''))":                     "0" + warning,
		"QUERY(a <* role_association | a.item_with_role.source = '')": warning,
	} {
		t.Run(query, func(t *testing.T) { everywhere(t, qtest.Part21(ap203e2, data), query, want) })
	}
}

func TestATypeOfValueThatTheDictionaryLacksWarns(t *testing.T) {
	t.Parallel()
	file := qtest.Part21("IFC2X3",
		"#1=IFCPROPERTYSINGLEVALUE('a',$,IFCINTEGER(1),$);#2=IFCPROPERTYSINGLEVALUE('b',$,IFCPOSITIVEINTEGER(1),$);")
	query := qtest.XMLQuery("ifc2x3", `<s:val ent="IfcPropertySingleValue" attr="NominalValue" select="IfcInteger"><eq>1</eq></s:val>`)
	everywhere(t, file, query, "#1 ## warning .* unknown-type: (?i)IfcPositiveInteger")
}

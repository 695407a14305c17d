package pgraph_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestOntologyOfWhatTheConversionLeavesOpen(t *testing.T) {
	for schema, wanted := range map[string][]string{
		"library": {
			"PRO.hasYears <R PRO.XML.hasAttribute : L0.FunctionalRelation\n   --> L0.IntegerArray",
			"PRO.AttributeGroups.Shelved.haslent <R PRO.XML.hasAttribute: L0.FunctionalRelation\n   --> L0.Boolean",
			"PRO.ComplexTypes.Work <T PRO.XML.ComplexType <T PRO.AttributeGroups.Shelved",
			"PRO.ComplexTypes.Work.hasTitle <R PRO.ComplexTypes.hasWork.Title",
			"PRO.ComplexTypes.Work.byRef <R PRO.XML.hasReference",
			"PRO.Novel <T PRO.XML.Element <T PRO.ComplexTypes.Book <T PRO.Book",
		},
		"names": {`PRO."hasa-bList" <R PRO.XML.hasElementList`},
	} {
		text := string(qtest.Must(qtest.Session(t, qtrans.File("testdata/xml/"+schema+".xsd")).Ontology("PRO")))
		for _, lines := range wanted {
			assert.Contains(t, text, "\n"+lines+"\n")
		}
	}
}

package refpathout_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func TestAnExpressionBecomesAPathWithTheSameRows(t *testing.T) {
	session, m := qtest.Workshop(t)
	in := qtrans.Text("query", "QUERY(p <* bought_part | p.supplier.country <> 'DE')")
	path := qtest.Translate(t, session, in, qtrans.TranslateOptions{To: qtrans.RefPath})
	assert.Equal(t, "bought_part\n{bought_part.supplier ->\nsupplier\n{supplier.country != 'DE'}}\n", path)
	qtest.AssertOutcome(t, "#14", qtest.OutcomeOf(session, qtrans.Text("query.refpath", path), m))
}

func TestWhatThePathNotationLacksIsRefused(t *testing.T) {
	session, _ := qtest.Workshop(t)
	for _, body := range []string{
		`<s:val ent="part" attr="id"><regex>a</regex></s:val>`,
		`<s:val ent="part" attr="id"><eq param="p"/></s:val>`,
		`<result><s:type ent="part"/></result><result><s:type ent="usage"/></result>`,
	} {
		_, err := session.Translate(qtrans.Text("query.xml", qtest.XMLQuery("workshop", body)), qtrans.TranslateOptions{To: qtrans.RefPath})
		assert.Contains(t, qtest.Codes(diag.From(err)), diag.Unsupported, body)
	}
}

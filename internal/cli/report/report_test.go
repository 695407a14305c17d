package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func TestEachFormatEscapesItsOwnSeparators(t *testing.T) {
	session, _ := qtest.Workshop(t)
	m := qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("WORKSHOP", `#1=SUPPLIER('a,"b"\X\09c','DE');`)))
	results := qtest.Run(t, session, qtrans.Text("query", "supplier"), m, qtrans.Show("name"))
	for format, want := range map[report.Format]string{
		report.TSV:   "#1\t" + `a,"b"\tc` + "\n",
		report.CSV:   `#1,"a,""b""` + "\tc\"",
		report.JSON:  `"a,\"b\"\tc"`,
		report.JSONL: `"a,\"b\"\tc"`,
	} {
		var out strings.Builder
		require.NoError(t, report.Printer{Out: &out, Format: format}.Rows(t.Context(), results))
		assert.Contains(t, out.String(), want, format)
	}
}

func TestTheCountOfOneResultIsABareNumber(t *testing.T) {
	session, m := qtest.Workshop(t)
	var out strings.Builder
	require.NoError(t, report.Printer{Out: &out, Format: report.TSV}.Counts(qtest.Run(t, session, qtrans.Text("query", "usage"), m)))
	assert.Equal(t, "5\n", out.String())
}

func TestLabelledRowsHaveNamesAndTheSchemasSpelling(t *testing.T) {
	session := qtrans.NewSession()
	m := qtest.Open(t, session, qtrans.File("examples/house.ifc"))
	results := qtest.Run(t, session, qtrans.Text("query", "IfcDoor"), m, qtrans.Show("INSTANCE_TYPE(SELF)"))
	var out strings.Builder
	require.NoError(t, report.Printer{Out: &out, Format: report.JSONL, Labelled: true}.Rows(t.Context(), results))
	assert.Equal(t, `{"result":"","index":0,"items":[{"id":25,"type":"IfcDoor","label":"Front door"},"IfcDoor"]}`+"\n", out.String())
}

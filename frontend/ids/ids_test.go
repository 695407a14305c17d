package ids_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/ids"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/schema"
)

func TestADocumentBecomesAQueryOfAnIFCSchema(t *testing.T) {
	dictionary := func(name string) *schema.Schema {
		return qtest.Must(schema.Link(qtest.Must(builtin.Find(name).Module()), nil))
	}
	document, faults := ids.Parse(diag.NewSource("cabin.ids", corpus.Read(t, "../../examples/cabin.ids")))
	require.Empty(t, faults)
	query, faults := document.Query(dictionary("IFC4"))
	require.Empty(t, faults)
	require.Len(t, query.Results, 3)
	assert.Equal(t, "Wide doors", query.Results[1].Name)
	assert.Contains(t, query.Results[1].Path.String(), "ifcdoor")

	query, faults = document.Query(dictionary("AP214"))
	assert.Nil(t, query)
	assert.ErrorContains(t, faults.Err(), "IDS is for IFC")
}

func TestADocumentWithErrorsIsNil(t *testing.T) {
	document, faults := ids.Parse(diag.NewSource("empty.ids", `<ids xmlns="http://standards.buildingsmart.org/IDS"/>`))
	assert.Nil(t, document)
	assert.ErrorContains(t, faults.Err(), "<ids> needs a <specifications>")
}

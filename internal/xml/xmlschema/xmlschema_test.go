package xmlschema_test

import (
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestFaultsInXMLSchemas(t *testing.T) {
	chunktest.Run(t, "testdata/xml/schemas.txt", func(_ *testing.T, c chunktest.Chunk) diag.List {
		session := qtrans.NewSession()
		err := session.LoadSchema(qtrans.Text(c.Name, qtest.SchemaOpening+c.Text+"</schema>"))
		return append(diag.From(err), session.Warnings()...)
	})
}

package xsd_test

import (
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestFaultsInRules(t *testing.T) {
	chunktest.Run(t, "testdata/xml/rules.txt", func(t *testing.T, c chunktest.Chunk) diag.List {
		session := qtest.Session(t, qtrans.File("examples/plant.xsd"))
		err := session.LoadRules(qtrans.Text(c.Name, "<Rules>"+c.Text+"</Rules>"))
		if err == nil {
			_, err = session.Schema("")
		}
		return append(diag.From(err), session.Warnings()...)
	})
}

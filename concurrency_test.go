package qtrans_test

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// The model is large enough to be mapped, scanned in chunks and decoded on all cores.
func TestLargeModelsAnswerConcurrently(t *testing.T) {
	const copies = 1100
	path := filepath.Join(t.TempDir(), "street.ifc")
	require.NoError(t, os.WriteFile(path, []byte("\uFEFF"+corpus.Repeated(corpus.Read(t, "examples/house.ifc"), copies)), 0o600))
	session := qtrans.NewSession()
	models := qtrans.Models{qtest.Open(t, session, qtrans.File(path)), qtest.Open(t, session, qtrans.File(path))}
	const related = `<s:type ent="IfcRelDefinesByProperties"/><s:fwd attr="RelatedObjects"/>`
	results := qtest.Run(t, session, qtrans.Text("query", qtest.XMLQuery("ifc4", "<result>"+related+"</result><result>"+related+
		`<s:inv ent="IfcRelAggregates" attr="RelatedObjects"/></result>`)), models)
	var readers sync.WaitGroup
	for range 3 {
		for i, perCopy := range []int{4, 2} {
			readers.Go(func() { assert.Equal(t, 2*copies*perCopy, qtest.Must(results[i].Count())) })
		}
	}
	readers.Wait()
	assert.Empty(t, models[0].Warnings())
}

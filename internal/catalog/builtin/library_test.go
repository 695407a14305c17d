package builtin_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/ir"
)

// A path with a misspelt name would be left out of every schema without a word.
func TestEveryPathOfALibraryBindsInItsWidestSchema(t *testing.T) {
	for _, name := range []string{"IFC4X3", "AP242"} {
		dictionary, err := new(catalog.Catalog).Find([]ir.Name{{Text: name}})
		require.NoError(t, err)
		text := builtin.LibraryFor(dictionary).Source.Text()
		require.Contains(t, text, ` optional="yes"`)
		table, err := refpath.ReadTable(diag.NewSource(name, strings.Replace(text, ` optional="yes"`, "", 1)))
		require.NoError(t, err)
		for _, e := range refpath.Link([]*refpath.Table{table}, dictionary).Library.Entities {
			assert.Empty(t, e.Faults)
			for _, a := range e.Attributes {
				assert.Empty(t, a.Faults)
			}
		}
	}
}

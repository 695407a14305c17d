// Package schematest makes dictionaries for the tests of packages below the root API.
package schematest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/schema"
)

// Link returns the dictionary of a text's first schema, which must be free of warnings.
func Link(t testing.TB, text string) *schema.Schema {
	t.Helper()
	modules, err := expressq.ParseSchemas(diag.NewSource("test.exp", text), func(warning diag.Diagnostic) { t.Error(warning) })
	require.NoError(t, err)
	s, err := schema.Link(modules[0], modules)
	require.NoError(t, err)
	return s
}

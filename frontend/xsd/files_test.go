package xsd

import (
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
)

func TestAModuleDoesNotKeepTheTreesOfItsFiles(t *testing.T) {
	files, err := Gather(diag.NewSource("a.xsd", `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>`))
	require.NoError(t, err)
	tree := weak.Make(files.all[0].parsed.Root)
	module, err := files.Module(nil, func(diag.Diagnostic) {})
	require.NoError(t, err)
	runtime.GC()
	assert.Nil(t, tree.Value())

	again, err := module.Parser.(*Parser).With(nil, func(diag.Diagnostic) {})
	require.NoError(t, err)
	assert.Equal(t, module.Name.Span.Source.Text(), again.Name.Span.Source.Text())
}

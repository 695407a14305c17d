package engine_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/backend/engine"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/schematest"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
)

func TestThePublicPackagesReadQueryAndWriteAModel(t *testing.T) {
	dictionary := schematest.Link(t, "SCHEMA s; ENTITY e; name : STRING; END_ENTITY; END_SCHEMA;")
	m, err := p21.Read(diag.NewSource("m.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;#1=E('a');#2=E('b');ENDSEC;END-ISO-10303-21;"), dictionary)
	require.NoError(t, err)
	e := ir.Name{Text: "e"}
	name := &ir.Val{Attribute: ir.Attribute{Entity: e, Name: ir.Name{Text: "name"}}, Output: ir.Values}
	result := &ir.Result{Path: ir.Path{&ir.Type{Entities: []ir.Name{e}}}, Items: &ir.Items{Columns: []ir.Path{{name}}}}
	var rows []engine.Row
	observed := engine.Observations{}
	for batch, err := range engine.Rows(t.Context(), result, m, engine.Options{Only: []model.Index{1}, Observations: observed}) {
		require.NoError(t, err)
		rows = append(rows, batch...)
	}
	require.Len(t, rows, 1)
	assert.Equal(t, "b", rows[0].Cells[0].Text())
	assert.Equal(t, 1, observed[name].Count())

	var written strings.Builder
	require.NoError(t, p21.Write(&written, m, p21.Part{Instances: []model.Index{rows[0].Subject.Index()}}))
	assert.Contains(t, written.String(), "#2=E('b');")
	assert.NotContains(t, written.String(), "#1=")
}

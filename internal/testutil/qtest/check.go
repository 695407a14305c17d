package qtest

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
)

// Findings checks a model.
func Findings(t testing.TB, m *qtrans.Model, options qtrans.CheckOptions) []qtrans.Finding {
	found, err := m.Check(context.Background(), options)
	require.NoError(t, err)
	return found
}

// BrokenRules returns the rule of each finding in a population.
func BrokenRules(t testing.TB, session *qtrans.Session, schema, data string, options qtrans.CheckOptions) []string {
	var rules []string
	for _, f := range Findings(t, Open(t, session, qtrans.Text("population.stp", Part21(schema, data))), options) {
		rules = append(rules, f.Rule)
	}
	return rules
}

// CheckPopulations checks each input of a chunktest file as the instances of a model.
func CheckPopulations(t *testing.T, session *qtrans.Session, schema, path string) {
	chunktest.Run(t, path, func(t *testing.T, chunk chunktest.Chunk) (all diag.List) {
		// The header shares the first line, so that line's columns are off.
		for _, f := range Findings(t, Open(t, session, qtrans.Text(chunk.Name, Part21(schema, chunk.Text))), qtrans.CheckOptions{}) {
			all = append(all, f.Diagnostic)
		}
		return all
	})
}

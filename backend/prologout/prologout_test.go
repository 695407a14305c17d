package prologout_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func TestAPathBecomesAPredicateWithTheSameRows(t *testing.T) {
	session, m := qtest.Yard(t)
	path := qtrans.Text("path.refpath", "tug <- dock.moored")
	predicate := qtest.Translate(t, session, path, qtrans.TranslateOptions{To: qtrans.Prolog})
	assert.Contains(t, predicate, "instance_entity(X, tug)")
	qtest.AssertOutcome(t, "#1 #10", qtest.OutcomeOf(session, qtrans.Text("path.pl", predicate+"?- path(X, Y)."), m))
}

func TestFactsQuoteTextsAndOmitWhatIsUnset(t *testing.T) {
	_, m := qtest.Yard(t)
	var facts strings.Builder
	require.NoError(t, m.WriteProlog(t.Context(), &facts))
	assert.Contains(t, facts.String(), "instance_entity('#1', tug).\n")
	assert.Regexp(t, `instance_attribute_value\('#2', name, 'it(\\'|'')s'\)\.`, facts.String())
	assert.Contains(t, facts.String(), "instance_attribute_value('#10', moored, ['#1', '#2']).\n")
	assert.NotContains(t, facts.String(), "instance_attribute_value('#4', tows,")
}

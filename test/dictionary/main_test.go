// Package dictionary_test asks questions with nothing installed, so that the built-in dictionaries answer them.
package dictionary_test

import (
	"slices"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

// ask returns a query's outcome with the model's warnings, which stay with the model.
func ask(session *qtrans.Session, query string, m *qtrans.Model, options ...qtrans.CompileOption) qtest.Outcome {
	outcome := qtest.OutcomeOf(session, qtrans.Text("query", query), m, options...)
	outcome.Faults = slices.Concat(outcome.Faults, m.Warnings())
	return outcome
}

// everywhere checks a query's outcome on a file, and on a copy in each database that a new session opens.
func everywhere(t *testing.T, file, query, want string, schemas ...qtrans.Input) {
	session := qtest.Session(t, schemas...)
	qtest.AssertOutcome(t, want, ask(session, query, qtest.Open(t, session, qtrans.Text("model", file))))
	dbtest.Each(t, func(t *testing.T, place dbtest.Database) {
		dbtest.Filled(t, session, place, qtest.Open(t, session, qtrans.Text("model", file)))
		later := qtrans.NewSession()
		qtest.AssertOutcome(t, want, ask(later, query, qtest.Must(dbtest.Filled(t, later, place).Models(t.Context()))[0]))
	})
}

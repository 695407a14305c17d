package eval_test

import (
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/testutil/tabletest"
)

func TestExpressions(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/language/zoo.exp"))
	m := qtest.Open(t, session, qtrans.File("testdata/language/zoo.stp"))
	for _, name := range []string{"operators", "builtins", "statements", "queries"} {
		tabletest.Run(t, "testdata/language/"+name+".txt", session, m, "")
	}
}

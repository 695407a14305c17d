package ids_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// failures are how many elements fail the specifications of all the real files, in each model.
// IfcTester finds the same elements, in the Allplan file once that is headed IFC2X3.
var failures = map[string]int{
	"building-architecture.ifc": 26,
	"duplex.ifc":                326,
	"institute.ifc":             1366,
	"japanese-revit.ifc":        44,
	"japanese-vectorworks.ifc":  36,
	"railway-signal-4x3.ifc":    1,
	"scheduling-4x3.ifc":        11,
	"schependomlaan-tekla.ifc":  236,
	"smiley-west-allplan.ifc":   799,
	"wall-door-revit-4x3.ifc":   15,
}

func TestCorpusRealFilesRunOnEveryModel(t *testing.T) {
	session := qtrans.NewSession()
	var queries []*qtrans.Query
	for _, path := range corpus.Glob(t, "cases/ids/real/*.ids") {
		assert.NoError(t, lint(t, qtrans.File(path)).Err())
		queries = append(queries, compiled(t, session, qtrans.File(path)))
	}
	got := map[string]int{}
	for _, path := range corpus.Glob(t, "models/ifc/*.ifc") {
		m := qtest.Open(t, session, qtrans.File(path))
		for _, q := range queries {
			for _, verdict := range audited(t, q, m).Verdicts {
				got[filepath.Base(path)] += verdict.Failed
			}
		}
	}
	assert.Equal(t, failures, got)
}

func TestCorpusARealFileGivesOneAnswerInEveryWay(t *testing.T) {
	session := sessionFor(t, "IFC4X3")
	m := qtest.Open(t, session, qtrans.File(corpus.Path(t, "models/ifc/wall-door-revit-4x3.ifc")))
	in := qtrans.File(corpus.Path(t, "cases/ids/real/IDS_wooden-windows.ids"))
	assert.NotEmpty(t, inEveryWay(t, session, in, m, storedCopies(t, session, m)[m.Name()]...).Verdicts[2].Findings)
}

package ids_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// FuzzIDS requires that nothing panics, that errors name the file, and that what compiles gives one answer in every way.
func FuzzIDS(f *testing.F) {
	f.Add("IFCWALL | <attribute name=Name value=[pattern W.*, minLength 2]> <partOf IFCBUILDING> <material value=Oak>")
	f.Add("<classification system=Uni> | <property propertySet=[pattern D.*] baseName=Width value=[minExclusive 1e-2]>")
	example := corpus.Read(f, "examples/cabin.ids")
	f.Add(example)
	f.Add(example[:len(example)*2/3])
	session := qtrans.NewSession()
	require.NoError(f, session.UseSchema("IFC4"))
	m := qtest.Open(f, session, qtrans.File(testdata+"ifc4.ifc"))
	f.Fuzz(func(t *testing.T, text string) {
		in := qtrans.Text("test.ids", text)
		if strings.Contains(text, " |") {
			in = document(specification("IFC4", text))
		}
		_, err := session.Compile(in)
		for _, fault := range append(diag.From(err), lint(t, in)...) {
			require.Equal(t, "test.ids", fault.File, "%v", fault)
		}
		session.Assist(t.Context(), in).Complete(len(text) / 2)
		if err == nil {
			inEveryWay(t, session, in, m)
		}
	})
}

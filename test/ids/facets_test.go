package ids_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const testdata = "test/ids/testdata/"

// TestFacets reads lines of "specification => findings". A finding is its element, and may go on with what was found.
func TestFacets(t *testing.T) {
	for file, version := range map[string]string{"ifc2x3": "IFC2X3", "ifc4": "IFC4", "ifc4x3": "IFC4X3_ADD2"} {
		t.Run(file, func(t *testing.T) {
			var lines, specifications []string
			for line := range strings.Lines(corpus.Read(t, testdata+file+".txt")) {
				if short, _, ok := strings.Cut(line, " =>"); ok {
					lines, specifications = append(lines, strings.TrimSpace(line)), append(specifications, specification(version, short))
				}
			}
			session := sessionFor(t, version)
			m := qtest.Open(t, session, qtrans.File(testdata+file+".ifc"))
			audit := inEveryWay(t, session, document(specifications...), m, storedCopies(t, session, m)[m.Name()]...)
			require.Len(t, audit.Verdicts, len(lines))
			for i, verdict := range audit.Verdicts {
				_, want, _ := strings.Cut(lines[i], " =>")
				wanted := strings.Split(strings.TrimSpace(want), "; ")
				var got []string
				for at, f := range verdict.Findings {
					element := "the model"
					if len(f.Instances) > 0 {
						element = fmt.Sprint("#", f.Instances[0])
					}
					if got = append(got, element); at >= len(wanted) || wanted[at] != element {
						got[at] += " " + f.Found
					}
				}
				assert.Equal(t, strings.TrimSpace(want), strings.Join(got, "; "), lines[i])
			}
		})
	}
}

func TestALongListOfRequirementsIsNotRefused(t *testing.T) {
	const properties = 1000
	in := document(specification("IFC4", "IFCWALL | "+strings.Repeat("<property propertySet=Data baseName=Rating>", properties)))
	session := qtrans.NewSession()
	m := qtest.Open(t, session, qtrans.File(testdata+"ifc4.ifc"))
	assert.Equal(t, [][]string{{"#12"}}, rows(t, compiled(t, session, in, qtrans.AsWritten()), m))
}

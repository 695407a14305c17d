package property_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestRandomQueriesOverViewsHaveOneAnswer(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	buildings, copies := make([]building, corpus.Rounds(4, 1)), []dbtest.Copies{}
	for i := range buildings {
		buildings[i] = rapid.Custom(drawBuilding).Example(i)
		copies = append(copies, dbtest.Copied(t, session, qtrans.Text("random.ifc", buildings[i].String())))
	}
	for _, d := range dialects {
		t.Run(d.file, func(t *testing.T) {
			tests := rapid.Custom(func(t *rapid.T) viewTest { return drawViewTest(t, 2, d.ops...) })
			rounds, split, asked := corpus.Rounds(24, 1), 0, ""
			defer func() { t.Log("last asked:", asked) }()
			for seed := range rounds {
				test, b := tests.Example(seed), buildings[seed%len(buildings)]
				text := fmt.Sprintf(d.query, d.text(test, new(int)))
				asked = text
				var want []string
				for i, wall := range b.walls {
					if test.truth(b, wall, d.threeValued) == 2 {
						want = append(want, fmt.Sprint("#", i+1))
					}
				}
				got, xml := copies[seed%len(buildings)].Ask(t, qtrans.Text(d.file, text))
				require.NoError(t, got.Faults.Err())
				require.Equal(t, strings.Join(want, "; "), got.Rows)
				require.Equal(t, d.file == "filter.express", strings.Contains(xml, "x:filter"), xml)
				if len(want) > 0 && len(want) < len(b.walls) {
					split++
				}
				// A larger test may be too large for one statement, and then only its terms are pushed down.
				if stored := copies[0].Stored["sqlite"]; d.file != "filter.express" && test.terms == nil {
					require.Empty(t, dbtest.Evaluated(t, qtest.Must(session.Compile(qtrans.Text(d.file, text))), stored))
				}
			}
			assert.GreaterOrEqual(t, split, rounds/4, "too few of the random queries tell the walls apart")
		})
	}
}

package tables_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestATableHoldsAndReadsNoMoreThanItNeeds(t *testing.T) {
	const count = 100_000
	var data strings.Builder
	for i := range count {
		fmt.Fprintf(&data, "#%d=ITEM(%d,'%0100d');", i+1, i, i)
	}
	session := qtest.Session(t, qtrans.Text("s.exp", "SCHEMA s; ENTITY item; n : INTEGER; text : STRING; END_ENTITY; END_SCHEMA;"))
	m := qtest.Open(t, session, qtrans.Text("s.stp", qtest.Part21("S", data.String())))
	run := func(budget qtrans.Budget, line string) (int, error) {
		query, shape := dbtest.Flags(line)
		q := qtest.Must(session.Compile(qtrans.Text("query", query), dbtest.Options(shape)...))
		runtime.GC()
		return qtest.Must(q.Run(qtrans.WithBudget(t.Context(), budget), m, nil))[0].Count()
	}
	little, few := qtrans.Budget{Memory: 8 << 20}, qtrans.Budget{Steps: count / 10}
	for line, rows := range map[string]int{"item --show text --sort n:desc --limit 10": 10, "item --group-by n MOD 7 --show MAX(text)": 7} {
		got, err := run(little, line)
		require.NoError(t, err, line)
		assert.Equal(t, rows, got)
	}
	for _, line := range []string{"item --show text --sort n:desc", "item --group-by n --show MAX(text)"} {
		_, err := run(little, line)
		assert.ErrorIs(t, err, qtrans.ErrOverBudget, line)
	}
	const filtered = "QUERY(i <* item | i.n MOD 100 = 1) --show n * 2"
	rows, err := run(few, filtered+" --limit 5")
	require.NoError(t, err)
	assert.Equal(t, 5, rows)
	_, err = run(few, filtered)
	assert.ErrorIs(t, err, qtrans.ErrOverBudget)
}

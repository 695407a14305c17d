package engine_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestARecursionThatCountsRoundACycleIsStopped(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/paths/yard.exp"))
	q := qtest.Must(session.Compile(qtrans.Text("count.pl", `
		far('#1', 0).
		far(Y, N) :- far(X, M), instance_attribute_value(X, tows, Y), N is M + 1.
		?- far(X, N).`)))
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err := qtest.Must(q.Run(ctx, qtest.Open(t, session, qtrans.File("testdata/paths/yard.stp")), nil))[0].Count()
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestAClosureIsSafeOnALongChain(t *testing.T) {
	const length = 20_000
	var data strings.Builder
	for i := range length {
		fmt.Fprintf(&data, "#%d=BOAT('%d',#%d,(),$,.T.);", i+1, i, (i+1)%length+1)
	}
	session, _ := qtest.Yard(t)
	m := qtest.Open(t, session, qtrans.Text("ring.stp", qtest.Part21("YARD", data.String())))
	for _, text := range []string{"boat.name = '0' {boat.tows}*", "{{boat.tows}* boat.name = '0'}"} {
		assert.Len(t, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", text), m)[0]), length)
	}
}

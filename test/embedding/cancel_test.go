package embedding_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// The context ends only by being asked, so a parse that it stops has been asking all along.
func TestALongParseIsStoppedAndNotLeftRunning(t *testing.T) {
	session := ringSession(t)
	for name, in := range map[string]qtrans.Input{
		"EXPRESS":        text("SIZEOF([1" + strings.Repeat(",1", 200_000) + "])").As(qtrans.EXPRESS),
		"EXPRESS in XML": text(qtest.XMLQuery("ring", strings.Repeat("<x:filter>1 + 1 = 2</x:filter>", 2000))),
		"Prolog":         text(strings.Repeat("a(1, 2). ", 2000) + "?- a(X, Y).").As(qtrans.Prolog),
		"PMQL": text(`<sable_ql><query><select><entity name="node"/><where><or>` +
			strings.Repeat(`<eq><attribute name="name"/><string value="a"/></eq>`, 5000) + "</or></where></select></query></sable_ql>"),
	} {
		ctx := endingAfter(t, 500)
		_, err := session.Compile(in.WithContext(ctx))
		require.ErrorIs(t, err, context.Canceled, name)
		for stacks := make([]byte, 1<<20); strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "grammar.Within"); {
			runtime.Gosched()
		}
		assert.Greater(t, ctx.left.Load(), int64(-3000), name)
	}
}

func TestTheIndexOfAnInverseAttributeCanBeCancelled(t *testing.T) {
	withInverse := strings.Replace(ringSchema, "END_ENTITY", "INVERSE last : node FOR next; END_ENTITY", 1)
	session := qtest.Session(t, qtrans.Text("ring.exp", withInverse))
	node, _ := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(5000, "a"))).Instance(2)
	_, err := node.Attribute(endingAfter(t, 1), "last")
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, "#1", fmt.Sprint(qtest.Must(node.Attribute(t.Context(), "last"))))
}

package store_test

import (
	"runtime"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/db/store"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/ir"
)

func TestAStringDoesNotHoldOnToItsBlock(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("s.exp", "SCHEMA s; ENTITY e; name : STRING; END_ENTITY; END_SCHEMA;"))
	target := dbtest.All(t)[0]
	dbtest.Filled(t, session, target, qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("S", "#1=E('plain');"))))
	opened := qtest.Must(store.Open(t.Context(), target.Location, false))
	defer func() { require.NoError(t, opened.Close()) }()
	snapshot := qtest.Must(opened.Snapshot(t.Context()))
	defer snapshot.Release()
	dictionary := qtest.Must(session.Schema("s"))
	m := qtest.Must(snapshot.Open(t.Context(), snapshot.Entries[0], dictionary, 1))

	name := qtest.Must(m.Data.Stored(0, qtest.Must(dictionary.Entity("e").Attribute(ir.Name{Text: "name"})))).Text()
	require.Equal(t, "plain", name)
	block, _ := m.Block(0)
	address := func(text string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(text))) }
	assert.GreaterOrEqual(t, address(name)-address(block.Text()), uintptr(len(block.Text())))
	runtime.KeepAlive(block)
}

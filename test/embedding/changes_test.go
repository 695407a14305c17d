package embedding_test

import (
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// large is enough nodes for the file to be mapped.
const large = 45_000

func overwrite(t *testing.T, path, content string) {
	file := qtest.Must(os.OpenFile(path, os.O_WRONLY, 0))
	qtest.Must(file.WriteString(content))
	require.NoError(t, file.Close())
}

func TestRowsNeverComeFromTwoVersionsOfAFile(t *testing.T) {
	second := nodes(large, "b")
	for name, c := range map[string]struct {
		change  func(t *testing.T, path string)
		isAsWas bool
	}{
		"written in place": {change: func(t *testing.T, path string) { overwrite(t, path, second) }},
		"with its old time": {change: func(t *testing.T, path string) {
			before := qtest.Must(os.Stat(path)).ModTime()
			overwrite(t, path, second)
			require.NoError(t, os.Chtimes(path, before, before))
		}},
		"moved, and then written": {change: func(t *testing.T, path string) {
			require.NoError(t, os.Rename(path, path+".old"))
			overwrite(t, path+".old", second)
		}},
		"with every offset moved": {change: func(t *testing.T, path string) { overwrite(t, path, nodes(large, "bbb")) }},
		"replaced by another": {isAsWas: true, change: func(t *testing.T, path string) {
			require.NoError(t, os.Rename(saved(t, "new.stp", second), path))
		}},
		"given another mode": {isAsWas: true, change: func(t *testing.T, path string) { require.NoError(t, os.Chmod(path, 0o400)) }},
	} {
		t.Run(name, func(t *testing.T) {
			session, path := ringSession(t), saved(t, "ring.stp", nodes(large, "a"))
			m, private := qtest.Open(t, session, qtrans.File(path)), qtest.Open(t, session, qtrans.File(path).AsPrivateCopy())
			rows, others, last := 0, 0, error(nil)
			for row, err := range qtest.Run(t, session, text("node"), m, qtrans.Show("name"))[0].Rows() {
				if last = err; err != nil {
					break
				}
				if rows++; rows == 1 {
					c.change(t, path)
				}
				if !strings.HasPrefix(row.Items[1].String(), "a") {
					others++
				}
			}
			assert.Zero(t, others)
			var written strings.Builder
			if err := m.WritePart21(&written); c.isAsWas {
				assert.NoError(t, errors.Join(last, err))
				assert.Equal(t, large, rows)
			} else {
				assert.ErrorContains(t, last, "the file changed")
				assert.ErrorContains(t, err, "the file changed")
				assert.Zero(t, written.Len())
			}
			assert.Equal(t, []string{"#2"}, qtest.Rows(t, qtest.Run(t, session, text("QUERY(n <* node | n.name = 'a0000001')"), private)[0]))
		})
	}
}

func TestAFileThatChangesDuringItsImportIsNotStored(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session, path := ringSession(t), saved(t, "ring.stp", nodes(large, "a"))
		db, m := dbtest.Filled(t, session, target), qtest.Open(t, session, qtrans.File(path))
		change := sync.OnceFunc(func() { overwrite(t, path, nodes(large, "b")) })
		assert.ErrorContains(t, db.Import(t.Context(), m, qtrans.ImportOptions{Progress: func(int) { change() }}), "the file changed")
		assert.Empty(t, qtest.Must(db.List(t.Context())))
	})
}

func TestAParkedModelGivesTheSameRowsOrSaysThatItChanged(t *testing.T) {
	for _, size := range []int{3, large} {
		session, path := ringSession(t), saved(t, "ring.stp", nodes(size, "a"))
		query := text("QUERY(n <* node | n.next.name = 'a0000002')")
		parked := qtrans.ParkedModels{
			qtest.Must(session.Open(qtrans.File(path))).Park(), qtest.Must(session.Open(qtrans.Text("text", nodes(4, "a")))).Park(),
		}
		// It keeps the schema that it was first read with.
		require.NoError(t, session.LoadSchema(qtrans.Text("ring.exp", ringSchema)))
		results := qtest.Run(t, session, query, parked, qtrans.Show("name"))
		assert.Equal(t, []string{"#2 a0000001", "#2 a0000001"}, qtest.Rows(t, results[0]))
		overwrite(t, path, nodes(size, "b"))
		_, err := results[0].Count()
		assert.ErrorContains(t, err, "the file changed")
	}
}

func TestParkedDocumentsAreLinked(t *testing.T) {
	session := qtest.Session(t, qtrans.File("examples/plant.xsd"))
	require.NoError(t, session.LoadRules(qtrans.File("examples/plant-rules.xml")))
	var parked qtrans.ParkedModels
	for _, path := range []string{"examples/house.ifc", "examples/plant.xml", saved(t, "drain.xml", `<Pipe ID="drain" To="tank-out"/>`)} {
		parked = append(parked, qtest.Must(session.Open(qtrans.File(path))).Park())
	}
	linked := qtest.Must(parked.Link(t.Context()))
	require.Len(t, linked, 2)
	assert.Equal(t, "examples/house.ifc", qtest.Must(linked[0].Open(t.Context())).Name())
	assert.Len(t, qtest.Must(linked[1].Open(t.Context())).Documents(), 2)
}

func TestRowsThatAreKeptDoNotKeepAParkedModel(t *testing.T) {
	session, path := ringSession(t), saved(t, "ring.stp", nodes(3, "a"))
	parked := qtrans.ParkedModels{qtest.Must(session.Open(qtrans.File(path))).Park()}
	var rows []qtrans.Row
	for row, err := range qtest.Run(t, session, text("node"), parked, qtrans.Show("next"))[0].Rows() {
		require.NoError(t, err)
		rows = append(rows, row)
	}
	isReleased := func() bool {
		open := weak.Make(rows[0].Model())
		runtime.GC()
		runtime.GC()
		runtime.GC()
		return open.Value() == nil
	}
	assert.True(t, isReleased())
	next, _ := rows[0].Items[1].Instance()
	assert.Equal(t, []string{"#2", "node", path}, []string{next.String(), next.Type(), next.Origin()})
	assert.Equal(t, "a0000001", qtest.Must(next.Attribute(t.Context(), "name")).String())
	assert.Equal(t, []string{"#3"}, qtest.Rows(t, qtest.Run(t, session, text("node.next -> node"), qtrans.Instances{next})[0]))

	assert.True(t, isReleased())
	overwrite(t, path, nodes(3, "b"))
	_, err := next.Attribute(t.Context(), "name")
	assert.ErrorContains(t, err, "the file changed")
	assert.ErrorIs(t, next.Model().WritePart21(io.Discard), qtrans.ErrClosed)
}

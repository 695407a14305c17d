package server

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func (s testServer) names() (names []string) {
	var listed []Listed
	require.NoError(s, json.Unmarshal([]byte(s.ok("GET", "/v1/models", "")), &listed))
	for _, m := range listed {
		names = append(names, m.Name)
	}
	return names
}

// firstName is of the first node in some models.
func (s testServer) firstName(models string) string {
	return s.ok("POST", "/v1/run?format=tsv&limit=1&models="+url.QueryEscape(models), "node.name")
}

// eachSource runs a test on a server of no files, and on one of each empty database.
func eachSource(t *testing.T, test func(*testing.T, Options)) {
	t.Run("memory", func(t *testing.T) { test(t, withRing(t, Options{Writable: true, Models: []string{}})) })
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		test(t, withRing(t, Options{Writable: true, Database: dbtest.Filled(t, qtrans.NewSession(), target)}))
	})
}

func TestAnUploadIsWholeOrAbsent(t *testing.T) {
	eachSource(t, func(t *testing.T, o Options) {
		s := start(t, o)
		assert.Empty(t, s.names())
		const name = "site/Süd 1.stp"
		escaped := "/v1/models/" + url.PathEscape(name)
		assert.Equal(t, 201, s.call("PUT", escaped, ring(3, "a")).StatusCode)
		replaced := s.call("PUT", "/v1/models/site/S%C3%BCd%201.stp", qtest.Zipped("m.stp", ring(4, "b")))
		assert.Equal(t, 200, replaced.StatusCode)
		assert.Contains(t, replaced.body, `"instances":4`)

		whole := ring(500, "c")
		for _, path := range []string{escaped, "/v1/models/new"} {
			assert.Contains(t, s.raw("PUT "+path+" HTTP/1.1", fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(whole)+1, whole), true), "cut short")
			assert.Equal(t, 422, s.call("PUT", path, whole[:len(whole)/2]).StatusCode)
			assert.Equal(t, 422, s.call("PUT", path, "a shopping list").StatusCode)
			assert.Equal(t, 422, s.call("PUT", path, "").StatusCode)
		}
		for _, bad := range []string{"..%2Fa", "%2Fa", "a%2F%2Fb", "a%0Ab", "a%5Cb", "a%FF"} {
			s.refuses(400, "cannot be called", s.call("PUT", "/v1/models/"+bad, whole))
		}
		assert.Equal(t, []string{name}, s.names())
		assert.Equal(t, "b0000000\n", s.firstName("site"))
		assert.Contains(t, s.ok("GET", escaped, ""), `"instances":4,"types":[{"type":"node","count":4}]`)
		assert.Contains(t, s.ok("GET", escaped+"/instances/2", ""), `"attributes":{"name":"b0000001","next":{"id":3,"type":"node"}}`)
		assert.Contains(t, s.ok("GET", escaped+"/instances/2?format=svg", ""), "<svg")
		s.refuses(404, "no instance #9", s.call("GET", escaped+"/instances/9", ""))

		s.refuses(404, "no model", s.call("DELETE", "/v1/models/site", ""))
		s.ok("DELETE", escaped, "")
		s.refuses(404, "no model", s.call("DELETE", escaped, ""))
		s.refuses(404, "no model", s.call("GET", escaped, ""))
		assert.Empty(t, s.names())
	})
}

func TestOnlyAWritableServerIsChangedAndNeverItsFiles(t *testing.T) {
	o := Options{Models: []string{"examples/house.ifc"}}
	s := start(t, o)
	s.refuses(403, "--writable", s.call("PUT", "/v1/models/a", ring(3, "a")))
	s.refuses(403, "--writable", s.call("DELETE", "/v1/models/examples/house.ifc", ""))
	o.Writable = true
	s = start(t, o)
	s.refuses(409, "disk", s.call("PUT", "/v1/models/examples/house.ifc", ring(3, "a")))
	s.refuses(409, "disk", s.call("DELETE", "/v1/models/examples/house.ifc", ""))
}

func TestFilesAreKeptOpenAndOpenedAgainWhenTheyChange(t *testing.T) {
	folder := t.TempDir()
	// It is large enough to be mapped.
	path := saved(t, folder, "a.stp", ring(2*ringSize, "a"))
	s := start(t, withRing(t, Options{Models: []string{folder}}))
	entry := func() *entry {
		return qtest.Must(qtest.Must(s.workspaces.plain(t.Context())).models.(*shelf).current(t.Context(), path))
	}
	first := entry()
	assert.Equal(t, "a0000000\n", s.firstName(path))
	assert.Same(t, first, entry())

	saved(t, folder, "a.stp", ring(2*ringSize, "b"))
	assert.Equal(t, "b0000000\n", s.firstName(path), "written in place, to the same size")
	require.NoError(t, os.Rename(saved(t, t.TempDir(), "a.stp", ring(3, "c")), path))
	assert.Equal(t, "c0000000\n", s.firstName(path), "replaced")

	other := saved(t, folder, "b.stp", ring(2, "d"))
	assert.Equal(t, []string{path, other}, s.names())
	assert.Equal(t, "5\n", s.ok("POST", "/v1/run?count", "node"))

	saved(t, folder, "a.stp", "half")
	s.refuses(422, "a.stp", s.call("POST", "/v1/run?models="+path, "node"))
	assert.Contains(t, s.ok("GET", "/v1/models", ""), `"error":{`)
	assert.Equal(t, "d0000000\n", s.firstName(other))
	s.refuses(422, "a.stp", s.call("POST", "/v1/run", "node"))

	require.NoError(t, os.Remove(path))
	assert.Equal(t, []string{other}, s.names())
}

func TestModelsOfOtherSchemasAreSkippedUnlessTheyAreNamed(t *testing.T) {
	s := start(t, Options{Models: []string{"examples/house.ifc", "examples/gearbox.stp"}})
	a := s.call("POST", "/v1/run?count", "IfcWall")
	assert.Equal(t, "4\n", a.body)
	assert.Contains(t, a.Trailer.Get(warningsTrailer), "are skipped")
	s.refuses(422, "IfcWall", s.call("POST", "/v1/run?models=examples/*", "IfcWall"))
	assert.Contains(t, s.ok("GET", "/v1/models/examples/house.ifc/instances/0House0000000000000020", ""), `"id":20`)
}

func TestInfoIsThatOfTheCommand(t *testing.T) {
	for _, path := range []string{"examples/house.ifc", "examples/plant.xml"} {
		session := qtrans.NewSession()
		want := string(qtest.Must(json.Marshal(qtest.Must(session.Inspect(qtrans.File(path))))))
		assert.JSONEq(t, want, start(t, Options{Models: []string{path}}).ok("GET", "/v1/models/"+path, ""))
		stored := dbtest.Filled(t, session, dbtest.All(t)[0], qtest.Open(t, session, qtrans.File(path)))
		assert.JSONEq(t, want, start(t, Options{Database: stored}).ok("GET", "/v1/models/"+path, ""))
	}
}

func TestAnInstanceHasTheNumberThatAJoinedRunGaveIt(t *testing.T) {
	models := qtest.Must(filepath.Glob("examples/trolley/*.stp"))
	s := start(t, Options{Models: models, Reading: wire.Reading{Link: true}})
	rows := slices.Collect(strings.Lines(s.ok("POST", "/v1/run?format=tsv&show=id", "product")))
	require.Greater(t, len(rows), 1)
	for _, row := range rows {
		number, id, _ := strings.Cut(strings.TrimSpace(row[1:]), "\t")
		assert.Contains(t, s.ok("GET", "/v1/models/examples/trolley/trolley.stp/instances/"+number, ""), `"id":"`+id+`"`)
	}
}

func TestAServerSeesWhatOthersStore(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		s := start(t, Options{Database: dbtest.Filled(t, qtrans.NewSession(), target)})
		session := qtest.Session(t, qtrans.Text("ring.exp", ringSchema))
		other := dbtest.Filled(t, session, target, qtest.Open(t, session, qtrans.Text("a", ring(3, "a"))))
		assert.Equal(t, "3\n", s.ok("POST", "/v1/run?count", qtest.XMLQuery("ring", `<s:type ent="node"/>`)))

		query := strings.Replace(qtest.XMLQuery("ring", `<l:type ent="chosen"/>`), `query-element-prefixes="s`,
			`xmlns:l="jsdai:query-lib:mine" query-element-prefixes="l s`, 1)
		for i := range 2 {
			qtest.Must(other.LoadLibrary(t.Context(), qtrans.Text("mine.xml", fmt.Sprintf(`<query-lib id="mine" scope="global" %s>
				<query-ent name="chosen"><query-type><s:val ent="node" attr="name"><eq>a000000%d</eq></s:val></query-type></query-ent></query-lib>`,
				qtest.Namespaces("ring"), i))))
			assert.Equal(t, fmt.Sprintf("#%d\n", i+1), s.ok("POST", "/v1/run?format=tsv", query))
		}
		qtest.Must(other.RemoveLibrary(t.Context(), "mine"))
		s.refuses(422, "unknown-library", s.call("POST", "/v1/run", query))
	})
}

func TestAServerOfSomeStoredModelsShowsNoOthers(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("ring.exp", ringSchema))
	stored := dbtest.Filled(t, session, dbtest.All(t)[0],
		qtest.Open(t, session, qtrans.Text("open/a", ring(3, "a"))), qtest.Open(t, session, qtrans.Text("closed/b", ring(4, "b"))))
	s := start(t, Options{Database: stored, Models: []string{"open"}, Writable: true})
	assert.Equal(t, []string{"open/a"}, s.names())
	assert.Equal(t, "3\n", s.ok("POST", "/v1/run?count&models=*/*", "node"))
	s.refuses(404, "no model", s.call("POST", "/v1/run?models=closed/b", "node"))
	s.refuses(404, "no model", s.call("DELETE", "/v1/models/closed/b", ""))
	s.refuses(403, "other models", s.call("PUT", "/v1/models/closed/b", ring(1, "c")))
}

func TestConcurrentRequestsKeepTheirOwnLibraries(t *testing.T) {
	s := start(t, withRing(t, Options{Models: []string{saved(t, t.TempDir(), "a.stp", ring(30, "a"))}}))
	var clients sync.WaitGroup
	for i := range 3 * mostWorkspaces {
		clients.Go(func() {
			library := fmt.Sprintf("mine(N) :- instance_attribute_value(N, name, 'a%07d').", i)
			asked := wire.Run{Query: request.Query{
				Query: "?- mine(N).", Setting: request.Setting{Lib: []string{"l.pl"}}, Carried: request.Carry(textfile.Bundle{"l.pl": library}),
			}}
			for range 3 {
				assert.Equal(t, fmt.Sprintf("#%d\n", i+1), s.call("POST", "/v1/run?format=tsv", jsonOf(asked)).body)
			}
		})
	}
	clients.Wait()
	assert.Len(t, s.workspaces.recent, mostWorkspaces)
}

package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
)

// A site has a database with the gearbox in it, and a small and a large version of the house to import as "house".
type site struct {
	workdir
	dbtest.Database
	// texts are by the answer that each gives for the walls.
	texts map[string]string
}

const largeCopies = 250

func eachSite(t *testing.T, test func(site)) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		s := site{workdir: newWorkdir(t), Database: target}
		house := corpus.Read(t, filepath.Join(s.folder, "house.ifc"))
		s.texts = map[string]string{"4\n": house, fmt.Sprintln(4 * largeCopies): corpus.Repeated(house, largeCopies)}
		s.write("large.ifc", s.texts[fmt.Sprintln(4*largeCopies)])
		s.must("db import gearbox.stp")
		test(s)
	})
}

func (s site) try(line string) (string, int) {
	return s.shell("qtrans " + line + " --db '" + s.Location + "'")
}

func (s site) must(line string) string {
	output, status := s.try(line)
	assert.Zero(s, status, output)
	return output
}

// walls returns how many the house has, having checked that each model is whole. It is "" if the house is absent.
func (s site) walls() string {
	assert.Equal(s, corpus.Read(s, filepath.Join(s.folder, "gearbox.stp")), s.must("export gearbox.stp"))
	want, _ := s.shell("qtrans run -e Part --show id,components.id gearbox.stp")
	assert.Equal(s, want, s.must("run -e Part --show id,components.id gearbox.stp"))
	if !strings.Contains(s.must("db list"), "house") {
		return ""
	}
	walls := s.must(`run -e "QUERY(w <* IfcWall | EXISTS(w.Name) AND (SIZEOF(w.ContainedInStructure) > 0))" house --count`)
	assert.True(s, s.texts[walls] == s.must("export house"), "the text is not that of a house with %s walls", walls)
	return walls
}

func TestAKilledImportLeavesEachModelWholeOrAbsent(t *testing.T) {
	eachSite(t, func(s site) {
		began, random, cutShort := time.Now(), rand.New(rand.NewPCG(1, 1)), 0
		s.must("db import large.ifc --name house")
		whole, large := time.Since(began), s.walls()
		for round := range corpus.Rounds(8, 2) {
			s.must("db import house.ifc --name house")
			if round%2 == 0 {
				s.must("db remove house")
			}
			importing := s.command("qtrans", "db", "import", "large.ifc", "--name", "house", "--db", s.Location)
			require.NoError(s, importing.Start())
			time.Sleep(time.Duration(random.Float64() * float64(whole) * float64(round+1) / 6))
			_ = importing.Process.Kill()
			_ = importing.Wait()
			walls := s.walls()
			if assert.Contains(s, []string{large, []string{"", "4\n"}[round%2]}, walls); walls != large {
				cutShort++
			}
		}
		assert.Positive(s, cutShort)
	})
}

// cutAfter returns the address of a relay to a server, which breaks each connection once it has carried so many bytes there.
func cutAfter(t *testing.T, server string, bytes int64) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", server); err == nil {
				go func() { _, _ = io.Copy(near, far); _ = near.Close() }()
				go func() { _, _ = io.CopyN(far, near, bytes); _, _ = near.Close(), far.Close() }()
			}
		}
	}()
	return listener.Addr().String()
}

func TestAnImportThatLosesItsConnectionOrItsDiskChangesNothing(t *testing.T) {
	eachSite(t, func(s site) {
		s.must("db import house.ifc --name house")
		for _, bytes := range []int64{900, 40_000, 400_000, 900_000} {
			line := fmt.Sprintf("trap '' XFSZ; ulimit -f %d; qtrans db import large.ifc --name house --db '%s'", bytes/1024+40, s.Location)
			if location, _ := url.Parse(s.Location); s.IsServer() {
				location.Host = cutAfter(s.T, location.Host, bytes)
				line = "qtrans db import large.ifc --name house --db '" + location.String() + "'"
			}
			output, status := s.shell(line)
			assert.Equal(s, exitBadInput, status)
			assert.Contains(s, output, "error[database]")
			assert.Equal(s, "4\n", s.walls())
		}
	})
}

func TestImportsAtOnceAndTheirReadersSeeWholeModels(t *testing.T) {
	eachSite(t, func(s site) {
		s.must("db import house.ifc --name house")
		const query = "run -e IfcWall --show Name,storey.Name "
		small, _ := s.shell("qtrans " + query + "house.ifc")
		large, _ := s.shell("qtrans " + query + "large.ifc")
		var importers sync.WaitGroup
		for _, args := range []string{"large.ifc --name house", "house.ifc --name house", "large.ifc --name other"} {
			importers.Go(func() {
				for range corpus.Rounds(2, 1) {
					s.must("db import " + args)
				}
			})
		}
		done := make(chan struct{})
		go func() { importers.Wait(); close(done) }()
		for importing := true; importing; {
			select {
			case <-done:
				importing = false
			default:
			}
			rows := s.must(query + "house")
			assert.True(s, rows == small || rows == large, "%d rows", strings.Count(rows, "\n"))
		}
		assert.NotEmpty(s, s.walls())
		assert.Equal(s, large, s.must(query+"other"))
	})
}

func TestTwoImportsCanMakeOneStore(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		s := site{workdir: newWorkdir(t), Database: target}
		var importers sync.WaitGroup
		for _, name := range []string{"a", "b", "c"} {
			importers.Go(func() { s.must("db import house.ifc --name " + name) })
		}
		importers.Wait()
		assert.Equal(t, "12\n", s.must("run -e IfcWall --count"))
	})
}

func TestNoPasswordIsShown(t *testing.T) {
	t.Parallel()
	w, refusing := newWorkdir(t), cutAfter(t, silentServer(t), 0)
	for _, location := range []string{
		"postgres://me:hush1@%s/parts", "postgresql://me@%s/parts?password=hush1", "postgres://me:hush1/hush2@%s/parts",
		"postgres://me:hush1%%zz@%s/parts",
		"postgres://me:hush1 hush2@%s/parts", "postgres://me:hush1@%s/parts?sslmode=odd", "mysql://me:hush1@%s/parts",
		"host=%s password=hush1", "postgres://me:hush1@hush2@%s/parts",
	} {
		for _, command := range []string{
			"db list --db",
			"db import house.ifc --db",
			"run -e IfcWall --db",
			"run -e IfcWall",
			"info --bd",
			"db list --db x --format",
		} {
			output, status := w.shell("qtrans " + command + " '" + fmt.Sprintf(location, refusing) + "'")
			assert.Equal(t, exitBadInput, status, output)
			assert.NotContains(t, output, "hush")
		}
	}
}

// silentServer returns the address of one that never answers.
func silentServer(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener.Addr().String()
}

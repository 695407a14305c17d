package mapping_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// BenchmarkUnusedModules sets what 1,000 more modules add to a query against only reading their XML, with the standard library.
func BenchmarkUnusedModules(b *testing.B) {
	folder := b.TempDir()
	var tables []string
	for i := range 1000 {
		module := filepath.Join(folder, fmt.Sprint("module_", i))
		require.NoError(b, os.Mkdir(module, 0o700))
		own := strings.NewReplacer("Item", fmt.Sprint("Item", i), "Book", fmt.Sprint("Book", i), "Atlas", fmt.Sprint("Atlas", i),
			"Disc", fmt.Sprint("Disc", i), "Single", fmt.Sprint("Single", i), "Sequel", fmt.Sprint("Sequel", i),
			"Title", fmt.Sprint("Title", i), "medium", fmt.Sprint("medium", i))
		for _, file := range []string{"arm.exp", "module.xml"} {
			require.NoError(b, os.WriteFile(filepath.Join(module, file), []byte(own.Replace(corpus.Read(b, data+"modules/item/"+file))), 0o600))
		}
		tables = append(tables, filepath.Join(module, "module.xml"))
	}
	timed := func(total *time.Duration, work func()) {
		began := time.Now()
		work()
		*total += time.Since(began)
	}
	ask := func(session *qtrans.Session) {
		m := qtest.Open(b, session, qtrans.File(data+"archive.stp"))
		require.Equal(b, "#1 Tides; #2 Coasts", qtest.OutcomeOf(session, qtrans.Text("query", "Book"), m, qtrans.Show("name")).Rows)
	}
	var without, loading, asking, reading time.Duration
	for b.Loop() {
		timed(&without, func() { ask(archive(b, "modules")) })
		var session *qtrans.Session
		timed(&loading, func() {
			session = archive(b, "modules")
			require.NoError(b, session.LoadMapping(qtrans.File(folder)))
		})
		timed(&asking, func() { ask(session) })
		timed(&reading, func() {
			for _, table := range tables {
				corpus.Read(b, filepath.Join(filepath.Dir(table), "arm.exp"))
				for decoder, err := xml.NewDecoder(strings.NewReader(corpus.Read(b, table))), error(nil); err == nil; {
					_, err = decoder.Token()
				}
			}
		})
	}
	b.ReportMetric(float64(loading+asking-without)/float64(reading), "x-reading")
	b.ReportMetric(float64(asking)/float64(loading), "query/loading")
}

package corpus_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestCorpusSDAICases(t *testing.T) {
	ap214 := qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp"))
	for _, path := range corpus.Glob(t, "cases/sdai/*/*/query.xml") {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			withLibraries, translatedLibraries, bare := qtest.Session(t, ap214), qtest.Session(t, ap214), qtest.Session(t, ap214)
			libraries, err := filepath.Glob(filepath.Join(folder, "lib*.xml"))
			require.NoError(t, err)
			for _, library := range libraries {
				require.NoError(t, withLibraries.LoadLibrary(qtrans.File(library)))
				canonical := qtest.TranslateStably(t, translatedLibraries, qtrans.File(library), qtrans.TranslateOptions{Strict: true})
				require.NoError(t, translatedLibraries.LoadLibrary(qtrans.Text("lib.xml", canonical)))
			}
			if _, err := os.Stat(filepath.Join(folder, "expected.tsv")); err != nil {
				_, err := withLibraries.Compile(qtrans.File(path))
				require.Error(t, err)
				assert.Equal(t, diag.UnknownLibrary, diag.From(err)[0].Code)
				return
			}
			expected := recordedRows(corpus.Read(t, filepath.Join(folder, "expected.tsv")))
			modelPath := corpus.Path(t, "models", "step", strings.TrimSpace(corpus.Read(t, filepath.Join(folder, "model"))))
			m := qtest.Open(t, bare, qtrans.File(modelPath))
			canonical := qtest.TranslateStably(t, withLibraries, qtrans.File(path), qtrans.TranslateOptions{Strict: true})
			forJSDAI := qtest.TranslateStably(t, withLibraries, qtrans.File(path), qtrans.TranslateOptions{Strict: true, JSDAI: true})
			assert.Equal(t, expected, record(t, qtest.Run(t, withLibraries, qtrans.File(path), m)), "as written")
			assert.Equal(t, expected, record(t, qtest.Run(t, translatedLibraries, qtrans.Text("canonical.xml", canonical), m)), "translated")
			assert.Equal(t, expected, record(t, qtest.Run(t, bare, qtrans.Text("jsdai.xml", forJSDAI), m)), "translated for JSDAI")
			qtest.AssertJSDAIAccepts(t, canonical)
			qtest.AssertJSDAIAccepts(t, forJSDAI)
		})
	}
}

// record spells rows as the corpus does.
func record(t *testing.T, results qtrans.Results) []string {
	var lines strings.Builder
	for _, result := range results {
		for row, err := range result.Rows() {
			require.NoError(t, err)
			lines.WriteString(result.Name())
			for _, item := range row.Items {
				lines.WriteString("\t" + item.String())
			}
			lines.WriteString("\n")
		}
	}
	return recordedRows(lines.String())
}

// recordedRows makes rows comparable: as a multiset, with numbers by value and
// several values in one order.
func recordedRows(text string) []string {
	var rows []string
	for line := range strings.Lines(text) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		for i, cell := range cells {
			members := []string{cell}
			if strings.HasPrefix(cell, "(") {
				members = strings.Split(strings.Trim(cell, "()"), ",")
			}
			numeric := false
			for j, member := range members {
				if x, err := strconv.ParseFloat(member, 64); err == nil {
					members[j], numeric = strconv.FormatFloat(x, 'g', -1, 64), true
				}
			}
			if !numeric {
				slices.Sort(members)
			}
			cells[i] = strings.Join(members, ",")
		}
		rows = append(rows, strings.Join(cells, "\t"))
	}
	slices.Sort(rows)
	return rows
}

func TestCorpusSpecificationExample(t *testing.T) {
	specification := corpus.Read(t, corpus.Path(t, "reference", "sdai-xml-query-v1.1.txt"))
	library := regexp.MustCompile(`(?s)<query-lib id="arm214DocumentLib".*?</query-lib>`).FindString(specification)
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	// The extract has a stray HTML tag in the middle of the root element.
	require.NoError(t, session.LoadLibrary(qtrans.Text("arm214DocumentLib.xml", strings.ReplaceAll(library, "</pre>", ""))))
	results := qtest.Run(t, session, qtrans.File("testdata/documents.xml"), qtest.Open(t, session, qtrans.File("testdata/documents.stp")))
	assert.Equal(t, []string{"#10 Brake drawing", "#12 Prüfbericht"}, qtest.Rows(t, results.ByName("documents-and-names")))
}

package qtrans_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func workshopQuery(body string) qtrans.Input {
	return qtrans.Text("query.xml", qtest.XMLQuery("workshop", body))
}

func TestEverySource(t *testing.T) {
	session, m := qtest.Workshop(t)
	other := qtest.Open(t, session,
		qtrans.Reader("other.stp", strings.NewReader(qtest.Part21("WORKSHOP", "#1=ASSEMBLY('a','b',$);#2=USAGE(#1,#1,1);"))))
	users := workshopQuery(`<s:inv ent="usage" attr="parent"/>`)
	wheel, _ := m.Instance(12)
	root, _ := other.Instance(1)
	earlier := qtest.Run(t, session,
		workshopQuery(`<s:val attr="id"><eq>B-1</eq></s:val><items instances="exclude"><s:val attr="name"/></items>`), m)[0]

	assert.Equal(t, []string{"#2", "#20", "#21", "#22", "#23", "#24"},
		qtest.Rows(t, qtest.Run(t, session, users, qtrans.Models{other, m})[0]))
	assert.Equal(t, []string{"#22", "#23", "#24", "#2"}, qtest.Rows(t, qtest.Run(t, session, users, qtrans.Instances{wheel, root, wheel})[0]))
	assert.Equal(t, []string{"#20", "#21"}, qtest.Rows(t, qtest.Run(t, session, users, earlier)[0]))
	assert.Empty(t, qtest.Rows(t, qtest.Run(t, session, users, qtrans.Instances{})[0]))
	_, found := m.Instance(3)
	assert.False(t, found)
}

func TestValueAccessors(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	m := qtest.Open(t, session, qtrans.Text("m.stp",
		qtest.Part21("RANDOM", "#1=(BOX((#1,#9),$,7)NODE('n',$)PAINTED(.RED.,.U.));#2=PAINTED($,$,$,.T.);")))
	value := func(number uint64, name string) qtrans.Value {
		instance, _ := m.Instance(number)
		v, err := instance.Attribute(t.Context(), name)
		require.NoError(t, err)
		return v
	}
	for name, kind := range map[string]qtrans.Kind{
		"size": qtrans.KindInteger, "node.Name": qtrans.KindString, "shade": qtrans.KindEnum, "dry": qtrans.KindEnum,
		"next": qtrans.KindUnset, "holders": qtrans.KindAggregate,
	} {
		assert.Equal(t, kind, value(1, name).Kind(), name)
	}
	assert.Equal(t, "7 true", fmt.Sprint(value(1, "size").Int()))
	assert.Equal(t, "7 true", fmt.Sprint(value(1, "size").Float()))
	assert.Equal(t, "0 false", fmt.Sprint(value(1, "name").Float()))
	assert.Equal(t, "true true", fmt.Sprint(value(2, "dry").Bool()))
	assert.Equal(t, "false false", fmt.Sprint(value(1, "dry").Bool()))

	contents := value(1, "contents").Members()
	present, _ := contents[0].Instance()
	missing, _ := contents[1].Instance()
	assert.Equal(t, []string{"#1", "box+painted", "#9", ""}, []string{present.String(), present.Type(), missing.String(), missing.Type()})
	names, err := present.AttributeNames()
	require.NoError(t, err)
	assert.Equal(t, []string{"name", "next", "contents", "tags", "size", "shade", "dry"}, names)
	_, err = present.Attribute(t.Context(), "nam")
	assert.ErrorContains(t, err, `did you mean "name"?`)
	_, err = missing.Attribute(t.Context(), "name")
	assert.Error(t, err)
}

func TestShowAddsColumns(t *testing.T) {
	session, m := qtest.Workshop(t)
	query := workshopQuery(`<result><s:type ent="supplier"/></result><result><s:type ent="property"/><items instances="exclude">` +
		`<s:val attr="value"/></items></result>`)
	results := qtest.Run(t, session, query, m, qtrans.Show("country", "parts", "parts.id"))
	assert.Equal(t, []string{"#1 DE (#13) W-2", "#2 CH (#14) W-3"}, qtest.Rows(t, results[0]))
	assert.Equal(t, []string{"622.0 $ (#12,#13) (W-1,W-2)", "grün $ (#11) F-1"}, qtest.Rows(t, results[1]))
	assert.Equal(t, []string{"value", "country", "parts", "parts.id"}, results[1].Columns())
	assert.Equal(t, []string{"#10 $", "#11 2.5"},
		qtest.Rows(t, qtest.Run(t, session, workshopQuery(`<s:type ent="part"/>`), m, qtrans.Show("made_part.mass"))[0])[:2])
	_, err := session.Compile(query, qtrans.Show("parts.nam"))
	assert.ErrorContains(t, err, `--show:1:7: error[unknown-attribute]`)
}

// largeModel is big enough to be mapped, and scanned in several chunks.
func largeModel(t *testing.T) (*qtrans.Session, *qtrans.Model) {
	var data strings.Builder
	for i := range 40_000 {
		fmt.Fprintf(&data, "#%d=SUPPLIER('supplier number %d','DE');\n", i+1, i+1)
	}
	path := filepath.Join(t.TempDir(), "large.stp")
	require.NoError(t, os.WriteFile(path, []byte(qtest.Part21("WORKSHOP", data.String())), 0o600))
	session, _ := qtest.Workshop(t)
	return session, qtest.Open(t, session, qtrans.File(path))
}

func TestValuesOutliveTheirModel(t *testing.T) {
	session, m := largeModel(t)
	result := qtest.Run(t, session, workshopQuery(`<items><s:val ent="supplier" attr="name"/></items>`), m)[0]
	var last qtrans.Row
	for row, err := range result.Rows() {
		require.NoError(t, err)
		require.NoError(t, m.Close(), "a reading in progress goes on")
		last = row
	}
	assert.Equal(t, "supplier number 40000", last.Items[1].String())
	_, err := result.Count()
	assert.ErrorIs(t, err, qtrans.ErrClosed)
	instance, _ := last.Items[0].Instance()
	_, err = instance.Attribute(t.Context(), "name")
	assert.ErrorIs(t, err, qtrans.ErrClosed)
}

func TestCancellingStopsTheRows(t *testing.T) {
	session, m := largeModel(t)
	query, err := session.Compile(workshopQuery(`<s:type ent="supplier"/>`))
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	results, err := query.Run(ctx, m, nil)
	require.NoError(t, err)
	rows := 0
	for _, err = range results[0].Rows() {
		rows++
		cancel()
	}
	assert.ErrorIs(t, err, context.Canceled)
	assert.Less(t, rows, 1000)
}

func TestOneQueryRunsConcurrently(t *testing.T) {
	session, m := qtest.Workshop(t)
	require.NoError(t, session.LoadLibrary(qtrans.File("examples/bom-library.xml")))
	query, err := session.Compile(qtrans.File("examples/where-used.xml"), qtrans.Show("name"))
	require.NoError(t, err)
	var runs sync.WaitGroup
	for range 8 {
		for number, want := range map[string]string{"W-2": "#12 wheel", "W-1": "#10 bicycle"} {
			runs.Go(func() {
				results, err := query.Run(t.Context(), m, qtrans.Params{"number": number})
				if assert.NoError(t, err) {
					assert.Equal(t, []string{want}, qtest.Rows(t, results[0]))
				}
			})
		}
	}
	runs.Wait()
}

func TestEachModelGetsItsOwnSchema(t *testing.T) {
	const later = "SCHEMA later; ENTITY supplier; code : INTEGER; name : STRING; END_ENTITY; END_SCHEMA;"
	session := qtest.Session(t, qtrans.File("examples"), qtrans.Text("later.exp", later))
	models := qtrans.Models{
		qtest.Open(t, session, qtrans.File("examples/bicycle.stp")),
		qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("later {1}", "#1=SUPPLIER(1,'New');"))),
	}
	query, err := session.Compile(workshopQuery(`<s:type ent="supplier"/>`), qtrans.Show("name"))
	require.NoError(t, err)
	results, err := query.Run(t.Context(), models, nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"#1 Rim works", "#2 Spoke mill", "#1 New"}, qtest.Rows(t, results[0]))
	require.Len(t, query.Warnings(), 1)
	assert.Equal(t, diag.SchemaMismatch, query.Warnings()[0].Code)

	unnamed := qtrans.Text("m.stp", qtest.Part21("THIRD", "#1=SUPPLIER(1,'New');"))
	_, err = session.Open(unnamed)
	assert.ErrorContains(t, err, "m.stp:1:21: error[missing-schema]: the schema THIRD is not loaded")
	require.NoError(t, session.UseSchema("Later"))
	assert.ErrorContains(t, qtest.Open(t, session, unnamed).Warnings(), "the file's schema is THIRD, and it is read as later")
}

package libraries_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// elsewhere makes a part a stub for one in a file.
func elsewhere(n int, file string) string {
	return fmt.Sprintf("#%d=DOCUMENT_FILE('%s','',$,$,'',$);#%d=APPLIED_DOCUMENT_REFERENCE(#%[1]d,'',(#%[4]d));\n", n+5, file, n+6, n+2)
}

func linked(t *testing.T, files map[string]string) (*qtrans.Session, qtrans.Models) {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("AP214"))
	var models qtrans.Models
	for _, name := range slices.Sorted(maps.Keys(files)) {
		models = append(models, qtest.Open(t, session, qtrans.Text(name, exchange("AUTOMOTIVE_DESIGN", files[name]))))
	}
	return session, qtest.Must(models.LinkPart21(t.Context()))
}

func ask(t *testing.T, session *qtrans.Session, m *qtrans.Model, lines string) {
	dbtest.Copies{Session: session, File: m, Stored: dbtest.StoredCopies(t, session, m)}.AskAll(t, lines)
}

// assertWarns requires just these warnings, of the model and of its copy in each database.
func assertWarns(t *testing.T, session *qtrans.Session, m *qtrans.Model, want ...string) {
	for _, m := range append(slices.Collect(maps.Values(dbtest.StoredCopies(t, session, m))), m) {
		require.Len(t, m.Warnings(), len(want))
		for i, text := range want {
			assert.Contains(t, m.Warnings()[i].Message, text)
		}
	}
}

var (
	cart  = contexts + part(10, "cart") + part(20, "axle") + part(30, "bolt") + usage(40, 10, 20) + usage(41, 10, 20) + usage(42, 10, 30)
	axle  = contexts + part(10, "axle") + part(20, "bolt") + usage(40, 10, 20)
	bolt  = contexts + part(10, "bolt") + part(20, "washer") + usage(40, 10, 20)
	alone = contexts + part(10, "jack")
)

func TestAnAssemblyInSeveralFiles(t *testing.T) {
	t.Parallel()
	session, models := linked(t, map[string]string{
		"z/cart.stp": cart + elsewhere(20, `C:\\work\\AXLE.STP`) + elsewhere(30, "parts/bolt.stp"), "z/parts/bolt.stp": bolt,
		"z/axle.stp": axle + elsewhere(20, "parts/bolt.stp"), "zz/bolt.stp": alone,
	})
	require.Len(t, models, 2)
	assert.Equal(t, "z/cart.stp", models[0].Name())
	ask(t, session, models[0], `
		Part --show id,total_quantity => #10 cart 1; #110 axle 2; #210 bolt 3; #220 washer 3
		Top_part => #10`)
	assertWarns(t, session, models[0])
	instance, _ := models[0].Instance(220)
	assert.Equal(t, 4, qtest.Must(instance.Describe(t.Context())).Line)
}

func TestAFileThatIsNotGivenIsAWarning(t *testing.T) {
	t.Parallel()
	top := cart + elsewhere(20, "axle.stp") + elsewhere(30, "bolt.pdf")
	session, models := linked(t, map[string]string{"cart.stp": top})
	assertWarns(t, session, models[0], `"axle.stp"`)
	session, models = linked(t, map[string]string{"cart.stp": top, "axle.stp": axle + elsewhere(20, "bolt.stp")})
	assertWarns(t, session, models[0], `"bolt.stp"`)
	_, models = linked(t, map[string]string{"cart.stp": top, "axle.stp": contexts + part(10, "one") + part(20, "other")})
	assert.Contains(t, models[0].Warnings()[0].Message, `"axle" is left empty`)
}

func TestFilesThatStandForEachOther(t *testing.T) {
	t.Parallel()
	session, models := linked(t, map[string]string{
		"a.stp": alone + elsewhere(10, "b.stp"), "b.stp": alone + elsewhere(10, "a.stp"),
	})
	ask(t, session, models[0], "Part --show id => #110 jack")
}

func TestACycleIsReportedInTheFileThatHasIt(t *testing.T) {
	t.Parallel()
	ring := axle + part(30, "nut") + usage(41, 20, 30) + usage(42, 30, 20)
	session, models := linked(t, map[string]string{"cart.stp": cart + elsewhere(20, "axle.stp"), "axle.stp": ring})
	faults := qtest.OutcomeOf(session, qtrans.Text("query", "Part"), models[0], qtrans.Show("total_quantity")).Faults
	require.NotEmpty(t, faults)
	assert.Regexp(t, `^axle.stp:7:1: .*cycle`, faults[0].Error())
}

func TestReferenceSections(t *testing.T) {
	t.Parallel()
	session, models := linked(t, map[string]string{
		"a.stp": "REFERENCE;#22=<b%20c.stp#screw>;#32=<b%20c.stp#22>;#42=<b%20c.stp#nut>;#52=<d.stp#1>;ENDSEC;" +
			contexts + part(10, "cart") + usage(60, 10, 20) + usage(61, 10, 30) + usage(62, 10, 40) + usage(63, 10, 50) + usage(64, 10, 110),
		"b c.stp": "ANCHOR;<screw>=#12;ENDSEC;" + bolt,
	})
	got := qtest.OutcomeOf(session, qtrans.Text("query", "Usage"), models[0], qtrans.Show("child.id"))
	assert.Equal(t, "#60 bolt; #61 washer; #62 $; #63 $; #64 $; #140 washer", got.Rows)
	for _, want := range []string{`"nut" in b c.stp`, "<d.stp#1>", "#99 is not in the file"} {
		assert.Contains(t, fmt.Sprint(models[0].Warnings()), want)
	}
}

func TestAPartialModelReadsBackWhole(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	source := qtest.Open(t, session, qtrans.File(crane))
	var text strings.Builder
	results := qtest.Must(qtest.Must(session.Compile(qtrans.Text("query", `<sable_ql><query><select><entity name="Usage"/></select></query>
		<response><content><entity name="assembly_component_usage"/><path><attribute name="id"/><exclude/></path></content></response>
		</sable_ql>`))).Run(t.Context(), source, nil))
	require.NoError(t, results.WritePart21(&text))
	for written, want := range map[string]string{
		text.String(): "#100 left jib",
		strings.Replace(text.String(), "'right'", "'left'", 1): "#100 left jib; #110 left jib; #1100 left jib",
	} {
		models := qtest.Must(qtrans.Models{qtest.Open(t, session, qtrans.Text("part.stp", written)), source}.LinkPart21(t.Context()))
		require.Len(t, models, 1)
		query := qtrans.Text("query", "Usage {Usage.name = 'left'}")
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, query, models[0], qtrans.Show("name", "child.id")))
	}
}

func TestCorpusAnAssemblyInThirteenFiles(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("AP214"))
	var models qtrans.Models
	for _, path := range qtest.Must(filepath.Glob(corpus.Path(t, "models", "step", "s1-c5-214") + "/*.stp")) {
		models = append(models, qtest.Open(t, session, qtrans.File(path)))
	}
	require.Len(t, models, 13)
	models = qtest.Must(models.LinkPart21(t.Context()))
	require.Len(t, models, 1)
	ask(t, session, models[0], `
		Top_part --show id,SIZEOF(all_components) => #5 *MASTER 12
		Part {Part.colour} {Part.total_quantity = 2} Part.id => FOOT_BACK_000; FOOT_FRONT_000; TAIL_TURBINE`)
}

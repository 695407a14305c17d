package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestThousandsOfFilesRunWithinACap(t *testing.T) {
	t.Parallel()
	w := newWorkdir(t)
	bicycle := corpus.Read(t, filepath.Join(w.folder, "bicycle.stp"))
	require.NoError(t, os.Mkdir(filepath.Join(w.folder, "many"), 0o700))
	const files = 5000
	for i := range files {
		w.write(fmt.Sprintf("many/%04d.stp", i), bicycle)
	}
	w.write("many/4999.stp", strings.Replace(bicycle, "'rim'", "'last rim'", 1))
	w.write("many/4998.stp", strings.Replace(bicycle, "DATA;", "DATA;#900=BOUGHT_PART('odd');", 1))
	w.write("sorted.xml", inQuery(`<result><s:type ent="part"/><items><s:val attr="name" sort="asc"/></items></result>`))
	for line, want := range map[string]string{
		`run -e "QUERY(p <* part | p.name = 'last rim')" --format table`: "many/4999.stp  #13 bought_part 'last rim'",
		"run -e part --count":      fmt.Sprint(6*files + 1),
		"run -e part.name --count": "many/4998.stp:",
		"explain -e part":          "many/4999.stp",
		"run sorted.xml --count":   fmt.Sprint(6*files + 1),
		"check":                    "many/4998.stp: 2 violations",
	} {
		output, _ := w.shell("ulimit -d 256000; qtrans " + line + " many --schema workshop.exp")
		assert.True(t, strings.Contains(output, want), "%s gives %.500s", line, output)
	}
}

func TestThousandsOfDocumentsAreLinkedWithinACap(t *testing.T) {
	t.Parallel()
	w := newWorkdir(t)
	require.NoError(t, os.Mkdir(filepath.Join(w.folder, "many"), 0o700))
	for i := range 3000 {
		w.write(fmt.Sprintf("many/%04d.xml", i), fmt.Sprintf(`<Pipe ID="p%d"/>`, i))
	}
	w.write("many/last.xml", `<Pipe ID="last" To="p2000"/>`)
	output, _ := w.shell(`ulimit -d 256000; qtrans run -e "QUERY(p <* Pipe | p.ID = 'last')" many --schema plant.xsd --rules plant-rules.xml`)
	assert.Equal(t, "many/last.xml\t#2\n", output)
}

// Root, whom no mode stops, acts as two other users. Anyone else can only take away their own right to write.
func TestAStoreIsQueriedByThoseWhoCannotWriteIt(t *testing.T) {
	t.Parallel()
	w := workdir{t, qtest.Must(os.MkdirTemp("", "qtrans"))}
	t.Cleanup(func() {
		require.NoError(t, errors.Join(os.Chmod(filepath.Join(w.folder, "shared"), 0o700), os.RemoveAll(w.folder)))
	})
	w.write("house.ifc", corpus.Read(t, filepath.Join(projectRoot, "examples/house.ifc")))
	owner, other := "./qtrans", "./qtrans"
	if os.Geteuid() == 0 {
		owner, other = "setpriv --reuid 60001 ./qtrans", "setpriv --reuid 60002 ./qtrans"
	}
	const store, query = " db import house.ifc --db shared/a.db", " run -e IfcWall --count --db shared/a.db; ls shared"
	for _, step := range [][2]string{
		{`cp "$(command -v qtrans)" . && mkdir shared && chmod -R a+rwX . && ` + owner + store, "house.ifc: 49 instances\n"},
		{"chmod a-w shared; " + owner + query, "4\na.db\n"},
		{"chmod a+w shared; chmod a-w shared/a.db; " + other + query + "; chmod u+w shared/a.db", "4\na.db\n"},
		{other + query, "4\na.db\n"},
		{owner + store, "house.ifc: 49 instances\n"},
		{"trap '' XFSZ; ulimit -f 0; " + owner + strings.TrimSuffix(query, "; ls shared"), "4\n"},
		{owner + store + "; ls shared", "house.ifc: 49 instances\na.db\n"},
	} {
		output, _ := w.shell(step[0])
		assert.Equal(t, step[1], output, step[0])
	}
}

func TestAQueryThatMentionsAPasswordIsShownAsItIs(t *testing.T) {
	t.Parallel()
	output, _ := newWorkdir(t).shell(`qtrans run -e "QUERY(w <* IfcWall | w.Nam = 'password=abc')" house.ifc`)
	assert.Contains(t, output, "w.Nam = 'password=abc')")
}

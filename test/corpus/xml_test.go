package corpus_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const proteusSchema = "xml/ProteusPIDSchema_4.1.1.xsd"

var xmlCorpus = map[string]string{
	"dexpi-c01.xml": proteusSchema, "disc-example-05-10.xml": proteusSchema, "noaka-instrument.xml": proteusSchema,
	"kitchen-cabinets.ifcxml": "xml/IFC4_ADD2.xsd",
}

func TestCorpusXMLDocuments(t *testing.T) {
	for name, schema := range xmlCorpus {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := corpus.Path(t, "xml", name)
			session := qtest.Session(t, qtrans.File(corpus.Path(t, schema)))
			m, text := qtest.Open(t, session, qtrans.File(path)), corpus.Read(t, path)
			counts, stubs := map[string]int{}, 0
			for _, e := range qtest.Elements(t, text) {
				if e.SelectAttr("ref") != nil && strings.HasSuffix(name, ".ifcxml") {
					stubs++
				} else {
					counts[e.Tag]++
				}
			}
			sources := dbtest.StoredCopies(t, session, m)
			sources["file"] = m
			for kind, source := range sources {
				for tag, count := range counts {
					goal := fmt.Sprintf("instance_entity(X, '%s'), instance_attribute_value(X, xml_name, '%[1]s')", tag)
					assert.Len(t, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", goal), source)[0]), count, "%s in %s", tag, kind)
				}
				findings, err := source.Check(t.Context(), qtrans.CheckOptions{})
				require.NoError(t, err)
				assert.Empty(t, findings)
				assert.Equal(t, qtest.Outline(t, text), qtest.Outline(t, qtest.XMLOf(t, source)), kind)
			}
			info, err := session.Inspect(qtrans.File(path))
			require.NoError(t, err)
			if stubs > 0 {
				counts["xml_any"] = stubs
			}
			require.Len(t, info.Types, len(counts))
			for tag, count := range counts {
				assert.Contains(t, info.Types, qtrans.TypeCount{Type: strings.ToLower(tag), Count: count})
			}
			assert.Empty(t, m.Warnings())
			qtest.AssertWrittenBack(t, session, m)
		})
	}
}

func TestCorpusPipingConnections(t *testing.T) {
	const rules = `<IDReference><Element Name="Connection"/><IDSource Name="ToID"/><Reference Name="ToIDRef"/></IDReference>`
	session := qtest.SessionWithRules(t, qtrans.File(corpus.Path(t, proteusSchema)), rules)
	for _, name := range []string{"dexpi-c01.xml", "disc-example-05-10.xml"} {
		path := corpus.Path(t, "xml", name)
		elements := qtest.Elements(t, corpus.Read(t, path))
		nozzles := map[string]*etree.Element{}
		for _, e := range elements {
			if e.Tag == "Nozzle" && e.Parent().Tag == "Equipment" {
				nozzles[e.SelectAttrValue("ID", "")] = e
			}
		}
		var want []string
		for i, e := range elements {
			if nozzle := nozzles[e.SelectAttrValue("ToID", "")]; e.Tag == "Connection" && nozzle != nil {
				want = append(want, fmt.Sprintf("#%d %s", i+1, nozzle.Parent().SelectAttrValue("ID", "")))
			}
		}
		require.NotEmpty(t, want)
		m := qtest.Open(t, session, qtrans.File(path))
		sources := dbtest.StoredCopies(t, session, m)
		sources["file"] = m
		for kind, source := range sources {
			query := qtrans.Text("query", "Connection.ToIDRef -> Nozzle Nozzle.parent -> Equipment Equipment.ID")
			assert.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, query, source, qtrans.WithRows(qtrans.Pairs))[0]), kind)
			qtest.AssertOutcome(t, fmt.Sprint(len(want)), qtest.OutcomeOf(session, qtrans.Text("query",
				`SIZEOF(QUERY(c <* Connection | EXISTS(c.ToIDRef\Nozzle.parent\Equipment)))`), source))
		}
	}
}

func TestCorpusEveryXSDLoads(t *testing.T) {
	declared := regexp.MustCompile(`(?m)^PRO\S+`)
	for _, name := range []string{proteusSchema, "xml/ProteusPIDSchema_4.0.1.xsd", "xml/IFC4_ADD2.xsd"} {
		session := qtest.Session(t, qtrans.File(corpus.Path(t, name)))
		text, known := qtest.Ontology(t, session), map[string]bool{}
		for _, name := range declared.FindAllString(text, -1) {
			assert.False(t, known[name], "%s is declared twice", name)
			known[name] = true
		}
		for _, used := range regexp.MustCompile(`PRO\.[^\s:]+`).FindAllString(text, -1) {
			assert.True(t, known[used], "%s is not declared", used)
		}
		assert.Empty(t, session.Warnings())
	}
}

func TestCorpusAnIfcXMLRefIsTheInstanceItself(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "xml", "IFC4_ADD2.xsd")))
	c := dbtest.Copied(t, session, qtrans.File(corpus.Path(t, "xml", "kitchen-cabinets.ifcxml")))
	c.AskAll(t, `IfcSystemFurnitureElementType => #30; #271
		IfcRelDefinesByType.RelatingType -> RelatingType --show Name => #271 BaseCabinetFrame
		QUERY(r <* IfcRelDefinesByType | r.RelatingType.Name = 'BaseCabinetFrame') => #288`)
}

func TestCorpusAGlobalIdInIfcXMLIsChecked(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "xml", "IFC4_ADD2.xsd")))
	text := strings.Replace(corpus.Read(t, corpus.Path(t, "cases", "questions", "wall.ifcxml")),
		"0Repro0000000000000001", "0Repro000000000000000!", 1)
	findings, err := qtest.Open(t, session, qtrans.Text("wall.ifcxml", text)).Check(t.Context(), qtrans.CheckOptions{})
	require.NoError(t, err)
	require.Len(t, findings, 1)
	assert.Contains(t, findings[0].Error(), "3:29: error[global-id]")
}

package qtrans_test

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
)

const proteusSchema = "xml/ProteusPIDSchema_4.1.1.xsd"

var xmlCorpus = map[string]string{
	"dexpi-c01.xml": proteusSchema, "disc-example-05-10.xml": proteusSchema, "noaka-instrument.xml": proteusSchema, "kitchen-cabinets.ifcxml": "xml/IFC4_ADD2.xsd",
}

// elementsOf returns those of a document in order, as a parser of its own reads them.
func elementsOf(t *testing.T, text string) (elements []*etree.Element) {
	document := etree.NewDocument()
	require.NoError(t, document.ReadFromString(text))
	var visit func(e *etree.Element)
	visit = func(e *etree.Element) {
		elements = append(elements, e)
		for _, child := range e.ChildElements() {
			visit(child)
		}
	}
	visit(document.Root())
	return elements
}

// outlineOf has all that a document says, but for the order of attributes and the blanks between elements.
func outlineOf(t *testing.T, text string) (lines []string) {
	for _, e := range elementsOf(t, text) {
		attributes, content := map[string]string{}, e.Text()
		for _, a := range e.Attr {
			attributes[a.FullKey()] = regexp.MustCompile(`[\t\n]`).ReplaceAllString(a.Value, " ")
		}
		if len(e.ChildElements()) > 0 {
			content = strings.TrimSpace(content)
		}
		lines = append(lines, fmt.Sprintf("%s %q %q %d", e.FullTag(), attributes, content, len(e.ChildElements())))
	}
	return lines
}

func TestCorpusXMLDocuments(t *testing.T) {
	for name, schema := range xmlCorpus {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := corpus.Path(t, "xml", name)
			session := sessionWith(t, qtrans.File(corpus.Path(t, schema)))
			m, text := open(t, session, qtrans.File(path)), corpus.Read(t, path)
			counts := map[string]int{}
			for _, e := range elementsOf(t, text) {
				counts[e.Tag]++
			}
			sources := storedCopies(t, session, m)
			sources["file"] = m
			for kind, source := range sources {
				for tag, count := range counts {
					goal := fmt.Sprintf("instance_entity(X, '%s'), instance_attribute_value(X, xml_name, '%[1]s')", tag)
					assert.Len(t, rowsOf(t, run(t, session, qtrans.Text("query", goal), source)[0]), count, "%s in %s", tag, kind)
				}
				findings, err := source.Check(background, qtrans.CheckOptions{})
				require.NoError(t, err)
				assert.Empty(t, findings)
				assert.Equal(t, outlineOf(t, text), outlineOf(t, xmlOf(t, source)), kind)
			}
			info, err := session.Inspect(qtrans.File(path))
			require.NoError(t, err)
			require.Len(t, info.Types, len(counts))
			for tag, count := range counts {
				assert.Contains(t, info.Types, qtrans.TypeCount{Type: strings.ToLower(tag), Count: count})
			}
			assert.Empty(t, m.Warnings())
			assertWrittenBack(t, session, m)
		})
	}
}

func TestCorpusPipingConnections(t *testing.T) {
	const rules = `<IDReference><Element Name="Connection"/><IDSource Name="ToID"/><Reference Name="ToIDRef"/></IDReference>`
	session := sessionWithRules(t, qtrans.File(corpus.Path(t, proteusSchema)), rules)
	for _, name := range []string{"dexpi-c01.xml", "disc-example-05-10.xml"} {
		path := corpus.Path(t, "xml", name)
		elements := elementsOf(t, corpus.Read(t, path))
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
		m := open(t, session, qtrans.File(path))
		sources := storedCopies(t, session, m)
		sources["file"] = m
		for kind, source := range sources {
			query := qtrans.Text("query", "Connection.ToIDRef -> Nozzle Nozzle.parent -> Equipment Equipment.ID")
			assert.Equal(t, want, rowsOf(t, run(t, session, query, source, qtrans.WithRows(qtrans.Pairs))[0]), kind)
			assertOutcome(t, fmt.Sprint(len(want)), outcomeOf(session, qtrans.Text("query",
				`SIZEOF(QUERY(c <* Connection | EXISTS(c.ToIDRef\Nozzle.parent\Equipment)))`), source))
		}
	}
}

func TestCorpusEveryXSDLoads(t *testing.T) {
	declared := regexp.MustCompile(`(?m)^PRO\S+`)
	for _, name := range []string{proteusSchema, "xml/ProteusPIDSchema_4.0.1.xsd", "xml/IFC4_ADD2.xsd"} {
		session := sessionWith(t, qtrans.File(corpus.Path(t, name)))
		text, known := ontology(t, session), map[string]bool{}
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

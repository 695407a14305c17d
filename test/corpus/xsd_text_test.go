package corpus_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// conversionText is the lines of the text on XSD conversion, without their numbers.
type conversionText []string

func readConversionText(t *testing.T) conversionText {
	text := corpus.Read(t, corpus.Path(t, "reference/xsd-conversion.txt"))
	lines := conversionText{""}
	for _, match := range regexp.MustCompile(`(?m)^\d+(?: (.*))?$`).FindAllStringSubmatch(text, -1) {
		lines = append(lines, strings.TrimRight(match[1], " \r"))
	}
	return lines
}

const omission = `\85`

func plainBlanks(text string) string { return strings.ReplaceAll(text, "\u00a0", " ") }

func (text conversionText) lines(first, last int) string {
	return regexp.MustCompile(`(?m) +$`).ReplaceAllString(plainBlanks(strings.Join(text[first:last+1], "\n")), "")
}

// markup is as someone would paste it, with its no-break spaces, but without the marks of omission.
func (text conversionText) markup(first, last int) string {
	return strings.ReplaceAll(strings.Join(text[first:last+1], "\n"), omission, "")
}

// completed declares what a fragment only refers to.
func completed(fragment string) qtrans.Input {
	reference := regexp.MustCompile(`(ref|substitutionGroup|extension base)="(\w+)"`)
	for _, match := range reference.FindAllStringSubmatch(plainBlanks(fragment), -1) {
		declaration := fmt.Sprintf(`<xsd:element name=%q`, match[2])
		if match[1] == "extension base" {
			declaration = fmt.Sprintf(`<xsd:complexType name=%q`, match[2])
		}
		if strings.Contains(plainBlanks(fragment), declaration) {
			continue
		} else if match[1] == "substitutionGroup" {
			declaration += fmt.Sprintf(" type=%q", match[2])
		}
		fragment += declaration + "/>"
	}
	return qtest.XSD(fragment)
}

func TestCorpusFragmentsGiveTheirPgraph(t *testing.T) {
	text := readConversionText(t)
	for name, c := range map[string]struct{ fragment, rules, want string }{
		"simple type": {text.markup(149, 162) + "</xsd:complexType></xsd:element>", "", text.lines(166, 173)},
		"simple element": {`<xsd:complexType name="Knots"><xsd:sequence>` + text.markup(179, 185) + "</xsd:sequence></xsd:complexType>",
			"", text.lines(189, 191)},
		"base of types": {"", "", text.lines(199, 199)},
		// The table of datatypes has an ID use hasID, and this example has not.
		"complex type": {text.markup(209, 230), "",
			strings.Replace(text.lines(234, 247), "hasID <R PRO.XML.hasAttribute", "hasID <R PRO.XML.hasID", 1)},
		"element":     {text.markup(255, 263), "", text.lines(267, 273)},
		"extension":   {text.markup(279, 295), "", text.lines(299, 313)},
		"choice":      {text.markup(323, 341), "", text.lines(345, 358)},
		"composition": {text.markup(378, 384), text.markup(370, 374), text.lines(390, 392)},
		"reference":   {text.markup(420, 425), text.markup(410, 414), text.lines(431, 434)},
	} {
		t.Run(name, func(t *testing.T) {
			rest := qtest.Ontology(t, qtest.SessionWithRules(t, completed(c.fragment), c.rules))
			require.NotEmpty(t, c.want)
			for stretch := range strings.SplitSeq(c.want, "\n"+omission) {
				stretch = strings.TrimPrefix(stretch, "\n")
				require.Contains(t, rest, "\n"+stretch)
				rest = rest[strings.Index(rest, "\n"+stretch)+len(stretch):]
			}
		})
	}
}

func TestCorpusTablesOfTheConversion(t *testing.T) {
	text := readConversionText(t)
	cells := func(line string) (cells []string) {
		for cell := range strings.SplitSeq(plainBlanks(line), "|") {
			cells = append(cells, strings.TrimSpace(cell))
		}
		return cells
	}
	for _, line := range text[34:46] {
		// The first row has a word of its notes in the wrong cell.
		words := strings.Fields(strings.TrimSuffix(cells(line)[1], "Base"))
		if !strings.HasPrefix(words[2], "L0.") {
			words[2] = "PRO.XML." + words[2]
		}
		assert.Contains(t, qtest.Ontology(t, qtest.Session(t, qtest.XSD(""))), "\nPRO.XML."+strings.Join(words, " ")+"\n")
	}
	for _, line := range slices.Concat(text[61:80], text[85:111]) {
		name, want := strings.Replace(cells(line)[1], "anyUri", "anyURI", 1), cells(line)[2]
		if want == "" && strings.HasSuffix(name, "S") {
			want = "L0.StringArray"
		} else if want == "" {
			want = "L0.String"
		}
		session := qtest.Session(t, qtest.XSD(`<xsd:complexType name="T"><xsd:attribute name="a" type="xsd:`+name+`"/></xsd:complexType>`))
		assert.Contains(t, qtest.Ontology(t, session), "L0.FunctionalRelation\n   --> "+want+"\n", name)
	}
}

func TestCorpusExamplesOfTheRules(t *testing.T) {
	text := readConversionText(t)
	proteus := qtrans.File(corpus.Path(t, "xml/ProteusPIDSchema_4.1.1.xsd"))
	answers := func(rules, document string, queries ...string) (rows []string, warnings diag.List) {
		session := qtest.SessionWithRules(t, proteus, rules)
		m := qtest.Open(t, session, qtrans.Text("plant.xml", document))
		for _, query := range queries {
			got := qtest.OutcomeOf(session, qtrans.Text("query", query), m)
			rows = append(rows, got.Rows)
			warnings.Add(got.Faults...)
		}
		return rows, slices.Concat(warnings, session.Warnings(), m.Warnings())
	}
	codes := func(warnings diag.List) (codes []diag.Code) {
		for _, warning := range warnings {
			codes = append(codes, warning.Code)
		}
		return codes
	}

	rows, warnings := answers(text.markup(370, 374), `<PolyLine><Coordinate X="1" Y="2.5" Z="3"/><Coordinate X="4" Y="5"/></PolyLine>`,
		"QUERY(c <* Coordinate | c.XYZ[2] = 2.5)", "QUERY(c <* Coordinate | NOT EXISTS(c.XYZ[3]))", "Coordinate.X")
	assert.Equal(t, []string{"#2", "#3", ""}, rows)
	assert.Equal(t, []diag.Code{diag.UnknownAttribute}, codes(warnings))

	rows, warnings = answers(text.markup(401, 404)+text.markup(410, 414),
		`<PlantModel><Equipment ID="E"><Nozzle ID="N"/></Equipment><Connection ToID="N"/><Connection ToID="gone"/></PlantModel>`,
		"Connection.ToIDRef -> Nozzle", "Connection.ToID")
	assert.Equal(t, []string{"#3", "N; gone"}, rows)
	assert.Equal(t, []diag.Code{diag.DanglingReference}, codes(warnings))

	const nozzles = `<Equipment ID="E"><Presentation/><Presentation/><Nozzle ID="N"/></Equipment>`
	ordered := []string{
		"SIZEOF(QUERY(e <* Equipment | EXISTS(e.OriginalElementList)))",
		"SIZEOF(QUERY(e <* Equipment | 'LIST' IN TYPEOF(e.Presentation)))",
	}
	rows, _ = answers("", nozzles, ordered...)
	assert.Equal(t, []string{"1", "1"}, rows)
	rows, warnings = answers(text.markup(456, 462), nozzles, ordered...)
	assert.Equal(t, []string{"0", "0"}, rows)
	assert.Empty(t, warnings)

	incorrect, named := text.lines(502, 505)+"</GenericAttributes>",
		"GenericAttributes.GenericAttribute[i] -> GenericAttribute GenericAttribute.Name"
	rows, warnings = answers("", incorrect, named)
	assert.Equal(t, []string{""}, rows)
	assert.Contains(t, codes(warnings), diag.ForeignInstance)
	rows, warnings = answers(text.markup(476, 496), incorrect, named, "QUERY(a <* GenericAttribute | a.Value = '607')")
	assert.Equal(t, []string{"Assembly; Bendingradiusrtube; CostCode", "#4"}, rows)
	assert.Equal(t, []diag.Code{diag.Ignored}, codes(warnings))
}

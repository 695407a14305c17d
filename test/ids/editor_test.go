package ids_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestCompletionKnowsThePlace(t *testing.T) {
	const (
		wall       = `<entity><name><simpleValue>IFCWALL</simpleValue></name></entity>`
		applicable = `<specification ifcVersion="IFC4"><applicability>`
		required   = applicable + wall + "</applicability><requirements>"
	)
	// A word after - must not be offered.
	for text, want := range map[string]string{
		"<":                                  "specification -entity",
		`<specification `:                    "name ifcVersion",
		`<specification ifcVersion="IFC4 `:   "IFC2X3 IFC4X3_ADD2",
		applicable + "<":                     "entity partOf material",
		applicable + "<material ":            "-cardinality",
		required + "<material ":              "cardinality uri",
		required + `<material cardinality="`: "optional prohibited",
		required + `<partOf relation="`:      "IFCRELNESTS",
		required + `<property dataType="IFC`: "IFCLABEL -IFCWALL",
		required + "<material><value><":      "simpleValue xs:restriction",

		applicable + "<entity><name><simpleValue>IFCW":                                       "IFCWALL IFCCHIMNEY -IFCSIGNAL -IfcWall",
		applicable + `<entity><name><xs:restriction><xs:enumeration value="`:                 "IFCWALL",
		`<specification ifcVersion="IFC2X3"><applicability><entity><name><simpleValue>`:      "IFCAIRTERMINAL -IFCCHIMNEY",
		applicable + strings.TrimSuffix(wall, "</entity>") + "<predefinedType><simpleValue>": "SHEAR -FLOOR",

		required + "<attribute><name><simpleValue>":                                                        "Name Tag -IsTypedBy -OverallWidth",
		required + "<attribute><name><simpleValue>PredefinedType</simpleValue></name><value><simpleValue>": "SHEAR",
		required + `<property dataType="IFCBOOLEAN"><value><simpleValue>`:                                  "true false",
	} {
		var offered []string
		d := qtrans.NewSession().Assist(t.Context(), qtrans.Text("draft.ids", opening+text))
		for _, candidate := range d.Complete(len(opening + text)).Candidates {
			offered = append(offered, candidate.Label)
		}
		for word := range strings.FieldsSeq(want) {
			if absent, ok := strings.CutPrefix(word, "-"); ok {
				assert.NotContains(t, offered, absent, text)
			} else {
				assert.Contains(t, offered, word, text)
			}
		}
	}
}

func TestNamesAreColouredAndDescribed(t *testing.T) {
	text := corpus.Read(t, "examples/cabin.ids")
	// The root tells the syntax, whatever the file is called.
	d := qtrans.NewSession().Assist(t.Context(), qtrans.Text("cabin.xml", text))
	kinds := map[string]assist.Kind{}
	for _, token := range d.Tokens() {
		kinds[text[token.Start:token.End]] = token.Kind
	}
	for word, kind := range map[string]assist.Kind{
		"IFCDOOR": assist.Entity, "OverallWidth": assist.Attribute, "IFCAREAMEASURE": assist.Type,
		"NetSideArea": assist.String, "partOf": assist.Tag,
	} {
		assert.Equal(t, kind, kinds[word], word)
	}
	hover, _ := d.Hover(strings.Index(text, "IFCDOOR"))
	assert.Contains(t, hover.Code, "ENTITY IfcDoor")
	require.Len(t, d.Symbols(), 3)
	assert.Equal(t, "Wide doors", d.Symbols()[1].Name)
}

func TestFormattingKeepsTheMeaning(t *testing.T) {
	example := corpus.Read(t, "examples/cabin.ids")
	assert.Equal(t, example, string(qtest.Must(qtrans.Format(qtrans.File("examples/cabin.ids")))))

	session := sessionFor(t, "IFC4")
	written := document(specification("IFC4", "IFCWALL | <attribute name=Name value=' '> <material value=' a  b '>"))
	formatted := qtrans.Text("test.ids", string(qtest.Must(qtrans.Format(written))))
	translation := qtest.Translate(t, session, written, qtrans.TranslateOptions{})
	assert.Contains(t, translation, "<eq> </eq>")
	assert.Equal(t, translation, qtest.Translate(t, session, formatted, qtrans.TranslateOptions{}))
}

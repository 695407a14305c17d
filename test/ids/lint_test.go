package ids_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// TestLint reads lines of "versions specification => severity[code] the text at fault: the start of the message".
func TestLint(t *testing.T) {
	for line := range strings.Lines(corpus.Read(t, testdata+"lint.txt")) {
		short, want, isCase := strings.Cut(strings.TrimSpace(line), " =>")
		if !isCase {
			continue
		}
		versions, short, _ := strings.Cut(short, " ")
		written := specification(strings.ReplaceAll(versions, ",", " "), short)
		found := lint(t, document(written))
		if want = strings.TrimSpace(want); want == "" {
			assert.Empty(t, found, line)
		} else if assert.Len(t, found, 1, line) {
			d := found[0]
			got := fmt.Sprintf("%s[%s] %s: %s (%s)", d.Severity, d.Code, written[d.Column-1:d.EndColumn-1], d.Message, d.Hint)
			assert.Equal(t, want, got[:min(len(got), len(want))], got)
		}
	}
}

func TestEachFaultOfStructureIsReported(t *testing.T) {
	chunktest.Run(t, testdata+"structure.txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		return lint(t, qtrans.Text(chunk.Name, opening+chunk.Text+closing))
	})
}

func TestWhatIsNoIDSIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "bad.ids:1:1: error[wrong-kind]: there is no XML element",
		"ISO-10303-21;":                    "bad.ids:1:1: error[",
		"<query/>":                         "bad.ids:1:2: error[wrong-kind]: the root of an IDS is <ids>, not <query>",
		"<ids/>":                           "bad.ids:1:2: error[namespace]",
		opening + closing:                  "<specifications> needs a <specification>",
		opening + "<specification name=\"": "error[",
	} {
		_, err := qtrans.NewSession().Compile(qtrans.Text("bad.ids", text))
		assert.ErrorContains(t, err, want)
	}
}

func TestOnlyIFCCanBeAuditedAndOnlyByAnIDS(t *testing.T) {
	session, m := qtest.Workshop(t)
	_, err := compiled(t, session, qtrans.File("examples/cabin.ids")).Audit(t.Context(), m)
	require.ErrorContains(t, err, "examples/cabin.ids:2:2: error[schema-mismatch]: IDS is for IFC")
	_, err = compiled(t, session, qtrans.Text("q", "part")).Audit(t.Context(), m)
	require.ErrorContains(t, err, "this is a query, not an IDS")
}

func TestAnAuditWarnsOfWhatMayMislead(t *testing.T) {
	session := qtrans.NewSession()
	m := qtest.Open(t, session, qtrans.File(testdata+"ifc4.ifc"))
	for short, want := range map[string]diag.Code{
		"IFC2X3 IFCWALL |":                    diag.SchemaMismatch,
		"IFC4 IFCWALL | <attribute name=Nam>": diag.UnknownAttribute,
		"IFC4 W-01 | <property propertySet=Data baseName=U dataType=IFCTHERMALTRANSMITTANCEMEASURE value=1>":   diag.NoUnit,
		"IFC4 [enumeration IFCWALL, enumeration IFCNONE] | <property propertySet=Data baseName=Price value=1>": "",
	} {
		version, short, _ := strings.Cut(short, " ")
		warnings := audited(t, compiled(t, session, document(specification(version, short))), m).Warnings
		if want == "" {
			assert.Empty(t, warnings, short)
		} else if assert.NotEmpty(t, warnings, short) {
			assert.Equal(t, []diag.Code{want}, qtest.Codes(warnings), short)
			assert.Equal(t, diag.Warning, warnings[0].Severity, short)
		}
	}
}

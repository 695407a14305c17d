package p21

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

const (
	header  = "ISO-10303-21;HEADER;FILE_SCHEMA(('VALUES'));ENDSEC;"
	closing = "ENDSEC;END-ISO-10303-21;"
)

func testSchema(t testing.TB) *schema.Schema {
	source, err := textfile.Read("testdata/values.exp")
	require.NoError(t, err)
	modules, err := expressq.ParseSchemas(source, func(warning diag.Diagnostic) { t.Error(warning) })
	require.NoError(t, err)
	s, err := schema.Link(modules[0], nil)
	require.NoError(t, err)
	return s
}

func mustRead(t *testing.T, text string) *model.Model {
	m, err := Read(diag.NewSource("m.stp", text), testSchema(t))
	require.NoError(t, err, text)
	return m
}

func describe(m *model.Model, v model.Value) string {
	text := fmt.Sprint([]string{"$", "int ", "real ", "", "bits ", "bool ", "logical ", "item "}[min(v.Kind(), model.Enum)], v.ScalarText())
	switch v.Kind() {
	case model.Aggregate:
		var members []string
		for _, member := range v.Members() {
			members = append(members, describe(m, member))
		}
		text = "(" + strings.Join(members, ", ") + ")"
	case model.Instance:
		text = fmt.Sprint("#", m.Number(v.Index()))
	case model.Missing:
		text = fmt.Sprint("missing #", v.MissingNumber())
	case model.Constant:
		text = "constant " + v.Text()
	}
	if v.Tag() != nil {
		return v.Tag().Key + ":" + text
	}
	return text
}

// dump gives each instance's number, type and attribute v.
func dump(m *model.Model) (lines []string, err error) {
	for i := range model.Index(m.Len()) {
		line := fmt.Sprintf("#%d %s", m.Number(i), m.TypeOf(i).Name)
		if c := m.TypeOf(i).Combination; c != nil {
			if a, err := c.Attribute(ir.Name{Text: "v"}); err == nil {
				v, err := m.Stored(i, a)
				if err != nil {
					return nil, err
				}
				line += " " + describe(m, v)
			}
		}
		lines = append(lines, line)
	}
	return lines, nil
}

func assertDump(t *testing.T, text string, want ...string) *model.Model {
	t.Helper()
	m := mustRead(t, text)
	got, err := dump(m)
	require.NoError(t, err, text)
	assert.Equal(t, want, got, text)
	return m
}

func TestStrings(t *testing.T) {
	for written, want := range map[string]string{
		``: "", `it''s`: "it's", `''''`: "''", `a\\b`: `a\b`, `;/*#1=()`: ";/*#1=()",
		`\X\E7\X\0A`: "ç\n", `\X2\5916589e\X0\ A`: "外增 A", `a\X2\\X0\b`: "ab",
		`\X4\0001F600\X0\`: "😀", `\X2\D83DDE00\X0\`: "😀",
		`\S\d`: "ä", `\PB\\S\&\PA\\S\&`: "Ś¦", `\PE\\S\0`: "А", `\S\\\S\\`: "ÜÜ",
		`\S\' 12`: "§ 12", `\S\'' 12`: "§ 12", `\S\'`: "§", `\S\''`: "§", `\S\', b`: "§, b", `\S\'''s`: "§'s",
		`a\\S\\`: `a\S\`, `a\N\b\F\c`: "abc", `C:\new\models\`: `C:\new\models\`,
		"Entrée": "Entrée", "Entr\xe9e \x80": "Entrée €",
		"bra\r\ncket": "bracket", "it'\n's": "it's", "\\X2\\00\nE9\\X\n0\\": "é", "\\S\\\n' 1": "§ 1",
	} {
		m := assertDump(t, header+"DATA;#1=TEXT('"+written+"');#2=TEXT('next');"+closing, "#1 text "+want, "#2 text next")
		assert.Empty(t, m.Warnings(), written)
	}
}

func TestValues(t *testing.T) {
	for record, want := range map[string]string{
		`WHOLE(-5000000000)`: "whole int -5000000000", `WHOLE(+7)`: "whole int 7", `WHOLE($)`: "whole $",
		`WHOLE(@ANSWER)`: "whole constant answer",
		`FRACTION(1.)`:   "fraction real 1.0", `FRACTION(3)`: "fraction real 3.0", `FRACTION(-1.5e-07)`: "fraction real -1.5E-7",
		`FRACTION(.5)`: "fraction real 0.5",
		`BITS("0")`:    "bits bits ", `BITS("23B")`: "bits bits 111011",
		`FLAG(.T.)`: "flag logical true", `FLAG(.u.)`: "flag logical unknown",
		`SIDED(.T.)`: "sided side:item t", `SIDED(.LEFT.)`: "sided side:item left", `SIDED(.UP.)`: "sided side:item up",
		`CHOSEN(LENGTH(2))`: "chosen length:real 2.0", `CHOSEN(SIDE(.F.))`: "chosen side:item f", `CHOSEN(#1)`: "chosen #1",
		`CHOSEN(PAIR((1,2)))`:                       "chosen pair:(int 1, int 2)",
		`NESTED(((#1,LENGTH(1.)),(),(#7)))`:         "nested ((#1, length:real 1.0), (), (missing #7))",
		`BOTH(1,2,3,4)`:                             "both int 2",
		`DERIVING(*,2)`:                             "deriving int 2",
		`(BASE(1)LEFT(2)RIGHT(3))`:                  "left+right int 3",
		`( right(3) /*)*/ base(1) LEFT(')'))`:       "left+right int 3",
		`(BASE(1)RIGHT(3)!MINE(1))`:                 "!mine+right int 3",
		` /*a*/ Whole /*;*/ ( /*'*/ 1 /**/ ) /**/ `: "whole int 1",
		"WHO\nLE(1\r\n2)":                           "whole int 12",
	} {
		assertDump(t, header+"DATA;#1="+record+";"+closing, "#1 "+want)
	}
}

func TestInstancesAreOrderedBySixtyFourBitNumbers(t *testing.T) {
	assertDump(t, header+"DATA;#18446744073709551615=CHOSEN(#0);#4294967297=CHOSEN(#18446744073709551615);"+
		"#0=CHOSEN(#4294967297);#01=CHOSEN(#2);"+closing,
		"#0 chosen #4294967297", "#1 chosen missing #2", "#4294967297 chosen #18446744073709551615", "#18446744073709551615 chosen #0")
}

func TestEditionOneScopes(t *testing.T) {
	assertDump(t, header+`DATA;\N\#1=&SCOPE #2=&SCOPE #3=WHOLE(3); ENDSCOPE /#3/ CHOSEN(#3); ENDSCOPE (BASE(1)RIGHT(1)); #4=WHOLE(4);`+
		closing,
		"#1 right int 1", "#2 chosen #3", "#3 whole int 3", "#4 whole int 4")
}

func TestEditionThreeSections(t *testing.T) {
	m := assertDump(t, header+`
		ANCHOR; <here>=#1{tag:'a;b'}; <list>=(1,<x;y>); ENDSEC;
		REFERENCE; #8=<#here>; #9=<http://example.com/b.stp#x;1>; @7=<b.stp#v>; ENDSEC;
		DATA('one',('VALUES')); #3=CHOSEN(#8); #1=CHOSEN(#2); ENDSEC;
		DATA('empty',('VALUES')); ENDSEC;
		DATA('two',('OTHER')); #2=CHOSEN(#9); #4=WHOLE(@7);`+closing+" SIGNATURE AbC+/== ENDSEC;",
		"#1 chosen #2", "#2 chosen missing #9", "#3 chosen #1", "#4 whole $")
	var codes []diag.Code
	for _, warning := range m.Warnings() {
		codes = append(codes, warning.Code)
	}
	assert.Equal(t, []diag.Code{diag.SchemaMismatch, diag.ExternalReference, diag.ExternalReference}, codes)
}

func TestHeader(t *testing.T) {
	h, err := ReadHeader(diag.NewSource("m.stp", `/* first */ iso-10303-21; header; FILE_DESCRIPTION(('a','b'),'2;1');
		FILE_NAME('C:\dir\m.stp','2026-01-01',('\X\C5sa'),$,'pre','system','ok'); FILE_POPULATION('S','M',$); !OWN(1);
		FILE_SCHEMA(('ONE { 1 0 }','TWO')); SECTION_LANGUAGE($,'eng'); SECTION_CONTEXT('one',('c')); ENDSEC;`))
	require.NoError(t, err)
	h.SchemasAt = diag.Span{}
	assert.Equal(t, model.Header{
		Description: []string{"a", "b"}, ImplementationLevel: "2;1", Name: `C:\dir\m.stp`, TimeStamp: "2026-01-01", Author: []string{"Åsa"},
		PreprocessorVersion: "pre", OriginatingSystem: "system", Authorization: "ok", Schemas: []string{"ONE { 1 0 }", "TWO"},
		Languages: map[string][]string{"": {"eng"}}, Contexts: map[string][]string{"one": {"c"}},
	}, h)
	assert.Equal(t, "ONE", SchemaName(h.Schemas[0]))
}

func TestFaults(t *testing.T) {
	chunktest.Run(t, "testdata/faults.stp", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		text := header + "DATA;" + chunk.Text + "\n" + closing
		m, err := Read(diag.NewSource(chunk.Name, text), testSchema(t))
		if err == nil {
			_, err = dump(m)
			return append(m.Warnings(), diag.From(err)...)
		}
		return diag.From(err)
	})
}

func TestEveryTruncationIsALocatedError(t *testing.T) {
	text := header + "ANCHOR;<a>=#1;ENDSEC;REFERENCE;#9=<b>;ENDSEC;DATA('d',('VALUES'));#1=TEXT('it''s');/* c */#2=(BASE(1)RIGHT(2));" +
		closing
	for length := 1; length < len(text)-1; length++ {
		_, err := Read(diag.NewSource("m.stp", text[:length]), nil)
		require.Error(t, err, text[:length])
		assert.Positive(t, diag.From(err)[0].Line, text[:length])
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	_, err := dump(mustRead(t, header+"DATA;#1=NESTED("+strings.Repeat("(", 1e5)+strings.Repeat(")", 1e5)+");"+closing))
	assert.ErrorContains(t, err, "nested more than 200 deep")
}

func TestChunkEdgesInStringsAndCommentsChangeNothing(t *testing.T) {
	s, random := testSchema(t), rand.New(rand.NewPCG(1, 2))
	pieces := []string{
		"#%d=TEXT('a');", "#%d=TEXT(';#90=TEXT(''x'');#91=WHOLE(1);');\n", "#%d=WHOLE(1);/*;#92=WHOLE(2);ENDSEC;*/",
		"#%d=TEXT(';#93=TEXT(/*');", "#%d=(BASE(1)RIGHT(/*;#94=TEXT('*/2));", "#%d=WHOLE(2);ENDSEC;DATA;", "#%d=TEXT(';ENDSEC;*/\\S\\';#9');",
	}
	for round := range corpus.Rounds(150, 30) {
		text, count := header+"DATA;", random.IntN(30)
		for n := range count {
			text += fmt.Sprintf(pieces[random.IntN(len(pieces))], n+1)
		}
		if text += closing; round%5 == 0 {
			text = text[:len(text)-2-random.IntN(len(closing)+4)]
		}
		outcome := func(chunkSize int) ([]string, string) {
			m, err := read(newTable(diag.NewSource("m.stp", text), strings.NewReader(text), tuning{chunkSize, 5, 6, chunkSize == len(text)}), s)
			if err != nil {
				return nil, err.Error()
			}
			assert.Equal(t, count, m.Len(), text)
			lines, err := dump(m)
			require.NoError(t, err)
			return lines, ""
		}
		wantLines, wantErr := outcome(len(text))
		assert.Equal(t, round%5 == 0, wantErr != "", text)
		for _, chunkSize := range []int{1, 7, 16, 61} {
			lines, err := outcome(chunkSize)
			require.Equal(t, wantErr, err, text)
			require.Equal(t, wantLines, lines, text)
		}
	}
}

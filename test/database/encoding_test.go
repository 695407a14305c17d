package database_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func encoded(t *testing.T, name, text string) string {
	raw, err := qtest.Must(textfile.Encoding(name)).NewEncoder().String(text)
	require.NoError(t, err)
	return raw
}

func named(name string) string {
	return qtest.Part21("RANDOM", "#1=NODE('"+name+"',$);#2=NODE('x',#1);")
}

func TestAModelIsReadAndStoredInItsEncoding(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	// The second bytes of 表, ソ and 能 are backslashes, which with what follows would be directives.
	for encoding, name := range map[string]string{
		"GBK": "垫圈", "Shift-JIS": "表X2ソ能", "cp932": "表", "windows-1251": "Шайба", "big5": "許功蓋", "euc-kr": "와셔", "IBM437": "é╬", "koi8-r": "болт",
	} {
		c := dbtest.Copied(t, session, qtrans.Text("m.stp", encoded(t, encoding, named(name))).WithEncoding(encoding))
		c.AskLine(t, "node {node.next -> node.name = '"+name+"'} --show next.name => #2 "+name)
		assert.Empty(t, c.File.Warnings(), encoding)
		var written strings.Builder
		require.NoError(t, c.Stored["sqlite"].WritePart21(&written))
		assert.Equal(t, named(name), written.String())
	}
}

func TestTextInAnotherEncodingIsWarnedOf(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	warnings := func(in qtrans.Input) (all []diag.List) {
		c := dbtest.Copied(t, session, in)
		for _, m := range append([]*qtrans.Model{c.File}, c.Stored["sqlite"]) {
			qtest.OutcomeOf(session, qtrans.Text("query", "node.name"), m)
			all = append(all, m.Warnings())
		}
		return all
	}
	for name, encoding := range map[string]string{
		"垫": "gbk", "零件1": "gbk", "ボルト": "shift_jis", "ねじ": "shift_jis", "Стена 1": "windows-1251",
	} {
		found := warnings(qtrans.Text("m.stp", encoded(t, encoding, named(name))))
		assert.Contains(t, found[0].Error(), encoding+` gives "`+name)
		assert.Contains(t, found[1].Error(), "with --encoding", name)
	}
	for _, name := range []string{"Größe", "äöüß", "«Été» – 20 m²", "Ø±0,5°", "ação", "„Tür“", "Blåbærsyltetøy"} {
		assert.Equal(t, []diag.List{nil, nil}, warnings(qtrans.Text("m.stp", encoded(t, "windows-1252", named(name)))), name)
	}
	for want, text := range map[string]string{"looks like UTF-8": named("垫圈"), "no character in gbk": named("\x81 ")} {
		for _, found := range warnings(qtrans.Text("m.stp", text).WithEncoding("gbk")) {
			assert.Contains(t, found.Error(), want)
		}
	}
	assert.Equal(t, []diag.List{nil, nil}, warnings(qtrans.Text("m.stp", "\uFEFF"+named("垫圈")).WithEncoding("gbk")))
	_, err := session.Open(qtrans.Text("m.stp", named("a")).WithEncoding("klingon"))
	assert.ErrorContains(t, err, `unknown encoding "klingon"`)
}

func TestXMLIsReadInANamedEncoding(t *testing.T) {
	session := qtest.Session(t, qtest.XSD(`<xsd:element name="a"><xsd:complexType><xsd:attribute name="n"/></xsd:complexType></xsd:element>`))
	in := qtrans.Text("a.xml", encoded(t, "gbk", `<?xml version="1.0" encoding="UTF-8"?><a n="垫圈"/>`))
	assert.Contains(t, qtest.Open(t, session, in).Warnings().Error(), `gbk gives "垫圈"`)
	dbtest.Copied(t, session, in.WithEncoding("gbk")).AskLine(t, "a.n => 垫圈")
}

func TestAStrayTokenInTheHeaderIsAWarning(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	const description, name = "FILE_DESCRIPTION(('d'),'2;1')", "FILE_NAME('n','',(''),(''),'','','')"
	const rest = "FILE_SCHEMA(('RANDOM'));ENDSEC;DATA;"
	for _, header := range []string{
		description + ",\n'2;1');\n" + name + ";", description + ";;" + name + ";",
		description + ";)" + name + ";", description + name + ";",
		description + ";" + name + ";FILE_POPULATION('O'Brien');", description + ";42;" + name + ";",
	} {
		c := dbtest.Copied(t, session, qtrans.Text("m.stp", "ISO-10303-21;HEADER;"+header+rest+"#1=NODE('a',$);ENDSEC;END-ISO-10303-21;"))
		c.AskLine(t, "node.name => a")
		for _, m := range []*qtrans.Model{c.File, c.Stored["sqlite"]} {
			assert.Equal(t, []diag.Code{diag.Header}, qtest.Codes(m.Warnings()), header)
			findings := qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{}))
			require.Len(t, findings, 1, header)
			assert.Equal(t, diag.Header, findings[0].Code)
			var part strings.Builder
			require.NoError(t, qtest.Run(t, session, qtrans.Text("query", "node"), m).WritePart21(&part))
			assert.Contains(t, part.String(), description+";\n"+name+";\n")
		}
	}
	for _, header := range []string{"FILE_SCHEMA(('RANDOM);ENDSEC;DATA;", "FILE_SCHEMA(('RANDOM'));)DATA;"} {
		_, err := session.Open(qtrans.Text("m.stp", "ISO-10303-21;HEADER;"+header+"#1=NODE('a',$);ENDSEC;END-ISO-10303-21;"))
		assert.ErrorContains(t, err, "error[syntax]", header)
	}
}

package fixes_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestFixChangesNoOtherByte(t *testing.T) {
	path := func(word string) string {
		return "-- " + word + "\n\t{part.name = '" + word + "'} part «<=¦=>» kit (* " + word + " *)\nkit.parts«¦[i]»"
	}
	xml := func(label, word string) string {
		return `<?xml version="1.0" encoding="` + label + `"?>` + "\n<!--" + word + "-->" +
			query(`<x:filter ent="kit">«¦(»SELF.name = '`+word+`'«¦)» OR`+"\n"+`«¦(»SELF.weight &lt; 1«¦)»</x:filter>`+
				`<s:fwd attr="parts"«¦ aggr="*"»/>`)
	}
	session := shop(t)
	for _, c := range []struct {
		name, text string
		encoding   encoding.Encoding
	}{
		{"q.refpath", path("é階😀"), unicode.UTF8BOM},
		{"q.refpath", path("é階😀"), unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"q.refpath", path("é階😀"), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"q.refpath", path("é階😀"), utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
		{"q.refpath", path("é€"), charmap.Windows1252},
		// It is read as Windows-1252, which has no character for some of its bytes.
		{"q.refpath", path("　書"), japanese.ShiftJIS},
		{"q.xml", xml("Shift_JIS", "階表"), japanese.ShiftJIS},
		{"q.xml", xml("GBK", "楼层"), simplifiedchinese.GBK},
		{"q.xml", xml("UTF-16", "😀"), unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"q.xml", "Subject: Grüße\n\n" + xml("ISO-8859-1", "é"), charmap.ISO8859_1},
		{"q.xml", "Subject: Grüße\n\n" + xml("UTF-8", "é"), unicode.UTF8BOM},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			before, after := sides(strings.ReplaceAll(c.text, "\n", end))
			got, left := fix(t, session, c.name, qtest.Must(c.encoding.NewEncoder().String(before)))
			assert.NoError(t, got.Err, before)
			assert.Equal(t, qtest.Must(c.encoding.NewEncoder().String(after)), string(got.After), before)
			assert.Empty(t, left, before)
		}
	}
}

func TestAnArchiveIsLeftAsItIs(t *testing.T) {
	got, left := fix(t, shop(t), "q.refpath", qtest.Gzipped("part <= kit"))
	assert.ErrorContains(t, got.Err, "archive")
	assert.Equal(t, got.Before, got.After)
	assert.Equal(t, []diag.Code{diag.WrongDirection}, qtest.Codes(left))
}

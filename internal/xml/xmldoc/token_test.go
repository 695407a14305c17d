package xmldoc

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
)

func requireTheDecodersTokens(t *testing.T, text string) {
	decoder, tokens := newDecoder(strings.NewReader(text)), tokenizer{text: text}
	for {
		raw, wantErr := decoder.RawToken()
		err := tokens.next()
		require.Equal(t, int(decoder.InputOffset()), tokens.offset, "%q", text)
		if wantErr != nil {
			// The decoder counts only the lines that it reads, and Scan has no use for them.
			_, want, _ := strings.Cut(wantErr.Error(), ": ")
			require.IsType(t, wantErr, err, "%q", text)
			require.ErrorContains(t, err, want, "%q", text)
			return
		}
		require.NoError(t, err, "%q", text)
		var got xml.Token
		switch tokens.kind {
		case startTag:
			got = xml.StartElement{Name: tokens.name, Attr: append([]xml.Attr{}, tokens.attr...)}
			if tokens.isVerbatim {
				require.False(t, slices.ContainsFunc(tokens.attr, func(a xml.Attr) bool { return strings.ContainsAny(a.Value, "\t\n") }), "%q", text)
			}
		case endTag:
			require.IsType(t, xml.EndElement{}, raw, "%q", text)
			continue
		case characters:
			got = xml.CharData(append([]byte{}, tokens.data...))
		case otherToken:
			require.Contains(t, []string{"xml.Comment", "xml.ProcInst", "xml.Directive"}, fmt.Sprintf("%T", raw), "%q", text)
			continue
		}
		require.Equal(t, raw, got, "%q", text)
	}
}

func TestTheFastPathGivesTheDecodersTokens(t *testing.T) {
	whole := []string{"<a>", "</a>", "<p:b/>", `<a x="1" p:y-2="b c">`, `<a x='1'/>`, "<é>", "</é>", "text", "\n", "\r\n", "&lt;", "ü",
		"<!-- c -->", "<![CDATA[<]]>", `<?xml version="1.0" encoding="latin1"?>`, "<!DOCTYPE a>", "<a ", ` x="`, `"`, ">", "/>",
		"\r", "]]", "&amp;&gt;&apos;&quot;", "&#13;", "&#x1F600;", "&#xd800;", "&#0;", "&#xFFFE;", "&#1114112;", "&nbsp;", "\ufffd", "\uffff",
		"<a x='\"&#10;\r\nü' y=\"'\t&lt;\">", "<a\r\n x=''\r\n/>"}
	single := strings.Split("<>/=\"':&;] \t\r\x00\x7f1.-_a#xX+\n\xff", "")
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		var text string
		for range 1 + random.IntN(6) {
			text += whole[random.IntN(len(whole))]
		}
		at := random.IntN(len(text) + 1)
		requireTheDecodersTokens(t, text)
		requireTheDecodersTokens(t, text[:at]+single[random.IntN(len(single))]+text[at:])
	}
}

func FuzzTokens(f *testing.F) {
	for _, seed := range []string{`<p:a b="c" d='e'>f&amp;g<h/></p:a>`, "<a>]]></a>", `<a b="]]>"c="d"/>`, `<a:b:c ="d">`, "<a>\r\n</a >"} {
		f.Add(seed)
	}
	f.Fuzz(requireTheDecodersTokens)
}

func TestACursorReadsAgainFromAnyTag(t *testing.T) {
	const text = "<a>1<!-- c -->2<![CDATA[<3]]>&amp;\r\n<é x='1\n2'/>4<b/></a>"
	source, at := diag.NewSource("a.xml", text), func(part string) int { return strings.Index(text, part) }
	var cursor Cursor
	for range 2 {
		tag := cursor.Tag(source, at("<é"))
		require.Equal(t, []xml.Attr{{Name: xml.Name{Local: "x"}, Value: "1 2"}}, tag.Normalized())
		require.True(t, tag.IsEmpty())
		require.Equal(t, "12<3&\n", string(cursor.AppendText(nil, source, at("1"))))
		require.Equal(t, "<b/>", cursor.Tag(source, at("<b")).Text())
		require.Equal(t, "4", string(cursor.AppendText(nil, source, at("4"))))
		require.Empty(t, cursor.AppendText(nil, source, at("</a")))
	}
}

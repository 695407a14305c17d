package xmldoc

import (
	"encoding/xml"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func requireTheDecodersTokens(t *testing.T, text string) {
	decoder, tokens := newDecoder(strings.NewReader(text)), newTokenizer(text)
	for {
		raw, wantErr := decoder.RawToken()
		got, err := tokens.next()
		require.Equal(t, int(decoder.InputOffset()), tokens.offset, "%q", text)
		if wantErr != nil {
			// The decoder counts only the lines that it reads, and Scan has no use for them.
			_, want, _ := strings.Cut(wantErr.Error(), ": ")
			require.IsType(t, wantErr, err, "%q", text)
			require.ErrorContains(t, err, want, "%q", text)
			return
		}
		require.NoError(t, err, "%q", text)
		var want token
		switch raw := raw.(type) {
		case xml.StartElement:
			want = token{kind: startTag, name: raw.Name, attr: raw.Attr}
		case xml.EndElement:
			want = token{kind: endTag}
		case xml.CharData:
			want = token{kind: characters, data: raw}
		}
		require.Equal(t, want, got, "%q", text)
	}
}

func TestTheFastPathGivesTheDecodersTokens(t *testing.T) {
	whole := []string{"<a>", "</a>", "<p:b/>", `<a x="1" p:y-2="b c">`, `<a x='1'/>`, "<é>", "</é>", "text", "\n", "\r\n", "&lt;", "ü",
		"<!-- c -->", "<![CDATA[<]]>", `<?xml version="1.0" encoding="latin1"?>`, "<!DOCTYPE a>", "<a ", ` x="`, `"`, ">", "/>"}
	single := strings.Split("<>/=\"':&;] \t\r\x00\x7f1.-_a", "")
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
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

package xmldoc

import (
	"encoding/xml"
	"strings"
)

type tokenKind uint8

const (
	// otherToken is a comment, a processing instruction or a directive.
	otherToken tokenKind = iota
	startTag
	endTag
	characters
)

// A token is one of encoding/xml's raw tokens. Its attributes and its data last until the next.
type token struct {
	kind tokenKind
	name xml.Name
	attr []xml.Attr
	data []byte
	// isVerbatim is set for a start tag if each value is known to be just as it is written, and on one line.
	isVerbatim bool
}

// A tokenizer gives what xml.Decoder.RawToken does. Its fast path is a byte scan for text, and for tags whose names are ASCII,
// which is most of any document. All else is the decoder's, and so is every error.
type tokenizer struct {
	token
	text string
	// offset is where the next token starts.
	offset int
	reader strings.Reader
	// decoder is nil until it is needed. It reads from reader, without a buffer.
	decoder *xml.Decoder
	// hasLookedAhead is set while the decoder holds a part of the next token, and owesEnd after the fast path has read <e/>.
	hasLookedAhead, owesEnd bool
}

// seek takes the start of a token.
func (t *tokenizer) seek(text string, offset int) {
	if t.hasLookedAhead {
		t.decoder = nil
	}
	t.text, t.offset, t.hasLookedAhead, t.owesEnd = text, offset, false, false
}

func (t *tokenizer) next() error {
	if t.owesEnd {
		t.kind, t.owesEnd = endTag, false
		return nil
	}
	if !t.hasLookedAhead {
		if length := t.plain(t.text[t.offset:]); length > 0 {
			t.offset += length
			return nil
		}
		t.reader.Reset(t.text[t.offset:])
	}
	return t.decode()
}

func (t *tokenizer) decode() error {
	if t.decoder == nil {
		t.decoder = newDecoder(&t.reader)
	}
	before := t.decoder.InputOffset()
	raw, err := t.decoder.RawToken()
	t.offset += int(t.decoder.InputOffset() - before)
	switch raw := raw.(type) {
	case xml.StartElement:
		t.kind, t.name, t.attr, t.isVerbatim = startTag, raw.Name, raw.Attr, false
	case xml.EndElement:
		t.kind = endTag
	case xml.CharData:
		t.kind, t.data = characters, append(t.data[:0], raw...)
	default:
		t.kind = otherToken
	}
	t.hasLookedAhead = t.offset != len(t.text)-t.reader.Len() || t.kind == startTag && strings.HasSuffix(t.text[:t.offset], "/>")
	return err
}

package xmldoc

import (
	"encoding/xml"
	"io"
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

// A token is one of encoding/xml's raw tokens. Its data lasts until the next.
type token struct {
	kind tokenKind
	name xml.Name
	attr []xml.Attr
	data []byte
}

// A tokenizer gives what xml.Decoder.RawToken does. Its fast path is a byte scan for tags and text in plain ASCII, which
// is most of any document. All else is the decoder's, and so is every error.
type tokenizer struct {
	text string
	// offset is where the next token starts.
	offset int
	reader *strings.Reader
	// decoder reads from reader, without a buffer.
	decoder *xml.Decoder
	// hasLookedAhead is set while the decoder holds a part of the next token, and owesEnd after the fast path has read <e/>.
	hasLookedAhead, owesEnd bool
	buffer                  []byte
}

func newTokenizer(text string) *tokenizer {
	reader := strings.NewReader(text)
	return &tokenizer{text: text, reader: reader, decoder: newDecoder(reader)}
}

func (t *tokenizer) next() (token, error) {
	if t.owesEnd {
		t.owesEnd = false
		return token{kind: endTag}, nil
	}
	if !t.hasLookedAhead {
		if found, length := t.plain(t.text[t.offset:]); length > 0 {
			t.offset += length
			return found, nil
		}
		if _, err := t.reader.Seek(int64(t.offset), io.SeekStart); err != nil {
			return token{}, err
		}
	}
	return t.decode()
}

func (t *tokenizer) decode() (found token, _ error) {
	before := t.decoder.InputOffset()
	raw, err := t.decoder.RawToken()
	t.offset += int(t.decoder.InputOffset() - before)
	switch raw := raw.(type) {
	case xml.StartElement:
		found = token{kind: startTag, name: raw.Name, attr: raw.Attr}
	case xml.EndElement:
		found = token{kind: endTag}
	case xml.CharData:
		found = token{kind: characters, data: raw}
	}
	t.hasLookedAhead = t.offset != len(t.text)-t.reader.Len() || found.kind == startTag && strings.HasSuffix(t.text[:t.offset], "/>")
	return found, err
}

// plain returns the token that a text starts with and its length, or 0 if it is for the decoder.
func (t *tokenizer) plain(text string) (token, int) {
	switch {
	case strings.HasPrefix(text, "</"):
		if _, end := plainName(text, 2); end > 2 && strings.HasPrefix(text[end:], ">") {
			return token{kind: endTag}, end + 1
		}
	case strings.HasPrefix(text, "<"):
		return t.plainStartTag(text)
	default:
		if end := plainRun(text, 0, '<'); end > 0 && !strings.Contains(text[:end], "]]>") {
			t.buffer = append(t.buffer[:0], text[:end]...)
			return token{kind: characters, data: t.buffer}, end
		}
	}
	return token{}, 0
}

func (t *tokenizer) plainStartTag(text string) (token, int) {
	name, at := plainName(text, 1)
	tag := token{kind: startTag, name: name, attr: []xml.Attr{}}
	for name.Local != "" {
		at = len(text) - len(strings.TrimLeft(text[at:], blanks))
		if t.owesEnd = strings.HasPrefix(text[at:], "/>"); t.owesEnd {
			return tag, at + 2
		} else if strings.HasPrefix(text[at:], ">") {
			return tag, at + 1
		}
		if name, at = plainName(text, at); !strings.HasPrefix(text[at:], `="`) {
			break
		}
		end := plainRun(text, at+2, '"')
		if end == 0 {
			break
		}
		tag.attr, at = append(tag.attr, xml.Attr{Name: name, Value: text[at+2 : end]}), end+1
	}
	return token{}, 0
}

// plainRun returns where a delimiter stands, or 0 if any byte before it is not simply itself.
func plainRun(text string, at int, delimiter byte) int {
	for ; at < len(text); at++ {
		if c := text[at]; c == delimiter {
			return at
		} else if c < ' ' && c != '\n' && c != '\t' || c > '~' || c == '&' || c == '<' {
			break
		}
	}
	return 0
}

// plainName returns the name at an offset, with any prefix, and its end. Whoever calls it checks what follows.
func plainName(text string, start int) (name xml.Name, end int) {
	if end = wordEnd(text, start); end > start && strings.HasPrefix(text[end:], ":") {
		if local := wordEnd(text, end+1); local > end+1 {
			return xml.Name{Space: text[start:end], Local: text[end+1 : local]}, local
		}
	}
	return xml.Name{Local: text[start:end]}, end
}

func wordEnd(text string, start int) (end int) {
	for end = start; end < len(text); end++ {
		c := text[end]
		isLetter := c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_'
		if !isLetter && (end == start || (c < '0' || c > '9') && c != '-' && c != '.') {
			break
		}
	}
	return end
}

package xmldoc

import (
	"encoding/xml"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The classes of a byte. One is verbatim where it stands for itself, whatever is around it.
const (
	startsName uint8 = 1 << iota
	continuesName
	blankByte
	verbatimInText
	verbatimInValue
)

var classes = func() (all [256]uint8) {
	for c := ' '; c <= '~'; c++ {
		switch {
		case c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_':
			all[c] = startsName | continuesName
		case c >= '0' && c <= '9' || c == '-' || c == '.':
			all[c] = continuesName
		}
		if !strings.ContainsRune("<&]", c) {
			all[c] |= verbatimInText
		}
		if !strings.ContainsRune(`<&"'`, c) {
			all[c] |= verbatimInValue
		}
	}
	all['\t'], all['\n'] = verbatimInText, verbatimInText
	for _, c := range blanks {
		all[c] |= blankByte
	}
	return all
}()

// skip returns the offset of the next byte that is not of a class.
func skip(text string, at int, class uint8) int {
	for uint(at) < uint(len(text)) && classes[text[at]]&class != 0 {
		at++
	}
	return at
}

// plain reads the token that a text starts with. It returns its length, or 0 if it is for the decoder.
func (t *tokenizer) plain(text string) (length int) {
	switch {
	case strings.HasPrefix(text, "</"):
		if _, end := plainName(text, 2); end > 2 && strings.HasPrefix(text[end:], ">") {
			t.kind, length = endTag, end+1
		}
	case strings.HasPrefix(text, "<"):
		t.kind, length = startTag, t.plainStartTag(text)
	default:
		t.kind, length = characters, t.unescape(text, 0, '<', verbatimInText)
	}
	return length
}

func (t *tokenizer) plainStartTag(text string) (length int) {
	name, at := plainName(text, 1)
	t.name, t.attr, t.isVerbatim = name, t.attr[:0], true
	for name.Local != "" {
		at = skip(text, at, blankByte)
		if t.owesEnd = strings.HasPrefix(text[at:], "/>"); t.owesEnd {
			return at + 2
		} else if strings.HasPrefix(text[at:], ">") {
			return at + 1
		}
		if name, at = plainName(text, at); !strings.HasPrefix(text[at:], `="`) && !strings.HasPrefix(text[at:], `='`) {
			break
		}
		quote, end := text[at+1], skip(text, at+2, verbatimInValue)
		value := text[at+2 : end]
		if end == len(text) || text[end] != quote {
			if end = t.unescape(text, at+2, quote, verbatimInValue); end == 0 {
				break
			}
			if t.isVerbatim, value = false, text[at+2:end]; value != string(t.data) {
				value = string(t.data)
			}
		}
		t.attr, at = append(t.attr, xml.Attr{Name: name, Value: value}), end+1
	}
	return 0
}

// unescape puts the characters before a delimiter in data. It returns where that stands, or 0 if they are for the decoder.
func (t *tokenizer) unescape(text string, at int, delimiter byte, verbatim uint8) int {
	for t.data = t.data[:0]; ; {
		end := skip(text, at, verbatim)
		if t.data = append(t.data, text[at:end]...); end == len(text) {
			return 0
		} else if text[end] == delimiter {
			return end
		}
		r, length := character(text[end:])
		if length == 0 || !isInRange(r) {
			return 0
		}
		t.data, at = utf8.AppendRune(t.data, r), end+length
	}
}

// character returns the one that a text starts with, and the length of its spelling, or 0 if it is for the decoder.
func character(text string) (r rune, length int) {
	switch {
	case text[0] == '<' || strings.HasPrefix(text, "]]>"):
		return 0, 0
	case strings.HasPrefix(text, "\r\n"):
		return '\n', 2
	case text[0] == '\r':
		return '\n', 1
	case text[0] == '&':
		return reference(text)
	}
	if r, length = utf8.DecodeRuneInString(text); r == utf8.RuneError && length == 1 {
		return 0, 0
	}
	return r, length
}

var predefined = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "apos": '\'', "quot": '"'}

// reference returns 0, which is no character, for any that it does not know.
func reference(text string) (r rune, length int) {
	const longest = len("&#x0010FFFF;")
	name, _, isClosed := strings.Cut(text[1:min(len(text), longest)], ";")
	if !isClosed {
		return 0, 0
	}
	digits, isNumber := strings.CutPrefix(name, "#")
	if !isNumber {
		return predefined[name], len(name) + 2
	}
	base := 10
	if strings.HasPrefix(digits, "x") {
		digits, base = digits[1:], 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil {
		return 0, 0
	}
	return rune(code), len(name) + 2
}

// isInRange is the production Char of XML 1.0.
func isInRange(r rune) bool {
	return r == '\t' || r == '\n' || r == '\r' || r >= ' ' && r <= 0xd7ff || r >= 0xe000 && r <= 0xfffd || r >= 0x10000 && r <= utf8.MaxRune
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

func wordEnd(text string, start int) int {
	if start == len(text) || classes[text[start]]&startsName == 0 {
		return start
	}
	return skip(text, start+1, continuesName)
}

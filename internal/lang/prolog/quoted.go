package prolog

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/support"
)

var numericEscape = support.LazyRegexp(`^\\(?:x([0-9a-fA-F]{1,8})\\?|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|([0-7]{1,8})\\?)`)

// escape reads what starts with a backslash. One before a line break continues the line.
func escape(text string) (meaning string, length int, ok bool) {
	const letters, meanings = "abefnrstv\\'\"`", "\a\b\x1b\f\n\r \t\v\\'\"`"
	switch {
	case len(text) == 1:
		return "", 1, false
	case strings.HasPrefix(text[1:], "\r\n"):
		return "", 3, true
	case text[1] == '\n' || text[1] == '\r':
		return "", 2, true
	}
	if at := strings.IndexByte(letters, text[1]); at >= 0 {
		return meanings[at : at+1], 2, true
	}
	match := numericEscape().FindStringSubmatch(text[:min(len(text), len(`\x00000000\`))])
	if match == nil {
		return "", 1, false
	}
	code, err := strconv.ParseInt(match[1]+match[2]+match[3], 16, 32)
	if match[4] != "" {
		code, err = strconv.ParseInt(match[4], 8, 32)
	}
	return string(rune(code)), len(match[0]), err == nil && utf8.ValidRune(rune(code))
}

// unquoted returns what a word or a text that the scanner has passed stands for.
func unquoted(token string) string {
	if token[0] != '\'' && token[0] != '"' {
		return token
	}
	var text strings.Builder
	for at := 1; at < len(token)-1; at++ {
		switch token[at] {
		case '\\':
			meaning, length, _ := escape(token[at:])
			text.WriteString(meaning)
			at += length - 1
			continue
		case token[0]:
			at++
		}
		text.WriteByte(token[at])
	}
	return text.String()
}

func quote(text string) string { return strconv.Quote(text) }

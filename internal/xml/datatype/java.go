package datatype

import (
	"errors"
	"fmt"
	"strings"

	java "github.com/qtrans/qtrans/internal/types/pattern"
)

// JavaPattern respells a pattern of XML Schema for the regex of a query. Like the original, it matches only a whole text.
func JavaPattern(written string) (string, error) {
	var text strings.Builder
	depth, isRepeated := 0, false
	for rest := written; rest != ""; {
		piece, length := rest[:1], 1
		c := rest[0]
		switch {
		case c == '\\':
			var isClass bool
			if piece, length, isClass = escape(rest); length == 0 {
				return "", fmt.Errorf("the escape at %.20q is not known", rest)
			} else if isClass {
				piece = "[" + piece + "]"
			}
		case c == '[':
			var err error
			if piece, length, err = javaClass(rest); err != nil {
				return "", err
			}
		case c == '.':
			piece = `[^\n\r]`
		case c == '^' || c == '$':
			piece = `\` + piece
		case strings.HasPrefix(rest, "(?"):
			return "", errors.New("XML Schema has no group that starts with (?")
		case c == '+' && isRepeated:
			return "", errors.New("a + follows another repetition")
		case c == '(':
			depth++
		case c == ')':
			if depth--; depth < 0 {
				return "", errors.New("unexpected )")
			}
		}
		text.WriteString(piece)
		rest, isRepeated = rest[length:], strings.IndexByte("*+?}", c) >= 0
	}
	whole := `\A(?:` + text.String() + `)\z`
	_, err := java.Compile(whole)
	return whole, err
}

// javaClass takes the class that a text starts with, and writes its subtraction as an intersection.
func javaClass(text string) (class string, length int, _ error) {
	var members strings.Builder
	for length = 1; length < len(text); {
		rest := text[length:]
		piece, size := rest[:1], 1
		switch c := rest[0]; {
		case c == ']':
			if own := members.String(); own != "" && own != "^" {
				return "[" + own + "]", length + 1, nil
			}
			return "", 0, errors.New("a class is empty")
		case strings.HasPrefix(rest, "-["):
			without, inner, err := javaClass(rest[1:])
			if err == nil && !strings.HasPrefix(rest[1+inner:], "]") {
				err = errors.New("a subtraction must end its class")
			}
			return "[[" + members.String() + "]&&[^" + without + "]]", length + inner + len("-]"), err
		case c == '\\':
			if piece, size, _ = escape(rest); size == 0 {
				return "", 0, fmt.Errorf("the escape at %.20q is not known", rest)
			}
		case c == '&' || c == '[':
			piece = `\` + piece
		}
		members.WriteString(piece)
		length += size
	}
	return "", 0, errors.New("missing closing ]")
}

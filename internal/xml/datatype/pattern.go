package datatype

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"sync"
	"unicode"

	"github.com/dlclark/regexp2"

	java "github.com/qtrans/qtrans/internal/types/pattern"
)

// A pattern is compiled on first use. Go's own package lacks the subtraction of classes, and counts above 1,000.
type pattern func() (*regexp2.Regexp, error)

func newPattern(written string) pattern {
	return sync.OnceValues(func() (*regexp2.Regexp, error) {
		text, err := translate(written)
		if err != nil {
			return nil, err
		}
		compiled, err := regexp2.Compile(`\A(?:`+text+`)\z`, regexp2.ExplicitCapture)
		if err != nil {
			return nil, fmt.Errorf("%.80q is malformed", written)
		}
		compiled.MatchTimeout = java.MatchTimeLimit
		return compiled, nil
	})
}

func matchesAny(patterns []pattern, text string) (_ bool, first error) {
	for _, p := range patterns {
		compiled, err := p()
		if err == nil {
			var matches bool
			if matches, err = compiled.MatchString(text); matches {
				return true, nil
			} else if err != nil {
				err = errors.New("matching takes too long")
			}
		}
		first = cmp.Or(first, err)
	}
	return false, first
}

// Each of these is the first and the last of some rising ranges.
var (
	spaces     = []rune{'\t', '\n', '\r', '\r', ' ', ' '}
	nameStarts = []rune{
		':', ':', 'A', 'Z', '_', '_', 'a', 'z', 0xC0, 0xD6, 0xD8, 0xF6, 0xF8, 0x2FF, 0x370, 0x37D, 0x37F, 0x1FFF, 0x200C, 0x200D,
		0x2070, 0x218F, 0x2C00, 0x2FEF, 0x3001, 0xD7FF, 0xF900, 0xFDCF, 0xFDF0, 0xFFFD, 0x10000, 0xEFFFF,
	}
	nameCharacters = []rune{
		'-', '.', '0', ':', 'A', 'Z', '_', '_', 'a', 'z', 0xB7, 0xB7, 0xC0, 0xD6,
		0xD8, 0xF6, 0xF8, 0x37D, 0x37F, 0x1FFF, 0x200C, 0x200D, 0x203F, 0x2040,
		0x2070, 0x218F, 0x2C00, 0x2FEF, 0x3001, 0xD7FF, 0xF900, 0xFDCF, 0xFDF0, 0xFFFD, 0x10000, 0xEFFFF,
	}
	blocks = map[string][]rune{
		"BasicLatin": {0, 0x7F}, "Latin-1Supplement": {0x80, 0xFF}, "LatinExtended-A": {0x100, 0x17F}, "LatinExtended-B": {0x180, 0x24F},
		"Greek": {0x370, 0x3FF}, "Cyrillic": {0x400, 0x4FF}, "Hebrew": {0x590, 0x5FF}, "Arabic": {0x600, 0x6FF}, "Thai": {0xE00, 0xE7F},
		"LatinExtendedAdditional": {0x1E00, 0x1EFF}, "GeneralPunctuation": {0x2000, 0x206F}, "CurrencySymbols": {0x20A0, 0x20CF},
		"Hiragana": {0x3040, 0x309F}, "Katakana": {0x30A0, 0x30FF}, "CJKUnifiedIdeographs": {0x4E00, 0x9FFF}, "HangulSyllables": {0xAC00, 0xD7AF},
	}
)

// translate respells what means something else to regexp2.
func translate(written string) (string, error) {
	var text strings.Builder
	for depth, rest := 0, written; rest != ""; {
		piece, length := rest[:1], 1
		switch c := rest[0]; {
		case c == '\\':
			var isClass bool
			if piece, length, isClass = escape(rest); length == 0 {
				return "", fmt.Errorf("the escape at %.20q is not known", rest)
			} else if isClass && depth == 0 {
				piece = "[" + piece + "]"
			}
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
		case c == '.' && depth == 0:
			piece = `[^\n\r]`
		case (c == '^' || c == '$') && depth == 0:
			piece = `\` + piece
		case depth == 0 && strings.HasPrefix(rest, "(?"):
			return "", fmt.Errorf("%.80q is malformed", written)
		}
		text.WriteString(piece)
		rest = rest[length:]
	}
	return text.String(), nil
}

// escape returns what can stand inside a class. The length is 0 if there is no such escape.
func escape(text string) (piece string, length int, isClass bool) {
	if len(text) < 2 {
		return "", 0, false
	}
	isNegated := unicode.IsUpper(rune(text[1]))
	switch c := text[1]; c {
	case 's', 'S', 'i', 'I', 'c', 'C':
		return class(map[byte][]rune{'s': spaces, 'i': nameStarts, 'c': nameCharacters}[c|0x20], isNegated), 2, true
	case 'd', 'D', 'w', 'W':
		return map[byte]string{'d': `\p{Nd}`, 'D': `\P{Nd}`, 'w': `\p{L}\p{M}\p{N}\p{S}`, 'W': `\p{P}\p{Z}\p{C}`}[c], 2, true
	case 'p', 'P':
		length = strings.IndexByte(text, '}') + 1
		block, isBlock := strings.CutPrefix(text[2:max(length-1, 2)], "{Is")
		if !isBlock {
			return text[:length], length, true
		} else if blocks[block] == nil {
			return "", 0, false
		}
		return class(blocks[block], isNegated), length, true
	case 'n', 'r', 't':
		return text[:2], 2, false
	default:
		if c >= unicode.MaxASCII || unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c)) {
			return "", 0, false
		}
		return character(rune(c)), 2, false
	}
}

func character(r rune) string {
	if r > 0xFFFF {
		return string(r)
	}
	return fmt.Sprintf(`\u%04X`, r)
}

func class(ranges []rune, isNegated bool) string {
	var text strings.Builder
	add := func(first, last rune) {
		if first <= last {
			text.WriteString(character(first) + "-" + character(last))
		}
	}
	next := rune(0)
	for i := 0; i < len(ranges); i += 2 {
		if isNegated {
			add(next, ranges[i]-1)
		} else {
			add(ranges[i], ranges[i+1])
		}
		next = ranges[i+1] + 1
	}
	if isNegated {
		add(next, unicode.MaxRune)
	}
	return text.String()
}

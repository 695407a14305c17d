package validate

import (
	"strings"
	"unicode/utf8"
)

// GlobalIDForm says what IsBadGlobalID wants. It packs 128 bits into 22 digits of base 64, so the first holds only two.
// IFC says so in prose, not in its schemas.
const GlobalIDForm = "a GlobalId is 22 digits, letters, _ or $, and starts with 0, 1, 2 or 3"

// IsBadGlobalID reports whether a value of a type is a malformed GlobalId.
func IsBadGlobalID(typeName, text string) bool {
	return isGlobalID(typeName) && isMalformedGlobalID(text)
}

func isGlobalID(typeName string) bool { return strings.EqualFold(typeName, "IfcGloballyUniqueId") }

// isMalformedGlobalID passes a wrong length, which breaks the type itself.
func isMalformedGlobalID(text string) bool {
	const digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
	return utf8.RuneCountInString(text) == 22 && (text[0] < '0' || text[0] > '3' || strings.Trim(text, digits) != "")
}

package ident

import "strings"

// Mentions reports whether a text has a name in any case, perhaps inside a longer one. It tells which declarations are worth parsing.
func Mentions(text, name string) bool {
	const lower = 0x20
	for at := 0; name != "" && at+len(name) <= len(text); at++ {
		if text[at]|lower == name[0]|lower && strings.EqualFold(text[at:at+len(name)], name) {
			return true
		}
	}
	return false
}

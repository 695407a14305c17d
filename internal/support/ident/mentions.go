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

// Find returns where a text has some words, in any case and not inside longer ones. It is -1 unless that is in just one place.
func Find(text, words string) int {
	isInName := func(i int) bool {
		return 0 < i && i < len(text) && !EndsName(rune(text[i-1])) && !EndsName(rune(text[i]))
	}
	found := -1
	for at := 0; words != "" && at+len(words) <= len(text); at++ {
		if isInName(at) || isInName(at+len(words)) || !strings.EqualFold(text[at:at+len(words)], words) {
			continue
		}
		if found >= 0 {
			return -1
		}
		found = at
	}
	return found
}

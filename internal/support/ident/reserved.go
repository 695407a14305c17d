package ident

import "strings"

// keywords are the reserved words that shape the grammar. Built-in functions
// and constants are ordinary names, so that an attribute may be called "value".
// So are most words that the second edition added, which older schemas use
// freely; the grammar knows them by their position.
var keywords = indexWords(`ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BASED_ON BEGIN BINARY BOOLEAN BY CASE
	CONSTANT DERIVE DIV ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL
	END_PROCEDURE END_REPEAT END_RULE END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE ENTITY ENUMERATION ESCAPE
	FALSE FIXED FOR FROM FUNCTION GENERIC IF IN INTEGER INVERSE LIKE LIST LOCAL LOGICAL MOD NOT NUMBER OF ONEOF
	OPTIONAL OR OTHERWISE PROCEDURE QUERY REAL REFERENCE REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP STRING
	SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE THEN TO TRUE TYPE UNIQUE UNKNOWN UNTIL USE VAR WHERE WHILE XOR`)

const longestKeyword = len("END_SUBTYPE_CONSTRAINT")

func indexWords(words string) map[string]string {
	index := map[string]string{}
	for word := range strings.FieldsSeq(words) {
		index[word] = word
	}
	return index
}

// Keyword returns the upper-case form of word if it is a keyword, else "".
func Keyword(word string) string {
	if len(word) > longestKeyword {
		return ""
	}
	var upper [longestKeyword]byte
	for i := range len(word) {
		if upper[i] = word[i]; word[i] >= 'a' {
			upper[i] -= 'a' - 'A'
		}
	}
	return keywords[string(upper[:len(word)])]
}

// ComplexTypes opens the name of an XML Schema's complex type, where an element may have the same.
const ComplexTypes = "ComplexTypes."

// TypePrefix returns the length of ComplexTypes if a text starts with that and a letter, else 0.
func TypePrefix(text string) int {
	if n := len(ComplexTypes); len(text) > n && text[n-1] == '.' && strings.EqualFold(text[:n], ComplexTypes) && isLetter(rune(text[n])) {
		return n
	}
	return 0
}

// IsName reports whether EXPRESS can declare a word.
func IsName(word string) bool {
	return word != "" && isLetter(rune(word[0])) && Keyword(word) == "" && !strings.ContainsFunc(word, EndsName)
}

// EndsName reports whether a character cannot stand in a name.
func EndsName(r rune) bool { return !isLetter(r) && r != '_' && (r < '0' || r > '9') }

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

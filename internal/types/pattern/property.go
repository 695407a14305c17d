package pattern

import (
	"strings"
	"unicode"
)

var (
	lineEnds        = Set{'\n', '\n', '\r', '\r', 0x85, 0x85, 0x2028, 0x2029}
	verticalSpace   = Set{'\n', '\r', 0x85, 0x85, 0x2028, 0x2029}
	horizontalSpace = Set{
		'\t', '\t', ' ', ' ', 0xA0, 0xA0, 0x1680, 0x1680, 0x180E, 0x180E, 0x2000, 0x200A, 0x202F, 0x202F, 0x205F, 0x205F, 0x3000, 0x3000,
	}
	asciiWord = Set("09AZ__az")
)

var asciiClasses = map[string]Set{
	"Lower": Set("az"), "Upper": Set("AZ"), "Alpha": Set("AZaz"), "Digit": Set("09"), "Alnum": Set("09AZaz"), "XDigit": Set("09AFaf"),
	"Punct": Set("!/:@[`{~"), "Graph": Set("!~"), "Print": Set(" ~"), "Blank": Set("\t\t  "), "Space": Set("\t\r  "),
	"Cntrl": {0, 0x1F, 0x7F, 0x7F}, "ASCII": {0, 0x7F}, "L1": {0, 0xFF}, "all": anything,
}

func category(names ...string) (set Set) {
	for _, name := range names {
		set = union(set, SetOf(unicode.Categories[name]))
	}
	return set
}

func letterOrDigit() Set { return category("L", "Nd") }

// A naming finds the classes that \p names.
type naming struct {
	// folded makes a class of one case take in the others, and unicodeClasses extends those of POSIX beyond ASCII.
	folded, unicodeClasses bool
}

func (n naming) class(name string) (Set, bool) {
	if key, value, ok := strings.Cut(name, "="); ok {
		switch strings.ToLower(key) {
		case "sc", "script":
			return script(value)
		case "gc", "general_category":
			return n.general(value)
		}
		return nil, false
	}
	if rest, ok := strings.CutPrefix(name, "Is"); ok {
		for _, find := range []func(string) (Set, bool){n.binary, n.posix, n.general, script} {
			if set, ok := find(rest); ok {
				return set, true
			}
		}
		return nil, false
	}
	if set, ok := n.posix(name); ok && n.unicodeClasses {
		return set, true
	}
	return n.general(name)
}

// general knows the general categories, the classes of ASCII, and some methods of java.lang.Character.
func (n naming) general(name string) (Set, bool) {
	switch {
	case name == "LC", n.folded && (name == "Lu" || name == "Ll" || name == "Lt"):
		return category("Lu", "Ll", "Lt"), true
	case name == "LD", name == "javaLetterOrDigit":
		return letterOrDigit(), true
	case name == "javaSpaceChar":
		return category("Z"), true
	case name == "javaWhitespace":
		return union(category("Z"), Set{'\t', '\r', 0x1C, 0x1F}).without(Set{0xA0, 0xA0, 0x2007, 0x2007, 0x202F, 0x202F}), true
	case n.folded && (name == "Lower" || name == "Upper"):
		return asciiClasses["Alpha"], true
	case unicode.Categories[name] != nil:
		return category(name), true
	}
	switch method, _ := strings.CutPrefix(name, "java"); method {
	case name:
	case "LowerCase", "UpperCase", "TitleCase", "Alphabetic", "Ideographic", "Letter", "Digit":
		return n.binary(method)
	}
	set, ok := asciiClasses[name]
	return set, ok
}

// binary knows the binary properties of Unicode that Java has.
func (n naming) binary(name string) (Set, bool) {
	switch key := strings.ReplaceAll(strings.ToLower(name), "_", ""); key {
	case "alphabetic":
		return SetOf(unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.Other_Lowercase, unicode.Other_Uppercase), true
	case "assigned":
		return category("Cn").complement(), true
	case "control":
		return category("Cc"), true
	case "digit":
		return category("Nd"), true
	case "hexdigit":
		return SetOf(unicode.Nd, unicode.Hex_Digit), true
	case "ideographic":
		return SetOf(unicode.Ideographic), true
	case "joincontrol":
		return SetOf(unicode.Join_Control), true
	case "letter":
		return category("L"), true
	case "lowercase", "uppercase", "titlecase":
		cases := map[string]Set{
			"lowercase": SetOf(unicode.Ll, unicode.Other_Lowercase), "uppercase": SetOf(unicode.Lu, unicode.Other_Uppercase),
			"titlecase": category("Lt"),
		}
		if n.folded {
			return union(cases["lowercase"], cases["uppercase"], cases["titlecase"]), true
		}
		return cases[key], true
	case "noncharactercodepoint":
		return SetOf(unicode.Noncharacter_Code_Point), true
	case "punctuation":
		return category("P"), true
	case "whitespace":
		return SetOf(unicode.White_Space), true
	case "word":
		alphabetic, _ := n.binary("alphabetic")
		return union(alphabetic, SetOf(unicode.M, unicode.Nd, unicode.Pc, unicode.Join_Control)), true
	}
	return nil, false
}

var posixProperties = map[string]string{
	"alpha": "alphabetic", "lower": "lowercase", "upper": "uppercase", "space": "whitespace", "punct": "punctuation",
	"xdigit": "hexdigit", "cntrl": "control", "digit": "digit",
}

// posix gives the classes of POSIX their meaning in Unicode.
func (n naming) posix(name string) (Set, bool) {
	switch name = strings.ToLower(name); name {
	case "alnum":
		alphabetic, _ := n.binary("alphabetic")
		return union(alphabetic, category("Nd")), true
	case "blank":
		return union(category("Zs"), Set{'\t', '\t'}), true
	case "graph":
		return category("Z", "Cc", "Cs", "Cn").complement(), true
	case "print":
		return category("Zl", "Zp", "Cc", "Cs", "Cn").complement(), true
	}
	return n.binary(posixProperties[name])
}

func script(name string) (Set, bool) {
	for known, table := range unicode.Scripts {
		if strings.EqualFold(known, name) {
			return SetOf(table), true
		}
	}
	return nil, false
}

// shorthand returns the class of \d, \s, \w, \h or \v, or the complement for a capital.
func (n naming) shorthand(letter rune) (set Set, ok bool) {
	switch lower := unicode.ToLower(letter); {
	case letter > unicode.MaxASCII:
		return nil, false
	case lower == 'h':
		set = horizontalSpace
	case lower == 'v':
		set = verticalSpace
	case !strings.ContainsRune("dsw", lower):
		return nil, false
	case n.unicodeClasses:
		set, _ = n.binary(map[rune]string{'d': "digit", 's': "whitespace", 'w': "word"}[lower])
	default:
		set = map[rune]Set{'d': asciiClasses["Digit"], 's': asciiClasses["Space"], 'w': asciiWord}[lower]
	}
	if unicode.IsUpper(letter) {
		set = set.complement()
	}
	return set, true
}

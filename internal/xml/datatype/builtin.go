package datatype

import (
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/support"
)

// A primitive says how texts are read, whatever restricts them.
type primitive struct {
	kind  Kind
	takes func(string) bool
	// compare is nil if equal values have equal texts. Two values may have no order.
	compare   func(a, b string) (order int, known bool)
	isOrdered bool
	// length is nil if it has none, and gives -1 if any will do.
	length func(string) int
	// isMoment is set for what can have a time zone.
	isMoment bool
}

// isPlain reports whether a text is the commonest form of a value: any string, a truth, or digits that are too few to overflow.
func (p *primitive) isPlain(text string) bool {
	switch p.kind {
	case Text:
		return true
	case Boolean:
		return p.takes(text)
	}
	text = strings.TrimPrefix(text, "-")
	digits, hasPoint := 0, false
	for _, c := range []byte(text) {
		if c >= '0' && c <= '9' {
			digits++
		} else if c == '.' && p.kind == Real && !hasPoint {
			hasPoint = true
		} else {
			return false
		}
	}
	const integerDigits, realDigits = 18, 300
	return digits > 0 && (digits <= integerDigits || p.kind == Real && digits <= realDigits)
}

// BuiltIn returns the type with a name in XML Schema's namespace, or nil.
func BuiltIn(name string) *Type { return builtIns()[name] }

// derived has a name, its base, and its facets with their values.
const derived = `normalizedString string whiteSpace replace
token normalizedString whiteSpace collapse
language token pattern [a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*
NMTOKEN token pattern \c+
Name token pattern \i\c*
NCName Name pattern [^:]*
ID NCName
IDREF NCName
ENTITY NCName
nonPositiveInteger integer maxInclusive 0
negativeInteger nonPositiveInteger maxInclusive -1
long integer minInclusive -9223372036854775808 maxInclusive 9223372036854775807
int long minInclusive -2147483648 maxInclusive 2147483647
short int minInclusive -32768 maxInclusive 32767
byte short minInclusive -128 maxInclusive 127
nonNegativeInteger integer minInclusive 0
positiveInteger nonNegativeInteger minInclusive 1
unsignedLong nonNegativeInteger maxInclusive 18446744073709551615
unsignedInt unsignedLong maxInclusive 4294967295
unsignedShort unsignedInt maxInclusive 65535
unsignedByte unsignedShort maxInclusive 255
yearMonthDuration duration pattern [^DT]*
dayTimeDuration duration pattern [^YM]*(T.*)?
dateTimeStamp dateTime explicitTimezone required`

var builtIns = sync.OnceValue(func() map[string]*Type {
	types := map[string]*Type{}
	add := func(name string, t *Type, facets ...string) {
		t.Name, t.IsBuiltIn, types[name] = name, true, t
		for i := 0; i < len(facets); i += 2 {
			if err := t.AddFacet(facets[i], facets[i+1]); err != nil {
				panic(err)
			}
		}
	}
	for name, p := range primitives() {
		add(name, &Type{primitive: p, whitespace: collapse})
	}
	for _, name := range []string{"string", "anySimpleType", "anyAtomicType"} {
		add(name, &Type{primitive: types["anyURI"].primitive, whitespace: preserve})
	}
	for line := range strings.Lines(derived) {
		words := strings.Fields(line)
		add(words[0], types[words[1]].Restricted(), words[2:]...)
	}
	for name, item := range map[string]string{"NMTOKENS": "NMTOKEN", "IDREFS": "IDREF", "ENTITIES": "ENTITY"} {
		add(name, ListOf(types[item]), "minLength", "1")
	}
	return types
})

var qualifiedName = support.LazyRegexp(`^([\pL_][\pL\pN\pM._·-]*:)?[\pL_][\pL\pN\pM._·-]*$`)

func primitives() map[string]*primitive {
	name := &primitive{
		takes: func(text string) bool { return qualifiedName().MatchString(text) }, length: func(string) int { return -1 },
		compare: by(func(text string) string { return text[strings.IndexByte(text, ':')+1:] }),
	}
	exact := func(a, b string) (int, bool) { return rational(a).Cmp(rational(b)), true }
	all := map[string]*primitive{
		"anyURI": {takes: func(string) bool { return true }, length: utf8.RuneCountInString},
		"boolean": {
			kind: Boolean, takes: func(text string) bool { return text == "true" || text == "false" || text == "1" || text == "0" },
			compare: by(strings.NewReplacer("1", "true", "0", "false").Replace),
		},
		"integer":   {kind: Integer, takes: numeral(""), compare: exact, isOrdered: true},
		"decimal":   {kind: Real, takes: numeral("."), compare: exact, isOrdered: true},
		"float":     floating(32),
		"double":    floating(64),
		"hexBinary": binary(hex.DecodeString),
		"base64Binary": binary(func(text string) ([]byte, error) {
			return base64.StdEncoding.Strict().DecodeString(strings.ReplaceAll(text, " ", ""))
		}),
		"QName":    name,
		"NOTATION": name,
		"duration": {takes: isDuration, compare: compareDurations, isOrdered: true},
	}
	for name, form := range momentForms {
		all[name] = momentPrimitive(form)
	}
	return all
}

func by(key func(string) string) func(a, b string) (int, bool) {
	return func(a, b string) (int, bool) { return cmp.Compare(key(a), key(b)), true }
}

// numeral takes what Go reads as a number, if it has only digits, signs and the given characters.
func numeral(characters string) func(string) bool {
	characters += "+-0123456789"
	return func(text string) bool {
		_, err := strconv.ParseFloat(text, 64)
		return strings.Trim(text, characters) == "" && (err == nil || errors.Is(err, strconv.ErrRange))
	}
}

func floating(bits int) *primitive {
	isNumeral := numeral(".eE")
	return &primitive{
		kind: Real, isOrdered: true,
		takes: func(text string) bool {
			return isNumeral(text) || text == "INF" || text == "+INF" || text == "-INF" || text == "NaN"
		},
		compare: func(a, b string) (int, bool) {
			x, _ := strconv.ParseFloat(a, bits)
			y, _ := strconv.ParseFloat(b, bits)
			return cmp.Compare(x, y), !math.IsNaN(x) && !math.IsNaN(y)
		},
	}
}

func binary(decode func(string) ([]byte, error)) *primitive {
	bytes := func(text string) string {
		data, _ := decode(text)
		return string(data)
	}
	return &primitive{
		takes:   func(text string) bool { _, err := decode(text); return err == nil },
		compare: by(bytes), length: func(text string) int { return len(bytes(text)) },
	}
}

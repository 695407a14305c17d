package validate

import (
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/support"
)

// A GlobalId packs 128 bits into 22 digits of base 64, so the first holds only two. IFC says so in prose, not in its schemas.
var globalID = support.LazyRegexp(`^[0-3][0-9A-Za-z_$]{21}$`)

// GlobalIDForm says what IsBadGlobalID wants.
const GlobalIDForm = "a GlobalId is 22 digits, letters, _ or $, and starts with 0, 1, 2 or 3"

// IsBadGlobalID reports whether a value of a type is a malformed GlobalId. A wrong length breaks the type itself.
func IsBadGlobalID(typeName, text string) bool {
	return strings.EqualFold(typeName, "IfcGloballyUniqueId") && utf8.RuneCountInString(text) == 22 && !globalID().MatchString(text)
}

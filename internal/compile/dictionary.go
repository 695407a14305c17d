package compile

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

// explainByDictionary adds what the built-in dictionaries know to the error for an unknown name.
// It offers the full schema, or a new import, only for a name that this would make known.
func explainByDictionary(fault diag.Diagnostic, s *schema.Schema) diag.Diagnostic {
	quoted, dictionary := strings.Split(fault.Message, `"`), builtin.Find(s.Name)
	if len(quoted) != 3 || dictionary == nil {
		return fault
	}
	name, key := quoted[1], strings.ToLower(quoted[1])
	switch {
	case fault.Code == diag.UnknownAttribute:
		if fault.Hint == "" && typeinfo.LacksEntities(s) && dictionary.HasAttribute(key) {
			fault.Hint = "if it is a subtype's, " + s.Partial.Advice
		}
	case s.Partial.Lacks(key):
		// Where an entity or a type must stand, a function of that name is no help.
		if fault.Code == diag.UnknownName || dictionary.HasType(key) {
			fault.Code, fault.Message, fault.Hint = diag.PartialSchema, "the built-in dictionary lacks "+name, s.Partial.Advice
			fault = fault.WithFixes()
		}
	case fault.Hint == "" && !dictionary.HasType(key):
		if others := dictionary.Family.Declaring(key); others != nil {
			fault.Hint = fmt.Sprintf("it is in %s, but not in %s", strings.Join(others, ", "), dictionary.Short)
		}
	}
	return fault
}

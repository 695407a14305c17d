package report

import (
	"strings"

	"github.com/qtrans/qtrans/internal/catalog/builtin"
)

// View describes a view of a built-in library, with the reference paths that define it.
func View(library string, v builtin.View) string {
	var text strings.Builder
	definition := func(v builtin.View, indent string) {
		if v.Description != "" {
			text.WriteString(indent + "-- " + v.Description + "\n")
		}
		for _, path := range v.Paths {
			text.WriteString(indent + path + "\n")
		}
	}
	text.WriteString("view " + v.Name + " of the built-in library " + library + "\n")
	definition(v, "  ")
	for _, private := range []bool{false, true} {
		heading := "\nattributes; several paths are alternatives\n"
		if private {
			heading = "\nprivate attributes, which only those paths can use\n"
		}
		for _, a := range v.Attributes {
			if a.Private != private {
				continue
			}
			text.WriteString(heading + "  " + strings.TrimSuffix(a.Name+" : "+a.Target, " : ") + "\n")
			definition(a, "    ")
			heading = ""
		}
	}
	return text.String()
}

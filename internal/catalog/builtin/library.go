package builtin

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/schema"
)

// LibraryNames are the ids of the built-in libraries.
var LibraryNames = []string{"pdm", "ifc"}

// A view is an entity of a library: its name, the reference path that its instances meet, and its attributes.
type view struct {
	name, path string
	attributes []attribute
}

// An attribute is what any of its reference paths reaches. A path that names
// an entity which the schema lacks is left out, since no file could have it. With none left, it is unset.
type attribute struct {
	// name may be followed by a blank and the view that it leads to.
	name  string
	paths []string
}

func by(name string, paths ...string) attribute { return attribute{name, paths} }

// each returns every path that goes through one of the heads and then one of the tails.
func each(heads []string, tails ...string) (paths []string) {
	for _, head := range heads {
		for _, tail := range tails {
			paths = append(paths, head+" "+tail)
		}
	}
	return paths
}

// Library returns the library that suits a schema as a mapping table, or nil. text is
// the query, from which the ifc library takes the names of property sets.
func Library(s *schema.Schema, text string) *diag.Source {
	switch {
	case s.Entity("IfcRelDefinesByProperties") != nil:
		return table(s, "ifc", slices.Concat(ifcViews(), setViews(s, text)))
	case s.Entity("product_definition_formation") != nil:
		return table(s, "pdm", pdmViews())
	}
	return nil
}

func table(s *schema.Schema, name string, views []view) *diag.Source {
	quoted, entityName := regexp.MustCompile(`'[^']*'`), regexp.MustCompile(`(?:^|[^\w.\[])([A-Za-z]\w+)`)
	var text strings.Builder
	path := func(path string) {
		if !slices.ContainsFunc(entityName.FindAllStringSubmatch(quoted.ReplaceAllString(path, ""), -1), func(name []string) bool { return s.Entity(name[1]) == nil }) {
			text.WriteString("<refpath>" + html.EscapeString(path) + "</refpath>\n")
		}
	}
	text.WriteString(`<module name="` + name + `"><mapping_table>` + "\n")
	for _, v := range views {
		text.WriteString(`<ae entity="` + v.name + `">` + "\n")
		path(v.path)
		for _, a := range v.attributes {
			name, target, _ := strings.Cut(a.name, " ")
			text.WriteString(`<aa attribute="` + name + `" assertion_to="` + target + `">` + "\n")
			before := text.Len()
			for _, p := range a.paths {
				path(p)
			}
			if own, _, _ := strings.Cut(v.path, " "); text.Len() == before {
				path(own + " !{" + own + "}")
			}
			text.WriteString("</aa>\n")
		}
		text.WriteString("</ae>\n")
	}
	return diag.NewSource("built-in "+name, text.String()+"</mapping_table></module>\n")
}

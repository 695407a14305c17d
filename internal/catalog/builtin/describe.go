package builtin

import (
	"strings"

	"github.com/beevik/etree"
)

// A View is an entity of a library, or one of its attributes, as the library's file has it.
type View struct {
	Name, Description string
	// Target is the view that an attribute leads to, if any.
	Target string
	// Private is set for an attribute that only serves the others.
	Private bool
	// Paths are alternatives. Any formula follows its path, after ":=".
	Paths      []string
	Attributes []View
}

// FindView returns the id of the library that has a view, with the view. A family has each name that starts like it.
func FindView(name string) (library string, found View, ok bool) {
	for _, l := range libraries {
		document := etree.NewDocument()
		if document.ReadFromString(l.Source.Text()) != nil {
			continue
		}
		for _, e := range document.FindElements("//ae") {
			v := viewOf(e, "entity")
			prefix, isFamily := strings.CutSuffix(strings.ToLower(v.Name), "*")
			if strings.EqualFold(v.Name, name) || isFamily && strings.HasPrefix(strings.ToLower(name), prefix) {
				return l.ID, v, true
			}
		}
	}
	return "", View{}, false
}

func viewOf(e *etree.Element, nameKey string) View {
	v := View{
		Name: e.SelectAttrValue(nameKey, ""), Target: e.SelectAttrValue("assertion_to", ""), Private: e.SelectAttrValue("private", "") == "yes",
	}
	for _, child := range e.ChildElements() {
		switch child.Tag {
		case "description":
			v.Description = oneLine(child)
		case "refpath":
			v.Paths = append(v.Paths, oneLine(child))
		case "alt_map":
			v.Paths = append(v.Paths, viewOf(child, "").Paths...)
		case "aa":
			v.Attributes = append(v.Attributes, viewOf(child, "attribute"))
		}
	}
	if formula := e.SelectElement("formula"); formula != nil {
		if v.Paths == nil {
			v.Paths = []string{""}
		}
		for i, path := range v.Paths {
			v.Paths[i] = strings.TrimSpace(path + " := " + oneLine(formula))
		}
	}
	return v
}

func oneLine(e *etree.Element) string { return strings.Join(strings.Fields(e.Text()), " ") }

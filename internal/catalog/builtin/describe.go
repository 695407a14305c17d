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
	// Paths are alternatives.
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
		switch text := strings.Join(strings.Fields(child.Text()), " "); child.Tag {
		case "description":
			v.Description = text
		case "refpath":
			v.Paths = append(v.Paths, text)
		case "aa":
			v.Attributes = append(v.Attributes, viewOf(child, "attribute"))
		}
	}
	return v
}

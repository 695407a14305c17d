package sable

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// UnusedProperties warns of each property that the document defines and nothing names.
// A file of properties serves other queries too, so its own are left alone.
func (d *Document) UnusedProperties() (warnings diag.List) {
	files, used := []*file{d.file}, map[string]bool{}
	definitions := map[*element]bool{}
	for _, p := range d.properties.all {
		if definitions[p.file.element(p.Tag)] = true; !slices.Contains(files, p.file) {
			files = append(files, p.file)
		}
	}
	for _, f := range files {
		for _, e := range f.elements {
			for _, attribute := range e.attributes {
				for _, match := range reference().FindAllString(attribute.Text, -1) {
					used[strings.TrimSpace(strings.Trim(match, "${}"))] = true
				}
			}
			if e.tag != "property" {
				continue
			}
			_, fragment, _ := strings.Cut(strings.TrimSpace(e.attributes["uri"].Text), "#")
			name := e.attributes["name"].Text
			if strings.Contains(name+fragment, "${") {
				return nil // any of them may be meant
			}
			used[fragment], used[name] = true, used[name] || !definitions[e] && e.parent != nil && e.parent.tag != "sable_ql"
		}
	}
	for _, written := range d.tree.Properties {
		switch name := d.file.element(written.Tag).attributes["name"]; {
		case name.Text == "":
		case !used[name.Text]:
			warnings.Add(diag.Warningf(name.Span, diag.Unused, "nothing uses the property %s", name.Text))
		case d.properties.byName[name.Text].propertySyntax != written:
			warnings.Add(diag.Warningf(name.Span, diag.Unused, "the property %s is already set, and the first setting wins", name.Text))
		}
	}
	return warnings
}

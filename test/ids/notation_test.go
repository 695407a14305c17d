package ids_test

import (
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
)

var (
	shortFacet     = regexp.MustCompile(`<(\w+)([^<>]*)>`)
	shortParameter = regexp.MustCompile(`(?:(\w+)=)?('[^']*'|\[[^\]]*\]|\S+)`)
)

// parameter writes a simple value, or "[facet value, facet value]" as a restriction. There, ⟦ and ⟧ are the brackets of a class.
func parameter(name, short string) string {
	facets, isRestriction := strings.CutPrefix(short, "[")
	if !isRestriction {
		return "<" + name + "><simpleValue>" + strings.Trim(short, "'") + "</simpleValue></" + name + ">"
	}
	base, body := "", ""
	for facet := range strings.SplitSeq(strings.NewReplacer("]", "", "⟦", "[", "⟧", "]").Replace(facets), ", ") {
		if tag, value, _ := strings.Cut(facet, " "); tag == "base" {
			base = ` base="xs:` + value + `"`
		} else {
			body += "<xs:" + tag + ` value="` + value + `"/>`
		}
	}
	return "<" + name + "><xs:restriction" + base + ">" + body + "</xs:restriction></" + name + ">"
}

// facets writes each <facet name=value ...>. A value with no name is that of a whole's class.
func facets(short string) string {
	return shortFacet.ReplaceAllStringFunc(short, func(facet string) string {
		parts := shortFacet.FindStringSubmatch(facet)
		tag, attributes, body := parts[1], "", ""
		for _, p := range shortParameter.FindAllStringSubmatch(parts[2], -1) {
			if slices.Contains([]string{"cardinality", "dataType", "relation", "instructions"}, p[1]) {
				attributes += " " + p[1] + `="` + strings.Trim(p[2], "'") + `"`
			} else if p[1] == "" {
				body += parameter("name", p[2])
			} else {
				body += parameter(p[1], p[2])
			}
		}
		if tag == "partOf" {
			body = "<entity>" + body + "</entity>"
		}
		return "<" + tag + attributes + ">" + body + "</" + tag + ">"
	})
}

// specification writes "0..* applicability | requirements" on one line. The counts may be left off, and
// an applicability may be just a class, or the name of a wall.
func specification(version, short string) string {
	applicability, requirements, _ := strings.Cut(short, " |")
	counts := ""
	for prefix, written := range map[string]string{"0..* ": ` minOccurs="0"`, "0..0 ": ` minOccurs="0" maxOccurs="0"`} {
		if rest, ok := strings.CutPrefix(applicability, prefix); ok {
			applicability, counts = rest, written
		}
	}
	if strings.HasPrefix(applicability, "W-") {
		applicability = "<entity name=IFCWALL> <attribute name=Name value=" + applicability + ">"
	} else if !strings.HasPrefix(applicability, "<") {
		applicability = "<entity name=" + applicability + ">"
	}
	return `<specification name="S" ifcVersion="` + version + `"><applicability` + counts + ">" + facets(applicability) +
		"</applicability><requirements>" + facets(requirements) + "</requirements></specification>"
}

const (
	opening = `<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">` +
		"<info><title>Test</title></info><specifications>"
	closing = "</specifications></ids>"
)

// document has a line for each specification, from the second on.
func document(specifications ...string) qtrans.Input {
	return qtrans.Text("test.ids", opening+"\n"+strings.Join(specifications, "\n")+"\n"+closing)
}

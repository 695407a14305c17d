package main

import (
	"regexp"
	"strings"
)

// appearance is what exporters write for colours and layers in a file that they head as AP203.
var appearance = []string{
	"colour_rgb", "context_dependent_over_riding_styled_item", "draughting_pre_defined_colour", "draughting_pre_defined_curve_font",
	"invisibility", "mechanical_design_geometric_presentation_representation", "presentation_layer_assignment",
	"presentation_style_by_context", "surface_style_rendering_with_properties",
	"surface_style_reflectance_ambient_diffuse_specular",
}

var word = regexp.MustCompile(`\w+`)

// borrowed returns the lender's facts of appearance, with all that they name and the borrower lacks.
func borrowed(lender, borrower []string) (lines []string) {
	offered := map[string]string{}
	for _, line := range lender {
		if name, rest, _ := strings.Cut(line, " "); rest != "-" {
			offered[name] = line
		}
	}
	for _, line := range borrower {
		name, _, _ := strings.Cut(line, " ")
		delete(offered, name)
	}
	for wanted := appearance; len(wanted) > 0; wanted = wanted[1:] {
		if line, ok := offered[wanted[0]]; ok {
			delete(offered, wanted[0])
			lines, wanted = append(lines, line), append(wanted[:len(wanted):len(wanted)], typeNames(line)...)
		}
	}
	return lines
}

// typeNames leaves out the items of an enumeration and the names of attributes, which may be those of entities too.
func typeNames(line string) []string {
	_, rest, _ := strings.Cut(line, " ")
	if strings.HasPrefix(rest, ":") {
		return nil
	}
	parts := strings.Split(rest, "|")
	for i := 1; i < len(parts); i++ {
		_, parts[i], _ = strings.Cut(parts[i], " ")
	}
	return word.FindAllString(strings.Join(parts, " "), -1)
}

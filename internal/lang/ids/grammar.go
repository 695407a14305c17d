package ids

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

var root = support.LazyRegexp(`^\s*(?:(?s:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*<(?:[\w.-]+:)?ids[\s/>]`)

// IsDocument reports whether a text is named as an IDS, or starts as one does.
func IsDocument(source *diag.Source) bool {
	text := source.Text()
	return strings.EqualFold(filepath.Ext(source.Name()), ".ids") ||
		strings.Contains(text, "<") && strings.Contains(text, "ids") && root().MatchString(text)
}

const (
	facetTags     = "entity partOf classification attribute property material"
	parameterTags = "simpleValue restriction"
)

var children = map[string]string{
	"ids": "info specifications", "info": "title copyright version description author date purpose milestone",
	"specifications": "specification", "specification": "applicability requirements", "applicability": facetTags, "requirements": facetTags,
	"entity": "name predefinedType", "partOf": "entity", "classification": "value system", "attribute": "name value",
	"property": "propertySet baseName value", "material": "value",
	"name": parameterTags, "predefinedType": parameterTags, "value": parameterTags, "system": parameterTags,
	"propertySet": parameterTags, "baseName": parameterTags,
	"restriction": "enumeration pattern minInclusive minExclusive maxInclusive maxExclusive length minLength maxLength annotation",
}

// Children returns the local names of the elements that one can hold.
func Children(tag string) []string { return strings.Fields(children[tag]) }

// IsOfXSD reports whether an element belongs to the namespace of XML Schema.
func IsOfXSD(parent, tag string) bool { return tag == "restriction" || parent == "restriction" }

var attributes = map[string]string{
	"specification": "name ifcVersion identifier description instructions", "applicability": "minOccurs maxOccurs",
	"requirements": "description", "partOf": "relation", "property": "dataType", "restriction": "base id",
}

// Attributes returns those that an element can have.
func Attributes(parent, tag string) []string {
	names := strings.Fields(attributes[tag])
	switch {
	case parent == "restriction" && tag == "annotation":
		return []string{"id"}
	case parent == "restriction":
		return []string{"value", "fixed", "id"}
	case parent == "requirements" && tag == "entity":
		return []string{"instructions"}
	case parent == "requirements":
		return append(names, "cardinality", "instructions", "uri")
	}
	return names
}

// Words returns those of which an attribute's value is made, or nil if it is any text.
func Words(attribute string) (words []string) {
	switch attribute {
	case "ifcVersion":
		return slices.Clone(versions)
	case "cardinality":
		return []string{string(required), string(optional), string(prohibited)}
	case "relation":
		for _, r := range relations {
			words = append(words, strings.ToUpper(r.entity))
		}
	}
	return words
}

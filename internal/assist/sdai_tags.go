package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/xml/xmldoc"
)

// In these lists a name that starts with "x:" is in the extension namespace, and one with "s:" in that of a schema or a library.
const (
	steps       = "s:type s:fwd s:inv s:val and or not union intersect x:filter x:closure x:meet x:in"
	branches    = steps + " grp"
	comparisons = "eq neq regex nregex and or x:lt x:le x:gt x:ge x:like x:matches"
	reading     = "attr ent aggr aggr-size x:formula"
	described   = "name description change-date author organization preprocessor-version originating-system authorization " +
		"default-language context-identifiers"
	compared = "param x:as"
)

var sdaiTags = map[string]tag{
	"":           {children: "query query-lib"},
	"query":      {"a query", "query-element-prefixes context scope", "result query-lib domain x:response"},
	"result":     {"one table of rows, from all instances", "name distinct entity-type-index", steps + " items x:expression x:table"},
	"items":      {"a column for each child", "instances x:rows", branches + " x:values"},
	"query-lib":  {"a library of views", "id query-element-prefixes scope context idref remove", "query-ent"},
	"query-ent":  {"a view", "name", "query-type query-fwd query-val"},
	"query-type": {"the test for the view's instances", "", steps},
	"query-fwd":  {"an attribute of the view that leads to instances", "attr target x:private", steps + " x:param"},
	"query-val":  {"an attribute of the view that gives values", "attr select x:private", steps + " x:values x:param"},
	"param":      {"a parameter of the attribute", "name", ""},
	"arg":        {"an argument of a view's attribute", "param", ""},

	"type":      {"keeps the instances of an entity", "ent exact", steps},
	"fwd":       {"follows an attribute", reading + " target", steps},
	"inv":       {"goes to the instances whose attribute refers to these", "ent " + reading, steps},
	"val":       {"tests or reads the value of an attribute", reading + " select x:then x:whole", comparisons},
	"and":       {"keeps what passes all its children", "", branches},
	"or":        {"keeps what passes any of its children", "", branches},
	"not":       {"keeps the instances from which its steps reach nothing", "", steps},
	"union":     {"what any of its children reaches", "", branches},
	"intersect": {"what all its children reach", "", branches},
	"grp":       {"steps in a row, as one branch", "", steps},
	"filter":    {"keeps the instances for which an EXPRESS test of SELF holds", "ent", ""},
	"closure":   {"repeats its steps", "", steps},
	"meet":      {"what all its children reach from one instance", "", branches},
	"values":    {"the values of all its children", "", branches},
	"in":        {"keeps the instances of a result, a parameter or a list", "result param instances", ""},

	"eq": {"equal to", compared, ""}, "neq": {"not equal to", compared, ""},
	"regex": {"matches a regular expression", compared, ""}, "nregex": {"does not match a regular expression", compared, ""},
	"lt": {"less than", compared, ""}, "le": {"at most", compared, ""}, "gt": {"greater than", compared, ""}, "ge": {"at least", compared, ""},
	"like": {"matches a pattern of EXPRESS's LIKE", compared, ""}, "matches": {"matches a name with stars", compared, ""},

	"expression": {"an EXPRESS expression", "", ""},
	"table":      {"columns, groups and order", "limit", "x:column x:each x:sort"},
	"column":     {"one column", "heading key hidden total", "x:expression x:path"},
	"each":       {"a row for each thing that its links reach", "name from", "x:link"},
	"path":       {"a variable for what its links reach", "name from", "x:link"},
	"link":       {"one name of a path, as steps", "label index", steps + " x:values"},
	"sort":       {"orders the rows by a column", "column order", ""},
	"response":   {"makes the answer a partial model", "", "x:content"},
	"content":    {"what goes with the instances of an entity", "ent", "x:include x:exclude"},
	"include":    {"follows an attribute", "attr depth", "x:content"},
	"exclude":    {"leaves an attribute out", "attr", ""},

	"domain":     {"where in a database the query runs", "", "repository model schema-instance"},
	"repository": {"the repositories that meet its children", "", described},
	"model":      {"the models that meet its children", "", "name underlying-schema change-date default-language context-identifiers"},
	"schema-instance": {
		"the schema instances that meet its children", "", described + " native-schema validation-date validation-result validation-level",
	},
}

// sdaiWords are the values of the attributes that have only a few.
var sdaiWords = map[string]string{
	"context": "local remote", "scope": "transaction session global", "distinct": yesNo, "entity-type-index": yesNo, "exact": yesNo,
	"remove": yesNo, "private": yesNo, "whole": yesNo, "key": yesNo, "hidden": yesNo, "rows": "each first", "order": "asc desc",
	"sort": "asc desc", "total": "count sum min max avg", "as": "number string logical item binary", "match": "like regex",
	"depth": "unbounded", "aggr": "*",
}

const yesNo = "yes no"

func (s *sdai) addTags(c *choices, e *element) {
	children := sdaiTags[local(e.parent.name)].children
	switch {
	case e.parent.within("val") != nil && e.parent.is("and", "or"):
		children = comparisons
	case e.parent.is("fwd", "inv", "val") && libraryID(e.parent) != "":
		children += " x:arg"
	}
	spaces := e.namespaces()
	for name := range strings.FieldsSeq(children) {
		for _, label := range spellings(name, spaces) {
			c.addTag(label, sdaiTags[local(name)].about)
		}
	}
}

// spellings returns an element's name with each prefix that it can have.
func spellings(name string, spaces []namespace) (all []string) {
	for _, n := range spaces {
		fits := n.name == xmldoc.QueryNamespace
		if strings.HasPrefix(name, "x:") {
			fits = n.name == xmldoc.ExtensionNamespace
		} else if strings.HasPrefix(name, "s:") {
			fits = strings.HasPrefix(n.name, "jsdai:")
		}
		if fits || n.name == xmldoc.OldQueryNamespace && !strings.HasPrefix(name, "x:") {
			all = append(all, strings.TrimPrefix(n.prefix+":"+local(name), ":"))
		}
	}
	if all == nil && local(name) == name {
		return []string{name}
	}
	return all
}

func (s *sdai) addAttributes(c *choices, e *element) {
	attributes := sdaiTags[local(e.name)].attributes
	switch {
	case e.is("val", "values") && (e.parent.is("items") || e.parent.is("grp") && e.parent.parent.is("items")):
		attributes += " sort"
	case e.parent.is("repository", "model", "schema-instance"):
		attributes = "x:match x:from x:to"
	}
	spaces := slices.DeleteFunc(e.namespaces(), func(n namespace) bool { return n.prefix == "" || n.name != xmldoc.ExtensionNamespace })
	for name := range strings.FieldsSeq(attributes) {
		c.addWords(TagAttribute, strings.Join(spellings(name, spaces), " "))
	}
}

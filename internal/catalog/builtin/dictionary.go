// Package builtin holds what lets a first query run with no set-up: small
// dictionaries for STEP and IFC, and the query libraries pdm and ifc.
//
// A dictionary has only the names, supertypes and attributes of the entities
// that people query. It has no rules, and no formulas but a few of our own. The
// .facts files have a line for each declaration:
//
//	SCHEMAS NAME[+] < SUPERTYPES | ATTRIBUTE | ...   an entity
//	SCHEMAS NAME = TYPE                              a defined type
//	SCHEMAS NAME : ITEMS                             an enumeration
//	SCHEMAS NAME[+] ? CHOICES                        a select
//	SCHEMAS - NAME                                   any other declaration
//
// SCHEMAS has a letter for each schema in which the line holds. + marks an entity
// or select that has more subtypes or choices than are here. An attribute is
// "name type", with the name marked ?name if it is optional, =name if it is
// derived, name<attribute if it is inverse, and supertype.old>name if it is
// redeclared. A type is a name, after set1,n/ or the like for each aggregate.
package builtin

import (
	"cmp"
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/schema"
)

var (
	//go:embed step.facts
	stepFacts string
	//go:embed ifc.facts
	ifcFacts string
)

// A Dictionary is the built-in part of one schema.
type Dictionary struct {
	// Short is what people call the schema, and Name what it calls itself.
	Short, Name string
	letter      string
	facts       *string
	// near matches the other schemas that are best read as this one.
	near string
}

// Dictionaries are tried in order.
var Dictionaries = []Dictionary{
	{"AP203", "config_control_design", "a", &stepFacts, `^ccd_cl`},
	{"AP203e2", "ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies_mim_lf", "b", &stepFacts, `^ap203`},
	{"AP214", "automotive_design", "c", &stepFacts, `^(automotive_design|ap214|pdm_schema)`},
	{"AP242", "ap242_managed_model_based_3d_engineering_mim_lf", "d", &stepFacts, `^(ap2\d\d|structural_analysis_design|integrated_cnc_schema|model_based_integrated)`},
	{"IFC2X3", "IFC2X3", "a", &ifcFacts, `^ifc2x`},
	{"IFC4", "IFC4", "b", &ifcFacts, `^ifc4x[12]`},
	{"IFC4X3", "IFC4X3_ADD2", "c", &ifcFacts, `^ifc4x`},
}

// Find returns the dictionary for a schema's name, or else the nearest, or nil.
func Find(name string) *Dictionary {
	at := slices.IndexFunc(Dictionaries, func(d Dictionary) bool { return d.IsCalled(name) })
	if at < 0 {
		at = slices.IndexFunc(Dictionaries, func(d Dictionary) bool { return regexp.MustCompile(d.near).MatchString(strings.ToLower(name)) })
	}
	if at < 0 {
		return nil
	}
	return &Dictionaries[at]
}

// IsCalled reports whether a name is the schema's own, or its short one.
func (d *Dictionary) IsCalled(name string) bool {
	return strings.EqualFold(d.Short, name) || schema.SameName(d.Name, name)
}

// Module returns the dictionary as a module, by way of EXPRESS text.
func (d *Dictionary) Module() (*schema.Module, error) {
	var text strings.Builder
	text.Grow(len(*d.facts) * 3 / 2)
	text.WriteString("SCHEMA " + d.Name + ";\n" + functions)
	partial := &schema.Partial{Advice: "get the full schema with: qtrans schema get " + d.Short, Open: map[string]bool{}, Lacks: d.Lacks, OneLeaf: d.facts == &ifcFacts}
	for line := range strings.Lines(*d.facts) {
		letters, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		if !strings.Contains(letters, d.letter) || rest[0] == '-' {
			continue
		}
		name, rest, _ := strings.Cut(rest, " ")
		name, open := strings.CutSuffix(name, "+")
		if open {
			partial.Open[strings.ToLower(name)] = true
		}
		d.declare(&text, name, rest[0], strings.TrimSpace(rest[1:]))
	}
	text.WriteString("END_SCHEMA;\n")
	modules, err := expressq.ParseSchemas(diag.NewSource("built-in "+d.Short, text.String()), func(diag.Diagnostic) {})
	if err != nil {
		return nil, err
	}
	modules[0].Partial = partial
	return modules[0], nil
}

// Lacks reports whether the whole schema declares a key that the dictionary does not.
func (d *Dictionary) Lacks(key string) bool {
	for line := range strings.Lines(*d.facts) {
		if letters, name, ok := strings.Cut(strings.TrimSpace(line), " - "); ok && strings.Contains(letters, d.letter) && name == key {
			return true
		}
	}
	return false
}

func (d *Dictionary) declare(text *strings.Builder, name string, kind byte, rest string) {
	write := func(parts ...string) {
		for _, part := range parts {
			text.WriteString(part)
		}
	}
	switch kind {
	case '=':
		write("TYPE ", name, " = ", typeText(rest), "; END_TYPE;\n")
		return
	case ':':
		write("TYPE ", name, " = ENUMERATION OF (", rest, "); END_TYPE;\n")
		return
	case '?':
		if rest == "" {
			write("TYPE ", name, " = EXTENSIBLE SELECT; END_TYPE;\n")
		} else {
			write("TYPE ", name, " = SELECT (", rest, "); END_TYPE;\n")
		}
		return
	}
	supertypes, attributes, _ := strings.Cut(rest, "|")
	if write("ENTITY ", name); supertypes != "" {
		write(" SUBTYPE OF (", supertypes, ")")
	}
	write(";")
	section := ""
	for attribute := range strings.SplitSeq(attributes, "|") {
		if attribute == "" {
			continue
		}
		own, declaration := d.attributeText(name, strings.TrimSpace(attribute))
		if own != section {
			section = own
			write(" ", section)
		}
		write(" ", declaration, ";")
	}
	write(" END_ENTITY;\n")
}

// attributeText gives a derived attribute the formula ?, which in a partial schema
// means that it is not known, unless it has one here, or is marked == as a side value.
func (d *Dictionary) attributeText(entity, attribute string) (section, declaration string) {
	marked, typ, _ := strings.Cut(attribute, " ")
	name := strings.TrimLeft(marked, "?=")
	mark := marked[:len(marked)-len(name)]
	name, inverts, isInverse := strings.Cut(name, "<")
	formula := cmp.Or(formulas[entity+" "+name], "?")
	if strings.Contains(name, ".") {
		name = `SELF\` + strings.Replace(name, ">", " RENAMED ", 1)
	}
	switch typ = typeText(typ); {
	case isInverse:
		return "INVERSE", name + " : " + typ + " FOR " + inverts
	case mark == "==":
		return "DERIVE", name + " : " + typ + " := " + d.sideValue(name)
	case mark == "=":
		return "DERIVE", name + " : " + typ + " := " + formula
	case mark == "?":
		typ = "OPTIONAL " + typ
	}
	return "", name + " : " + typ
}

func typeText(short string) string {
	aggregate, element, isAggregate := strings.Cut(short, "/")
	if !isAggregate {
		return short
	}
	at := strings.IndexAny(aggregate, "-0123456789")
	low, high, _ := strings.Cut(aggregate[at:], ",")
	return aggregate[:at] + " [" + low + ":" + strings.Replace(high, "n", "?", 1) + "] OF " + typeText(element)
}

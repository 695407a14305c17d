// Package builtin holds what lets a first query run with no set-up: the
// dictionaries of the common STEP and IFC schemas, and the query libraries pdm and ifc.
//
// A dictionary has every entity and type of its schema, with their supertypes and
// attributes. It has no rules or functions, and no formulas but a few of our own.
// AP203's also borrows the entities of appearance from its second edition, since exporters write them under its name.
// The command in ./generate writes the dictionaries as .facts files, which are read in place:
// opening one takes the names and supertypes, and the rest of a line is decoded on first use.
package builtin

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

var (
	//go:embed step.facts
	stepFacts string
	//go:embed ifc.facts
	ifcFacts string
)

// A Family is schemas that share most declarations, and so one .facts file.
type Family struct {
	File  string
	facts *string
	// oneLeaf is set if the schemas allow no complex instances.
	oneLeaf bool
}

var (
	step = &Family{File: "step.facts", facts: &stepFacts}
	ifc  = &Family{File: "ifc.facts", facts: &ifcFacts, oneLeaf: true}
)

// A Dictionary is the entities and types of one schema.
type Dictionary struct {
	// Short is what people call the schema, and Name what it calls itself.
	Short, Name string
	// Letter marks its lines in the file of its Family.
	Letter byte
	Family *Family
	// near matches the other schemas that are best read as this one.
	near string
}

// Dictionaries are tried in order.
var Dictionaries = []Dictionary{
	{"AP203", "config_control_design", 'a', step, `^ccd_cl`},
	{"AP203e2", "ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies_mim_lf", 'b', step, `^ap203`},
	{"AP210", "ap210_electronic_assembly_interconnect_and_packaging_design_mim_lf", 'e', step, `^ap210`},
	{"AP214", "automotive_design", 'c', step, `^(automotive_design|ap214|pdm_schema)`},
	{
		"AP242", "ap242_managed_model_based_3d_engineering_mim_lf", 'd', step,
		`^(ap2\d\d|structural_analysis_design|integrated_cnc_schema|model_based_integrated)`,
	},
	{"IFC2X3", "IFC2X3", 'a', ifc, `^ifc2x`},
	{"IFC4", "IFC4", 'b', ifc, `^ifc4_`},
	{"IFC4X1", "IFC4X1", 'd', ifc, `^ifc4x[12]`},
	{"IFC4X3", "IFC4X3_ADD2", 'c', ifc, `^ifc4x`},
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

// Module returns the dictionary as a module.
func (d *Dictionary) Module() (*schema.Module, error) {
	own, err := ownFunctions()
	if err != nil {
		return nil, err
	}
	source := diag.NewSource("built-in "+d.Short, *d.Family.facts)
	m := &schema.Module{
		Name:   ir.Name{Text: d.Name, Span: source.Span(0, 0)},
		Parser: parser{decoder{own.Parser, d}, d},
		Partial: &schema.Partial{
			Lacks: d.hasAlgorithm, OneLeaf: d.Family.oneLeaf, Advice: "get the full schema with: qtrans schema get " + d.Short,
		},
	}
	// Room that is never used costs nothing, and growing into it does.
	m.Declarations = append(make([]schema.Declaration, 0, strings.Count(source.Text(), "\n")), own.Declarations...)
	for f := range d.Family.lines(d.Letter) {
		if f.kind != algorithmFact {
			m.Declarations = append(m.Declarations, f.declaration(source))
		}
	}
	return m, nil
}

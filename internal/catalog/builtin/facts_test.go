package builtin

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

var update = flag.Bool("update", false, "write the .facts files again from the corpus's schemas")

var fullSchemas = map[string]string{
	"AP203": "ap203.exp", "AP203e2": "ap203e2_mim_lf.exp", "AP214": "AP214E3_2010.exp", "AP242": "ap242_n10962_mim_lf.exp",
	"IFC2X3": "IFC2X3_TC1.exp", "IFC4": "IFC4_ADD2_TC1.exp", "IFC4X3": "IFC4X3_ADD2.exp",
}

// The entities that are wanted with all their subtypes.
var (
	stepRoots = regexp.MustCompile(`^(` + strings.Join(strings.Fields(`
		application_(context|context_element|protocol_definition) product product_(category\w*|relationship|concept)
		product_definition product_definition_(formation\w*|relationship|context_\w+) configuration_(item|design)
		(name|id|description)_attribute role_association object_role document document_(type|reference|relationship|representation_type|product_\w+)
		external_\w*(source|identification_assignment) identification_(role|assignment) person\w* organization\w* address approval\w*
		date date_(and_time\w*|assignment|role|time_role) local_time security_classification\w*
		property_definition\w* general_property\w* material_designation descriptive_representation_item measure_representation_item value_representation_item
		\w+_unit derived_unit_element dimensional_exponents representation_context representation_map mapped_item
		shape_representation representation_relationship context_dependent_shape_representation item_defined_transformation
		shape_aspect shape_aspect_relationship item_identified_representation_usage dimensional_(size|characteristic_representation) geometric_tolerance
		styled_item presentation_(style_assignment|layer_assignment|representation) colour \w+_style surface_style_\w+ fill_area_style_colour
		draughting_(model|pre_defined_\w+) invisibility topological_representation_item solid_model \w+_based_\w+_model geometric_set
		point direction vector placement cartesian_transformation_operator curve surface composite_curve_segment tessellated_item`), "|") + `)$`)
	ifcRoots = regexp.MustCompile(`^ifc(` + strings.Join(strings.Fields(`
		root property propertyabstraction physicalquantity material\w* ownerhistory address actorrole \w*unit unitassignment
		classification\w* documentinformation externalreference objectplacement placement cartesianpoint direction productrepresentation
		representation representationcontext representationmap mappeditem presentationlayerassignment styleditem surfacestyle\w*
		colourspecification coordinateoperation coordinatereferencesystem`), "|") + `)$`)
)

func fullSchema(t *testing.T, d Dictionary) *schema.Schema {
	source, err := textfile.Read(corpus.Path(t, "schemas", fullSchemas[d.Short]))
	require.NoError(t, err)
	modules, err := expressq.ParseSchemas(source, func(diag.Diagnostic) {})
	require.NoError(t, err)
	full, err := schema.Link(modules[0], nil)
	require.NoError(t, err)
	return full
}

// A selection is the part of a full schema that is built in.
type selection struct {
	*testing.T
	taken map[schema.Object]bool
}

// fewChoices is the size up to which a select brings all its entities in.
const fewChoices = 8

func (s selection) entity(e *schema.Entity) {
	if s.taken[e] {
		return
	}
	s.taken[e] = true
	body, err := e.Body()
	require.NoError(s, err)
	for _, super := range e.Supertypes {
		s.entity(super)
	}
	for _, a := range body.Attributes {
		s.typ(a.Type)
	}
}

func (s selection) typ(t *schema.Type) {
	switch {
	case t.Entity != nil:
		s.entity(t.Entity)
	case t.Defined != nil && !s.taken[t.Defined]:
		s.taken[t.Defined] = true
		s.typ(t.Defined.Underlying())
	case t.Defined == nil && t.Element != nil:
		s.typ(t.Element)
	}
	for _, choice := range t.Choices {
		if choice.Entity == nil || len(t.Choices) <= fewChoices {
			s.typ(choice)
		}
	}
}

func shortType(t *schema.Type) string {
	if !t.Kind.IsAggregate() {
		return strings.Split(t.String(), "(")[0]
	}
	bound := func(expr ir.Expr, otherwise string) string {
		if literal, ok := expr.(*ir.Literal); ok && literal.Kind == ir.IntegerLiteral {
			return literal.Text
		}
		return otherwise
	}
	return strings.ToLower(string(t.Kind)) + bound(t.Low, "0") + "," + bound(t.High, "n") + "/" + shortType(t.Element)
}

func shortAttribute(a *schema.Attribute) string {
	name := a.Name.Text
	if old := a.Redeclares; old.Name.Text != "" {
		if name = old.Entity.Text + "." + old.Name.Text; old.Name.Key() != a.Name.Key() {
			name += ">" + a.Name.Text
		}
	}
	switch call, _ := a.Formula.(*ir.Apply); {
	case a.Kind == schema.Inverse:
		name += "<" + strings.TrimPrefix(a.Inverts.Entity.Text+"."+a.Inverts.Name.Text, ".")
	case call != nil && sideValues[name][0] != "" && (call.Name.Key() == "get_"+name+"_value" || call.Name.Key() == "get_"+name):
		name = "==" + name
	case a.Kind == schema.Derived:
		name = "=" + name
	case a.Optional:
		name = "?" + name
	}
	return name + " " + shortType(a.Type)
}

func (s selection) line(object schema.Object) string {
	var names []string
	name := object.Declaration().Name
	if e, ok := object.(*schema.Entity); ok {
		if slices.ContainsFunc(e.Descendants(), func(sub *schema.Entity) bool { return !s.taken[sub] }) {
			name += "+"
		}
		for _, super := range e.Supertypes {
			names = append(names, super.Name)
		}
		line := name + " <" + strings.Join(names, ",")
		body, _ := e.Body()
		for _, a := range body.Attributes {
			line += "|" + shortAttribute(a)
		}
		return line
	}
	switch t := object.(*schema.DefinedType).Underlying(); t.Kind {
	case schema.Enumeration:
		return name + " :" + strings.Join(t.Items, ",")
	case schema.Select:
		for _, choice := range t.Choices {
			if choice.Entity == nil || s.taken[choice.Entity] {
				names = append(names, choice.String())
			}
		}
		if len(names) < len(t.Choices) {
			name += "+"
		}
		slices.Sort(names)
		return name + " ?" + strings.Join(names, ",")
	default:
		return name + " =" + shortType(t)
	}
}

func TestCorpusFactsAreThoseOfTheFullSchemas(t *testing.T) {
	for file, facts := range map[string]*string{"step.facts": &stepFacts, "ifc.facts": &ifcFacts} {
		letters := map[string]string{}
		for _, d := range slices.DeleteFunc(slices.Clone(Dictionaries), func(d Dictionary) bool { return d.facts != facts }) {
			s := selection{t, map[schema.Object]bool{}}
			full := fullSchema(t, d)
			for _, e := range full.Entities {
				if stepRoots.MatchString(e.Key) && facts == &stepFacts || ifcRoots.MatchString(e.Key) {
					for _, wanted := range append(e.Descendants(), e) {
						s.entity(wanted)
					}
				}
			}
			for _, object := range full.Objects {
				if declared := object.Declaration(); s.taken[object] {
					letters[s.line(object)] += d.letter
				} else if declared.Source.Kind != schema.RuleDeclaration && declared.Source.Kind != schema.ConstraintDeclaration {
					letters["- "+declared.Key] += d.letter
				}
			}
		}
		var text strings.Builder
		for _, line := range slices.Sorted(maps.Keys(letters)) {
			text.WriteString(letters[line] + " " + line + "\n")
		}
		if *update {
			require.NoError(t, os.WriteFile(file, []byte(text.String()), 0o600))
		} else {
			assert.True(t, text.String() == *facts, "%s differs; write it again with -update", file)
		}
	}
}

// This goes through the reader of facts, and shares nothing with their writer.
func TestCorpusEachBuiltInEntityIsAsItsSchemaDeclaresIt(t *testing.T) {
	describe := func(s *schema.Schema, e *schema.Entity) (facts []string) {
		table, err := s.Combine(e).Attributes()
		require.NoError(t, err)
		for _, super := range e.Lineage() {
			facts = append(facts, super.Key)
		}
		for _, a := range table.All {
			element := a.Type
			for ; element.Kind.IsAggregate(); element = element.Element {
				facts = append(facts, string(element.Kind))
			}
			facts = append(facts, fmt.Sprint(a, a.Original, a.Kind, a.Optional, a.Inverts.Name.Key(), element.Kind, element.Name.Key()))
		}
		return facts
	}
	for _, d := range Dictionaries {
		module, err := d.Module()
		require.NoError(t, err)
		part, err := schema.Link(module, nil)
		require.NoError(t, err)
		require.NoError(t, part.LoadAll())
		full := fullSchema(t, d)
		assert.True(t, full.AnswersTo(part.Name))
		for _, e := range part.Entities {
			whole := full.Entity(e.Name)
			require.NotNil(t, whole, e.Name)
			assert.Equal(t, describe(full, whole), describe(part, e))
			assert.Equal(t, len(whole.Descendants()) > len(e.Descendants()), part.IsOpen(e), e.Name)
		}
		t.Log(d.Short, len(part.Entities), "of", len(full.Entities))
	}
}

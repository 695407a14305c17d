package ids

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A dictionary is a schema, by the names that IDS has for its parts.
type dictionary struct {
	*schema.Schema
	// named holds the classes that each constraint has been found to name.
	named map[*constraint][]class
}

func newDictionary(s *schema.Schema) *dictionary {
	return &dictionary{Schema: s, named: map[*constraint][]class{}}
}

// isIFC reports whether the schema has all that the facets take for granted, as every version since IFC2X3 does.
func (d *dictionary) isIFC() bool {
	needed := [][2]string{
		{"IfcRoot", "Name"}, {"IfcObjectDefinition", "Name"}, {"IfcPropertySetDefinition", "Name"},
		{"IfcProperty", "Name"}, {"IfcPhysicalQuantity", "Name"},
	}
	for _, r := range relations {
		needed = append(needed, [2]string{r.entity, r.part}, [2]string{r.entity, r.whole})
	}
	return !slices.ContainsFunc(needed, func(name [2]string) bool { return d.attribute(name[0], name[1]) == nil })
}

// A class is what the name in an entity facet stands for: just one entity or, with typedBy, the occurrences of a type.
type class struct {
	name            string
	entity, typedBy *schema.Entity
}

// typedOccurrences are the classes that IFC2X3 tells apart only by their types, by the entity of their occurrences.
// The type of IfcPump is IfcPumpType.
var typedOccurrences = [][2]string{
	{"DistributionControlElement", "Actuator Alarm Controller FlowInstrument Sensor"},
	{"ElementComponent", "VibrationIsolator"},
	{"EnergyConversionDevice", "AirToAirHeatRecovery Boiler Chiller Coil Condenser CooledBeam CoolingTower ElectricGenerator ElectricMotor " +
		"EvaporativeCooler Evaporator HeatExchanger Humidifier MotorConnection Transformer TubeBundle UnitaryEquipment"},
	{"FlowController", "AirTerminalBox Damper ElectricTimeControl FlowMeter ProtectiveDevice SwitchingDevice Valve"},
	{"FlowFitting", "CableCarrierFitting DuctFitting JunctionBox PipeFitting"},
	{"FlowMovingDevice", "Compressor Fan Pump"},
	{"FlowSegment", "CableCarrierSegment CableSegment DuctSegment PipeSegment"},
	{"FlowStorageDevice", "ElectricFlowStorageDevice Tank"},
	{"FlowTerminal", "AirTerminal ElectricAppliance FireSuppressionTerminal Lamp LightFixture Outlet SanitaryTerminal SpaceHeater " +
		"StackTerminal WasteTerminal"},
	{"FlowTreatmentDevice", "DuctSilencer Filter"},
	{"FurnishingElement", "Furniture SystemFurnitureElement"},
}

// classes yields all that an entity facet can name.
func (d *dictionary) classes(yield func(class) bool) {
	for _, e := range d.Entities {
		if !yield(class{name: strings.ToUpper(e.Key), entity: e}) {
			return
		}
	}
	for _, group := range typedOccurrences {
		for name := range strings.FieldsSeq(group[1]) {
			if d.Entity("Ifc"+name) != nil {
				continue
			}
			c := class{strings.ToUpper("Ifc" + name), d.Entity("Ifc" + group[0]), d.Entity("Ifc" + name + "Type")}
			if c.entity != nil && c.typedBy != nil && !yield(c) {
				return
			}
		}
	}
}

// TypedClasses returns the names that are no entity of a schema, but stand for the occurrences of a type.
func TypedClasses(s *schema.Schema) (names []string) {
	for c := range newDictionary(s).classes {
		if c.typedBy != nil {
			names = append(names, c.name)
		}
	}
	return names
}

func (d *dictionary) classesNamed(c *constraint) []class {
	found, isKnown := d.named[c]
	if !isKnown {
		for candidate := range d.classes {
			if c.accepts(candidate.name) {
				found = append(found, candidate)
			}
		}
		d.named[c] = found
	}
	return found
}

// entitiesNamed returns those that an element of such a class can be just an instance of.
func (d *dictionary) entitiesNamed(c *constraint) (entities []*schema.Entity) {
	for _, found := range d.classesNamed(c) {
		if entities = append(entities, found.entity); found.typedBy != nil {
			entities = append(entities, found.entity.Descendants()...)
		}
	}
	return entities
}

// subjectsOf returns the entities that a specification can apply to.
func (d *dictionary) subjectsOf(s *specification) []*schema.Entity {
	subjects := d.Entities
	for _, f := range s.applicability {
		if e, ok := f.(*entity); ok {
			subjects = common(d.entitiesNamed(e.name), subjects)
		}
	}
	return subjects
}

func common(these, those []*schema.Entity) []*schema.Entity {
	return slices.DeleteFunc(slices.Clone(these), func(e *schema.Entity) bool { return !slices.Contains(those, e) })
}

// isAnyOf takes an entity that may be nil, and names that the schema may lack.
func isAnyOf(s *schema.Schema, e *schema.Entity, names ...string) bool {
	return e != nil && slices.ContainsFunc(names, func(name string) bool { return s.Entity(name) != nil && e.IsA(s.Entity(name)) })
}

// includes reports whether any of some entities is a kind of one of those with some names.
func (d *dictionary) includes(entities []*schema.Entity, names ...string) bool {
	return slices.ContainsFunc(entities, func(e *schema.Entity) bool { return isAnyOf(d.Schema, e, names...) })
}

// declarations returns all the attributes of some entities, with the redeclarations.
func (d *dictionary) declarations(entities []*schema.Entity) (attributes []*schema.Attribute) {
	seen := map[*schema.Entity]bool{}
	for _, e := range entities {
		for _, owner := range e.Lineage() {
			if seen[owner] {
				continue
			}
			// The checker reports a declaration that cannot be read.
			if body, err := owner.Body(); err == nil {
				attributes = append(attributes, body.Attributes...)
			}
			seen[owner] = true
		}
	}
	return attributes
}

// attributesOf returns the explicit attributes of some entities whose names pass a test.
func (d *dictionary) attributesOf(entities []*schema.Entity, isWanted func(name string) bool) []*schema.Attribute {
	return slices.DeleteFunc(d.declarations(entities), func(a *schema.Attribute) bool {
		return a.Kind != schema.Explicit || a.Original != a || !isWanted(a.Name.Text)
	})
}

// attribute returns nil if the version has no such entity, or that no such attribute.
func (d *dictionary) attribute(entity, name string) *schema.Attribute {
	e := d.Entity(entity)
	if e == nil {
		return nil
	}
	a, _ := e.Attribute(ir.Name{Text: name})
	return a
}

// dataType returns nil unless a name is that of a defined type, in capitals.
func (d *dictionary) dataType(name string) *schema.DefinedType {
	t, _ := d.Root.Lookup(name).(*schema.DefinedType)
	if t == nil || name != strings.ToUpper(name) {
		return nil
	}
	if loaded, err := t.Type(); err != nil || loaded.Base().Kind == schema.Select {
		return nil
	}
	return t
}

// abstractClasses are those that people name to mean all their subtypes. The built-in dictionaries do not say which entities are abstract.
var abstractClasses = strings.Fields(`IfcRoot IfcObjectDefinition IfcObject IfcContext IfcProduct IfcElement IfcBuildingElement
	IfcElementType IfcBuildingElementType IfcElementComponent IfcReinforcingElement IfcFeatureElement IfcSpatialElement
	IfcSpatialStructureElement IfcPort IfcControl IfcProcess IfcResource IfcRelationship`)

func isAbstract(e *schema.Entity) bool { return slices.Contains(abstractClasses, e.Name) }

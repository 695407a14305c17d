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

// includes reports whether any of some entities is a kind of the one with a name.
func (d *dictionary) includes(entities []*schema.Entity, name string) bool {
	e := d.Entity(name)
	return e != nil && slices.ContainsFunc(entities, func(other *schema.Entity) bool { return other.IsA(e) })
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

func isAbstract(e *schema.Entity) bool {
	body, err := e.Body()
	return err == nil && body.Abstract
}

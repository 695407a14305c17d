package builtin

import (
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

const (
	object    = "IfcObjectDefinition"
	toType    = "<- IfcRelDefinesByType.RelatedObjects[i] IfcRelDefinesByType.RelatingType -> IfcTypeObject"
	toOwnSets = "((<- IfcRelDefinesByProperties.RelatedObjects[i] IfcRelDefinesByProperties.RelatingPropertyDefinition -> IfcPropertySetDefinition) " + "(" + ofType + "))"
	ofType    = "IfcTypeObject.HasPropertySets[i] -> IfcPropertySetDefinition"
	contained = "<- IfcRelContainedInSpatialStructure.RelatedElements[i]"
	// toHolder prefers the container, and else takes the whole of a part, the element around an opening, or the opening around a door.
	toHolder = object + " !{IfcBuildingStorey} ((" + contained + " IfcRelContainedInSpatialStructure.RelatingStructure -> " + object + ") (!{" + contained + "} (" +
		"(<- IfcRelAggregates.RelatedObjects[i] IfcRelAggregates.RelatingObject -> " + object + ") " +
		"(<- IfcRelNests.RelatedObjects[i] IfcRelNests.RelatingObject -> " + object + ") " +
		"(<- IfcRelVoidsElement.RelatedOpeningElement IfcRelVoidsElement.RelatingBuildingElement -> " + object + ") " +
		"(<- IfcRelFillsElement.RelatedBuildingElement IfcRelFillsElement.RelatingOpeningElement -> " + object + "))))"
)

var (
	propertyValues = []string{"IfcPropertySingleValue.NominalValue", "IfcPropertyEnumeratedValue.EnumerationValues[i]", "IfcPropertyListValue.ListValues[i]"}
	quantityValues = []string{
		"IfcQuantityLength.LengthValue", "IfcQuantityArea.AreaValue", "IfcQuantityVolume.VolumeValue",
		"IfcQuantityCount.CountValue", "IfcQuantityWeight.WeightValue", "IfcQuantityTime.TimeValue", "IfcQuantityNumber.NumberValue",
	}
)

// inherited returns the ways to what an object reaches by itself or, if that is nothing, what its type reaches.
func inherited(own string) []string {
	return []string{object + " " + own, object + " !{" + object + " " + own + "} " + toType + " " + own}
}

func ifcViews() []view {
	const toLayers = "IfcMaterialLayerSet.MaterialLayers[i] -> IfcMaterialLayer.Material -> IfcMaterial"
	const toProfiles = "IfcMaterialProfileSet.MaterialProfiles[i] -> IfcMaterialProfile.Material -> IfcMaterial"
	sets := []string{object + " " + toOwnSets, object + " " + toType + " " + ofType}
	return []view{
		{"Object", object, []attribute{
			by("storey Object", "{"+toHolder+"}* IfcBuildingStorey"),
			by("type Object", object+" "+toType),
			by("property_sets", sets...),
			by("properties Property", each(sets, "IfcPropertySet.HasProperties[i] -> IfcProperty")...),
			by("quantities Quantity", each(sets, "IfcElementQuantity.Quantities[i] -> IfcPhysicalQuantity")...),
			by("material", each(inherited("<- IfcRelAssociatesMaterial.RelatedObjects[i]"), each([]string{"IfcRelAssociatesMaterial.RelatingMaterial ->"},
				"IfcMaterial", "IfcMaterialList.Materials[i] -> IfcMaterial", "IfcMaterialLayer.Material -> IfcMaterial", toLayers,
				"IfcMaterialLayerSetUsage.ForLayerSet -> "+toLayers, "IfcMaterialProfile.Material -> IfcMaterial", toProfiles,
				"IfcMaterialProfileSetUsage.ForProfileSet -> "+toProfiles, "IfcMaterialConstituent.Material -> IfcMaterial",
				"IfcMaterialConstituentSet.MaterialConstituents[i] -> IfcMaterialConstituent.Material -> IfcMaterial")...)...),
		}},
		{"Property", "IfcProperty", []attribute{by("value", propertyValues...)}},
		{"Quantity", "IfcPhysicalQuantity", []attribute{by("value", quantityValues...)}},
	}
}

// setViews makes an entity of each word in a query that names a set, with an
// attribute for each word that stands where an attribute's name could.
func setViews(s *schema.Schema, text string) (views []view) {
	const most = 50
	names := distinctMatches(`(?:\.\s*|\b(?:attr|name)\s*=\s*["']\s*)([A-Za-z]\w*)`, text)
	sets := distinctMatches(`\b((?i:Pset|Qto|Set)_\w+)`, text)
	names = slices.DeleteFunc(names, func(name string) bool {
		return slices.Contains(sets, name) || slices.ContainsFunc(ifcViews()[0].attributes, func(a attribute) bool { return strings.Fields(a.name)[0] == name })
	})
	for _, name := range sets {
		set := toOwnSets + " " + called("IfcRoot", strings.TrimPrefix(name, "Set_"))
		v := view{name: name, path: object + " {((" + object + " " + set + ") (" + object + " " + toType + " " + set + "))}"}
		for _, property := range names {
			// Those of every object, such as Name, stay the object's.
			if _, err := s.Entity("IfcRoot").Attribute(ir.Name{Text: property}); err == nil || len(v.attributes) == most {
				continue
			}
			found := set + " ((IfcPropertySet.HasProperties[i] -> IfcProperty " + called("IfcProperty", property) +
				") (IfcElementQuantity.Quantities[i] -> IfcPhysicalQuantity " + called("IfcPhysicalQuantity", property) + "))"
			values := slices.DeleteFunc(slices.Concat(propertyValues, quantityValues), func(path string) bool {
				entity, _, _ := strings.Cut(path, ".")
				return s.Entity(entity) == nil
			})
			paths := each(inherited(found), "(("+strings.Join(values, ") (")+"))")
			if _, err := typeinfo.Of(s, s.Entity(object)).Attributes(ir.Name{Text: property}); err == nil {
				paths = append(paths, object+" !{"+object+" "+found+"} !{"+object+" "+toType+" "+found+"} "+object+"."+property)
			}
			v.attributes = append(v.attributes, by(property, paths...))
		}
		if views = append(views, v); len(views) == most {
			break
		}
	}
	return views
}

// called lets the underscores of a name stand for blanks, since an identifier has none.
func called(entity, name string) string {
	return "{(" + entity + ".Name = '" + name + "') (" + entity + ".Name = '" + strings.ReplaceAll(name, "_", " ") + "')}"
}

func distinctMatches(pattern, text string) (names []string) {
	seen := map[string]bool{}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		if key := strings.ToLower(match[1]); !seen[key] {
			seen[key], names = true, append(names, match[1])
		}
	}
	return names
}

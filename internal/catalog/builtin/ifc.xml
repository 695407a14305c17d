<?xml version="1.0" encoding="UTF-8"?>
<!-- It serves several schemas, so a path that names what one of them lacks is left out there. -->
<mapping_table name="ifc" optional="yes">
  <ae entity="Object">
    <description>An object, a type or a project.</description>
    <refpath>IfcObjectDefinition</refpath>
    <aa attribute="storey" assertion_to="Object">
      <description>The nearest storey.</description>
      <refpath>{Object.holder}* IfcBuildingStorey</refpath>
    </aa>
    <aa attribute="space" assertion_to="Object">
      <description>The nearest space.</description>
      <refpath>Object.above -> ((IfcSpace) ({Object !{IfcSpace} Object.above}* IfcSpace))</refpath>
    </aa>
    <aa attribute="building" assertion_to="Object">
      <description>The nearest building.</description>
      <refpath>Object.above -> ((IfcBuilding) ({Object !{IfcBuilding} Object.above}* IfcBuilding))</refpath>
    </aa>
    <aa attribute="holder" private="yes">
      <refpath>Object !{IfcBuildingStorey} Object.above</refpath>
    </aa>
    <aa attribute="above" private="yes">
      <description>Its container, or else its whole, its host, or the opening that it fills.</description>
      <refpath><![CDATA[
        IfcObjectDefinition (
        (<- IfcRelContainedInSpatialStructure.RelatedElements[i] IfcRelContainedInSpatialStructure.RelatingStructure -> IfcObjectDefinition)
        (!{<- IfcRelContainedInSpatialStructure.RelatedElements[i]} (
        (<- IfcRelAggregates.RelatedObjects[i] IfcRelAggregates.RelatingObject -> IfcObjectDefinition)
        (<- IfcRelNests.RelatedObjects[i] IfcRelNests.RelatingObject -> IfcObjectDefinition)
        (<- IfcRelVoidsElement.RelatedOpeningElement IfcRelVoidsElement.RelatingBuildingElement -> IfcObjectDefinition)
        (<- IfcRelFillsElement.RelatedBuildingElement IfcRelFillsElement.RelatingOpeningElement -> IfcObjectDefinition))))
      ]]></refpath>
    </aa>
    <aa attribute="host" assertion_to="Object">
      <description>The element in whose opening it stands, or of which it is an opening or another feature.</description>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelFillsElement.RelatedBuildingElement IfcRelFillsElement.RelatingOpeningElement -> IfcOpeningElement
        <- IfcRelVoidsElement.RelatedOpeningElement IfcRelVoidsElement.RelatingBuildingElement -> IfcElement
      ]]></refpath>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelVoidsElement.RelatedOpeningElement IfcRelVoidsElement.RelatingBuildingElement -> IfcElement
      ]]></refpath>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelProjectsElement.RelatedFeatureElement IfcRelProjectsElement.RelatingElement -> IfcElement
      ]]></refpath>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelAdheresToElement.RelatedSurfaceFeatures[i] IfcRelAdheresToElement.RelatingElement -> IfcElement
      ]]></refpath>
    </aa>
    <aa attribute="whole" assertion_to="Object">
      <description>What aggregates or nests it.</description>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelAggregates.RelatedObjects[i] IfcRelAggregates.RelatingObject -> IfcObjectDefinition
      ]]></refpath>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelNests.RelatedObjects[i] IfcRelNests.RelatingObject -> IfcObjectDefinition
      ]]></refpath>
    </aa>
    <aa attribute="parts" assertion_to="Object">
      <description>What it aggregates or nests, one level down.</description>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelAggregates.RelatingObject IfcRelAggregates.RelatedObjects[i] -> IfcObjectDefinition
      ]]></refpath>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelNests.RelatingObject IfcRelNests.RelatedObjects[i] -> IfcObjectDefinition
      ]]></refpath>
    </aa>
    <aa attribute="groups" assertion_to="Object">
      <description>Each group that it is in, at any depth.</description>
      <refpath><![CDATA[
        {IfcObjectDefinition (
        (<- IfcRelAssignsToGroup.RelatedObjects[i] IfcRelAssignsToGroup.RelatingGroup -> IfcGroup)
        (IfcGroup Object.whole -> IfcGroup))}*
      ]]></refpath>
    </aa>
    <aa attribute="systems" assertion_to="Object">
      <description>Those that are systems, and no zones.</description>
      <refpath>Object.groups -> IfcSystem !{IfcZone}</refpath>
    </aa>
    <aa attribute="zones" assertion_to="Object">
      <refpath>Object.groups -> IfcZone</refpath>
    </aa>
    <aa attribute="type" assertion_to="Object">
      <description>Its type.</description>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelDefinesByType.RelatedObjects[i] IfcRelDefinesByType.RelatingType -> IfcTypeObject
      ]]></refpath>
    </aa>
    <aa attribute="predefined_type">
      <description>Its type's, unless that is NOTDEFINED, or else its own. It is text: the item in capitals, or what the user defined.</description>
      <refpath>Object.type_kind</refpath>
      <refpath>Object !{Object.type_kind} Object.own_kind</refpath>
    </aa>
    <aa attribute="is_user_defined">
      <description>TRUE if the item behind that is USERDEFINED, and else unset.</description>
      <alt_map><refpath>Object {Object.type.kind_item = 'USERDEFINED'}</refpath><formula>TRUE</formula></alt_map>
      <alt_map><refpath>Object {Object.kind_item = 'USERDEFINED'} !{Object.type_kind}</refpath><formula>TRUE</formula></alt_map>
    </aa>
    <aa attribute="type_kind" private="yes">
      <refpath>Object.type -> Object {Object.own_kind != 'NOTDEFINED'} {Object.own_kind != 'USERDEFINED'} Object.own_kind</refpath>
    </aa>
    <aa attribute="own_kind" private="yes">
      <refpath>Object {Object.kind_item != 'USERDEFINED'} Object.kind_item</refpath>
      <refpath>Object !{Object.kind_item != 'USERDEFINED'} Object.kind_text</refpath>
      <refpath>Object {Object.kind_item = 'USERDEFINED'} !{Object.kind_text} Object.kind_item</refpath>
    </aa>
    <aa attribute="kind_item" private="yes">
      <alt_map><refpath>IfcObjectDefinition</refpath><formula>ITEM_NAME(SELF.PredefinedType)</formula></alt_map>
    </aa>
    <aa attribute="kind_text" private="yes">
      <refpath>IfcObject.ObjectType</refpath>
      <refpath>IfcElementType.ElementType</refpath>
      <refpath>IfcSpatialElementType.ElementType</refpath>
      <refpath>IfcTypeProcess.ProcessType</refpath>
      <refpath>IfcTypeResource.ResourceType</refpath>
    </aa>
    <aa attribute="classifications" assertion_to="Classification">
      <description>Its own, and its type's in any other system.</description>
      <refpath>Object.own_classifications</refpath>
      <refpath>Object !{Object.own_classifications} Object.type.own_classifications</refpath>
      <alt_map>
        <refpath>Object {Object.own_classifications} {Object.type.own_classifications}</refpath>
        <formula><![CDATA[
          QUERY(c <* LIST_OF(t, SELF\Object.type, LIST_OF(r, t.HasAssociations, r.RelatingClassification)) |
            NOT (NVL(c\Classification.system, '') IN LIST_OF(r, QUERY(a <* SELF.HasAssociations | EXISTS(a.RelatingClassification)),
              NVL(r.RelatingClassification\Classification.system, ''))))
        ]]></formula>
      </alt_map>
    </aa>
    <aa attribute="classification(system)">
      <description>The code in a system: its own, or else its type's. In the name, * is any text and \* a star.</description>
      <refpath>Object.classified($system).code</refpath>
      <refpath>Object !{Object.classified($system)} Object.type.classified($system).code</refpath>
    </aa>
    <aa attribute="classified(system)" assertion_to="Classification" private="yes">
      <refpath>Object.own_classifications -> Classification {Classification.system ~ $system}</refpath>
    </aa>
    <aa attribute="own_classifications" assertion_to="Classification" private="yes">
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelAssociatesClassification.RelatedObjects[i]
        IfcRelAssociatesClassification.RelatingClassification -> Classification
      ]]></refpath>
    </aa>
    <aa attribute="material" assertion_to="Material">
      <description>Each material, through layers, profiles and constituents: its own, or else its type's.</description>
      <refpath>Object.material_use -> IfcMaterial</refpath>
      <refpath>Object.material_use -> IfcMaterialList.Materials[i] -> IfcMaterial</refpath>
      <refpath>Object.material_use -> IfcMaterialLayer.Material -> IfcMaterial</refpath>
      <refpath>
        Object.material_use ->
        IfcMaterialLayerSet.MaterialLayers[i] -> IfcMaterialLayer.Material -> IfcMaterial
      </refpath>
      <refpath>
        Object.material_use ->
        IfcMaterialLayerSetUsage.ForLayerSet -> IfcMaterialLayerSet.MaterialLayers[i] -> IfcMaterialLayer.Material -> IfcMaterial
      </refpath>
      <refpath>Object.material_use -> IfcMaterialProfile.Material -> IfcMaterial</refpath>
      <refpath>
        Object.material_use ->
        IfcMaterialProfileSet.MaterialProfiles[i] -> IfcMaterialProfile.Material -> IfcMaterial
      </refpath>
      <refpath>
        Object.material_use ->
        IfcMaterialProfileSetUsage.ForProfileSet -> IfcMaterialProfileSet.MaterialProfiles[i] -> IfcMaterialProfile.Material -> IfcMaterial
      </refpath>
      <refpath>Object.material_use -> IfcMaterialConstituent.Material -> IfcMaterial</refpath>
      <refpath>
        Object.material_use ->
        IfcMaterialConstituentSet.MaterialConstituents[i] -> IfcMaterialConstituent.Material -> IfcMaterial
      </refpath>
    </aa>
    <aa attribute="layers">
      <description>Each layer, in order: its own, or else its type's.</description>
      <refpath>
        Object.material_use -> ((IfcMaterialLayerSet) (IfcMaterialLayerSetUsage.ForLayerSet -> IfcMaterialLayerSet))
        IfcMaterialLayerSet.MaterialLayers[i] -> IfcMaterialLayer
      </refpath>
      <refpath>Object.material_use -> IfcMaterialLayer</refpath>
    </aa>
    <aa attribute="material_use" private="yes">
      <refpath>Object.own_material_use</refpath>
      <refpath><![CDATA[Object !{<- IfcRelAssociatesMaterial.RelatedObjects[i]} Object.type.own_material_use]]></refpath>
    </aa>
    <aa attribute="own_material_use" private="yes">
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelAssociatesMaterial.RelatedObjects[i]
        IfcRelAssociatesMaterial.RelatingMaterial
      ]]></refpath>
    </aa>
    <aa attribute="property_sets">
      <description>Its own sets and its type's.</description>
      <refpath>Object.own_sets</refpath>
      <refpath>Object.type.own_sets</refpath>
    </aa>
    <aa attribute="own_sets" private="yes">
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelDefinesByProperties.RelatedObjects[i]
        IfcRelDefinesByProperties.RelatingPropertyDefinition -> IfcPropertySetDefinition
      ]]></refpath>
      <refpath>IfcTypeObject.HasPropertySets[i] -> IfcPropertySetDefinition</refpath>
    </aa>
    <aa attribute="set(name)" private="yes">
      <refpath>Object.property_sets -> IfcPropertySetDefinition {IfcPropertySetDefinition.Name ~ $name}</refpath>
    </aa>
    <aa attribute="properties" assertion_to="Property">
      <description>The properties in those sets.</description>
      <refpath>Object.property_sets -> IfcPropertySet.HasProperties[i] -> IfcProperty</refpath>
    </aa>
    <aa attribute="quantities" assertion_to="Quantity">
      <description>The quantities in those sets.</description>
      <refpath>Object.property_sets -> IfcElementQuantity.Quantities[i] -> IfcPhysicalQuantity</refpath>
    </aa>
    <aa attribute="effective_properties" assertion_to="Effective_property">
      <description>Its properties and quantities, and those of its type that it does not override.</description>
      <alt_map>
        <formula><![CDATA[
          LIST_OF(s, SELF\Object.property_sets, LIST_OF(p, QUERY(m <* s.HasProperties |
            NOT (s IN SELF\Object.type.property_sets) OR NOT (m.Name IN LIST_OF(own,
              QUERY(o <* SELF\Object.property_sets | (o.Name = s.Name) AND NOT (o IN SELF\Object.type.property_sets)),
              LIST_OF(q, NVL(own.HasProperties, own.Quantities), NVL(q.Name, ''))))),
            IfcPropertySet(?, ?, s.Name, ?, [p])))
        ]]></formula>
      </alt_map>
      <alt_map>
        <formula><![CDATA[
          LIST_OF(s, SELF\Object.property_sets, LIST_OF(p, QUERY(m <* s.Quantities |
            NOT (s IN SELF\Object.type.property_sets) OR NOT (m.Name IN LIST_OF(own,
              QUERY(o <* SELF\Object.property_sets | (o.Name = s.Name) AND NOT (o IN SELF\Object.type.property_sets)),
              LIST_OF(q, NVL(own.HasProperties, own.Quantities), NVL(q.Name, ''))))),
            IfcElementQuantity(?, ?, s.Name, ?, ?, [p])))
        ]]></formula>
      </alt_map>
    </aa>
    <aa attribute="effective_sets" assertion_to="IfcPropertySetDefinition">
      <description>For each name among its sets, a computed set with its own members and those of its type that it does not override.</description>
      <alt_map>
        <formula><![CDATA[
          LIST_OF(s, QUERY(t <* SELF\Object.property_sets | EXISTS(t.HasProperties)), IfcPropertySet(?, ?, s.Name, ?,
            LIST_OF(e, QUERY(o <* SELF\Object.effective_properties | o\IfcRoot.Name = s.Name), e.HasProperties)))
        ]]></formula>
      </alt_map>
      <alt_map>
        <formula><![CDATA[
          LIST_OF(s, QUERY(t <* SELF\Object.property_sets | EXISTS(t.Quantities)), IfcElementQuantity(?, ?, s.Name, ?, ?,
            LIST_OF(e, QUERY(o <* SELF\Object.effective_properties | o\IfcRoot.Name = s.Name), e.Quantities)))
        ]]></formula>
      </alt_map>
    </aa>
    <aa attribute="property(set, name)">
      <description>The value of a property or quantity: its own, or else its type's. In a name, * is any text and \* a star.</description>
      <refpath>Object.entry($set, $name) -> ((Property.value) (Quantity.value))</refpath>
    </aa>
    <aa attribute="property(set, name, member)">
      <description>The value of a member of a complex property or quantity.</description>
      <refpath>
        Object.entry($set, $name) -> (
        (IfcComplexProperty.HasProperties[i] -> IfcProperty {IfcProperty.Name ~ $member} Property.value)
        (IfcPhysicalComplexQuantity.HasQuantities[i] -> IfcPhysicalQuantity {IfcPhysicalQuantity.Name ~ $member} Quantity.value))
      </refpath>
    </aa>
    <aa attribute="entry(set, name)" private="yes">
      <refpath>Object.own_entry($set, $name)</refpath>
      <refpath>Object !{Object.own_entry($set, $name)} Object.type.own_entry($set, $name)</refpath>
    </aa>
    <aa attribute="own_entry(set, name)" private="yes">
      <refpath>
        Object.own_sets -> IfcPropertySetDefinition {IfcPropertySetDefinition.Name ~ $set} (
        (IfcPropertySet.HasProperties[i] -> IfcProperty {IfcProperty.Name ~ $name})
        (IfcElementQuantity.Quantities[i] -> IfcPhysicalQuantity {IfcPhysicalQuantity.Name ~ $name}))
      </refpath>
    </aa>
  </ae>

  <ae entity="Property">
    <description>A property of any kind.</description>
    <refpath>IfcProperty</refpath>
    <aa attribute="value">
      <description>Its value, its list, its bounds and set point, its defined values, what it refers to, or its members.</description>
      <refpath>IfcPropertySingleValue.NominalValue</refpath>
      <refpath>IfcPropertyEnumeratedValue.EnumerationValues[i]</refpath>
      <refpath>IfcPropertyListValue.ListValues[i]</refpath>
      <refpath>IfcPropertyBoundedValue.(LowerBoundValue, UpperBoundValue, SetPointValue)</refpath>
      <refpath>IfcPropertyTableValue.DefinedValues[i]</refpath>
      <refpath>IfcPropertyReferenceValue.PropertyReference</refpath>
      <refpath>IfcComplexProperty.HasProperties[i] -> IfcProperty</refpath>
    </aa>
    <aa attribute="defining_values">
      <description>Those of a table, by which its values are looked up.</description>
      <refpath>IfcPropertyTableValue.DefiningValues[i]</refpath>
    </aa>
  </ae>

  <ae entity="Quantity">
    <description>A quantity of any kind.</description>
    <refpath>IfcPhysicalQuantity</refpath>
    <aa attribute="value">
      <description>Its measure, or its members.</description>
      <refpath>IfcQuantityLength.LengthValue</refpath>
      <refpath>IfcQuantityArea.AreaValue</refpath>
      <refpath>IfcQuantityVolume.VolumeValue</refpath>
      <refpath>IfcQuantityCount.CountValue</refpath>
      <refpath>IfcQuantityWeight.WeightValue</refpath>
      <refpath>IfcQuantityTime.TimeValue</refpath>
      <refpath>IfcQuantityNumber.NumberValue</refpath>
      <refpath>IfcPhysicalComplexQuantity.HasQuantities[i] -> IfcPhysicalQuantity</refpath>
    </aa>
  </ae>

  <ae entity="Effective_property">
    <description>A property or quantity with the name of its set. No file holds one: it is a computed set with one member.</description>
    <refpath>IfcPropertySetDefinition !{IfcPropertySetDefinition.GlobalId}</refpath>
    <aa attribute="set">
      <refpath>IfcPropertySetDefinition.Name</refpath>
    </aa>
    <aa attribute="name">
      <refpath>Effective_property.source -> ((IfcProperty.Name) (IfcPhysicalQuantity.Name))</refpath>
    </aa>
    <aa attribute="value">
      <refpath>Effective_property.source -> ((Property.value) (Quantity.value))</refpath>
    </aa>
    <aa attribute="source">
      <description>The property or quantity itself.</description>
      <refpath>IfcPropertySet.HasProperties[i] -> IfcProperty</refpath>
      <refpath>IfcElementQuantity.Quantities[i] -> IfcPhysicalQuantity</refpath>
    </aa>
  </ae>

  <ae entity="Material">
    <description>A material.</description>
    <refpath>IfcMaterial</refpath>
    <aa attribute="property_sets">
      <refpath><![CDATA[IfcMaterial <- IfcMaterialProperties.Material]]></refpath>
    </aa>
    <aa attribute="properties" assertion_to="Property">
      <refpath>Material.property_sets -> IfcExtendedProperties.Properties[i] -> IfcProperty</refpath>
      <refpath>Material.property_sets -> IfcExtendedMaterialProperties.ExtendedProperties[i] -> IfcProperty</refpath>
    </aa>
    <aa attribute="property(set, name)">
      <description>The value of a property.</description>
      <refpath>
        Material.property_sets -> IfcExtendedProperties {IfcExtendedProperties.Name ~ $set}
        IfcExtendedProperties.Properties[i] -> IfcProperty {IfcProperty.Name ~ $name} Property.value
      </refpath>
      <refpath>
        Material.property_sets -> IfcExtendedMaterialProperties {IfcExtendedMaterialProperties.Name ~ $set}
        IfcExtendedMaterialProperties.ExtendedProperties[i] -> IfcProperty {IfcProperty.Name ~ $name} Property.value
      </refpath>
    </aa>
  </ae>

  <ae entity="Resource_object">
    <description>A profile, a material, or what holds materials, such as a layer or a set of them.</description>
    <refpath>IfcMaterialSelect</refpath>
    <refpath>IfcProfileDef</refpath>
    <aa attribute="extended_sets">
      <description>Its named sets of properties.</description>
      <refpath><![CDATA[IfcMaterialDefinition <- IfcMaterialProperties.Material]]></refpath>
      <refpath><![CDATA[IfcMaterial <- IfcExtendedMaterialProperties.Material]]></refpath>
      <refpath><![CDATA[IfcProfileDef <- IfcProfileProperties.ProfileDefinition IfcExtendedProperties]]></refpath>
    </aa>
    <aa attribute="external_classifications" assertion_to="Classification">
      <description>What it is classified as.</description>
      <refpath><![CDATA[
        IfcResourceObjectSelect <- IfcExternalReferenceRelationship.RelatedResourceObjects[i]
        IfcExternalReferenceRelationship.RelatingReference -> IfcClassificationReference
      ]]></refpath>
      <refpath><![CDATA[
        IfcMaterial <- IfcMaterialClassificationRelationship.ClassifiedMaterial
        IfcMaterialClassificationRelationship.MaterialClassifications[i] -> Classification
      ]]></refpath>
    </aa>
    <aa attribute="material_names">
      <description>Its name and category, and those of the sets, layers, profiles, constituents and materials that it holds.</description>
      <refpath>Resource_object.own_names</refpath>
      <refpath>{Resource_object.piece}* Resource_object.own_names</refpath>
    </aa>
    <aa attribute="own_names" private="yes">
      <refpath>IfcMaterial.Name</refpath>
      <refpath>IfcMaterial.Category</refpath>
      <refpath>IfcMaterialLayerSet.LayerSetName</refpath>
      <refpath>IfcMaterialLayer.Name</refpath>
      <refpath>IfcMaterialLayer.Category</refpath>
      <refpath>IfcMaterialProfileSet.Name</refpath>
      <refpath>IfcMaterialProfile.Name</refpath>
      <refpath>IfcMaterialProfile.Category</refpath>
      <refpath>IfcMaterialConstituentSet.Name</refpath>
      <refpath>IfcMaterialConstituent.Name</refpath>
      <refpath>IfcMaterialConstituent.Category</refpath>
    </aa>
    <aa attribute="piece" private="yes">
      <refpath>IfcMaterialList.Materials[i] -> IfcMaterial</refpath>
      <refpath>IfcMaterialLayerSetUsage.ForLayerSet -> IfcMaterialLayerSet</refpath>
      <refpath>IfcMaterialLayerSet.MaterialLayers[i] -> IfcMaterialLayer</refpath>
      <refpath>IfcMaterialLayer.Material -> IfcMaterial</refpath>
      <refpath>IfcMaterialProfileSetUsage.ForProfileSet -> IfcMaterialProfileSet</refpath>
      <refpath>IfcMaterialProfileSetUsageTapering.ForProfileEndSet -> IfcMaterialProfileSet</refpath>
      <refpath>IfcMaterialProfileSet.MaterialProfiles[i] -> IfcMaterialProfile</refpath>
      <refpath>IfcMaterialProfile.Material -> IfcMaterial</refpath>
      <refpath>IfcMaterialConstituentSet.MaterialConstituents[i] -> IfcMaterialConstituent</refpath>
      <refpath>IfcMaterialConstituent.Material -> IfcMaterial</refpath>
    </aa>
  </ae>

  <ae entity="Classification">
    <description>What an object is classified as: an entry of a system, or the system as a whole.</description>
    <refpath>IfcClassificationReference</refpath>
    <refpath>IfcClassification</refpath>
    <refpath>IfcClassificationNotation</refpath>
    <aa attribute="code">
      <refpath>IfcClassificationReference.Identification</refpath>
      <refpath>IfcClassificationReference.ItemReference</refpath>
      <refpath>IfcClassificationNotation.NotationFacets[i] -> IfcClassificationNotationFacet.NotationValue</refpath>
    </aa>
    <aa attribute="codes">
      <description>Its code, and those of the entries above it.</description>
      <refpath>Classification.code</refpath>
      <refpath>{IfcClassificationReference.ReferencedSource -> IfcClassificationReference}* Classification.code</refpath>
    </aa>
    <aa attribute="system">
      <description>The name of its system.</description>
      <refpath>IfcClassification.Name</refpath>
      <refpath>
        {IfcClassificationReference.ReferencedSource -> ((IfcClassificationReference) (IfcClassification))}*
        IfcClassification.Name
      </refpath>
      <refpath><![CDATA[
        IfcClassificationNotation.NotationFacets[i] -> IfcClassificationNotationFacet
        <- IfcClassificationItem.Notation IfcClassificationItem.ItemOf -> IfcClassification.Name
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="Pset_*">
    <description>An object that has the set of this name, or whose type has.</description>
    <refpath>Object {Object.set($entity)}</refpath>
    <aa attribute="*">
      <description>The value of that property or quantity. In both names, an underscore also matches a blank.</description>
      <refpath>Object.property($entity, $attribute)</refpath>
    </aa>
  </ae>

  <ae entity="Qto_*">
    <description>An object that has the quantity set of this name, or whose type has.</description>
    <refpath>Object {Object.set($entity)}</refpath>
    <aa attribute="*">
      <description>The value of that property or quantity. In both names, an underscore also matches a blank.</description>
      <refpath>Object.property($entity, $attribute)</refpath>
    </aa>
  </ae>

  <ae entity="Set_*">
    <description>An object that has the set whose name follows Set_, or whose type has.</description>
    <refpath>Object {Object.set($suffix)}</refpath>
    <aa attribute="*">
      <description>The value of that property or quantity. In both names, an underscore also matches a blank.</description>
      <refpath>Object.property($suffix, $attribute)</refpath>
    </aa>
  </ae>
</mapping_table>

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
    <aa attribute="holder" private="yes">
      <description>Its container, or else its whole, its host, or the opening that it fills.</description>
      <refpath><![CDATA[
        IfcObjectDefinition !{IfcBuildingStorey} (
        (<- IfcRelContainedInSpatialStructure.RelatedElements[i] IfcRelContainedInSpatialStructure.RelatingStructure -> IfcObjectDefinition)
        (!{<- IfcRelContainedInSpatialStructure.RelatedElements[i]} (
        (<- IfcRelAggregates.RelatedObjects[i] IfcRelAggregates.RelatingObject -> IfcObjectDefinition)
        (<- IfcRelNests.RelatedObjects[i] IfcRelNests.RelatingObject -> IfcObjectDefinition)
        (<- IfcRelVoidsElement.RelatedOpeningElement IfcRelVoidsElement.RelatingBuildingElement -> IfcObjectDefinition)
        (<- IfcRelFillsElement.RelatedBuildingElement IfcRelFillsElement.RelatingOpeningElement -> IfcObjectDefinition))))
      ]]></refpath>
    </aa>
    <aa attribute="type" assertion_to="Object">
      <description>Its type.</description>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelDefinesByType.RelatedObjects[i] IfcRelDefinesByType.RelatingType -> IfcTypeObject
      ]]></refpath>
    </aa>
    <aa attribute="material">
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

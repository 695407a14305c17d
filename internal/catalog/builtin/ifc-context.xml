<?xml version="1.0" encoding="UTF-8"?>
<!-- What goes with an instance into a file of its own. The type rules, in package partial, says what each attribute's name means. -->
<mapping_table name="ifc context" optional="yes">
  <ae entity="A_project">
    <refpath>IfcProject</refpath>
    <aa attribute="always">
      <refpath>IfcProject</refpath>
    </aa>
  </ae>

  <ae entity="An_object">
    <refpath>IfcObjectDefinition</refpath>
    <aa attribute="contents">
      <refpath><![CDATA[IfcObjectDefinition <- IfcRelAggregates.RelatingObject IfcRelAggregates.RelatedObjects[i]]]></refpath>
      <refpath><![CDATA[IfcObjectDefinition <- IfcRelNests.RelatingObject IfcRelNests.RelatedObjects[i]]]></refpath>
      <refpath><![CDATA[IfcObjectDefinition <- IfcRelAssignsToGroup.RelatingGroup IfcRelAssignsToGroup.RelatedObjects[i]]]></refpath>
      <refpath><![CDATA[
        IfcObjectDefinition <- IfcRelContainedInSpatialStructure.RelatingStructure
        IfcRelContainedInSpatialStructure.RelatedElements[i]
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="An_element">
    <refpath>IfcElement</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[IfcElement <- IfcRelVoidsElement.RelatingBuildingElement]]></refpath>
      <refpath><![CDATA[IfcElement <- IfcRelVoidsElement.RelatedOpeningElement]]></refpath>
      <refpath><![CDATA[IfcElement <- IfcRelProjectsElement.RelatingElement]]></refpath>
      <refpath><![CDATA[IfcElement <- IfcRelProjectsElement.RelatedFeatureElement]]></refpath>
      <refpath><![CDATA[IfcElement <- IfcRelConnectsPortToElement.RelatedElement]]></refpath>
      <refpath><![CDATA[IfcElement <- IfcRelAdheresToElement.RelatingElement]]></refpath>
      <refpath><![CDATA[
        IfcElement !{<- IfcRelContainedInSpatialStructure.RelatedElements[i]}
        <- IfcRelFillsElement.RelatedBuildingElement
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="A_placement">
    <refpath>IfcLocalPlacement</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[
        IfcLocalPlacement.PlacementRelTo -> IfcObjectPlacement
        !{IfcObjectPlacement.PlacesObject[2]} <- IfcProduct.ObjectPlacement
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="A_shape">
    <refpath>IfcProductDefinitionShape</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[IfcProductDefinitionShape <- IfcShapeAspect.PartOfProductDefinitionShape]]></refpath>
    </aa>
  </ae>

  <ae entity="An_item">
    <refpath>IfcRepresentationItem</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[IfcRepresentationItem <- IfcStyledItem.Item]]></refpath>
      <refpath><![CDATA[IfcRepresentationItem <- IfcIndexedColourMap.MappedTo]]></refpath>
      <refpath><![CDATA[IfcRepresentationItem <- IfcIndexedTextureMap.MappedTo]]></refpath>
    </aa>
  </ae>

  <ae entity="A_material">
    <refpath>IfcMaterial</refpath>
    <refpath>IfcMaterialDefinition</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[IfcMaterial <- IfcMaterialDefinitionRepresentation.RepresentedMaterial]]></refpath>
      <refpath><![CDATA[IfcMaterial <- IfcMaterialProperties.Material]]></refpath>
      <refpath><![CDATA[IfcMaterialDefinition <- IfcMaterialProperties.Material]]></refpath>
      <refpath><![CDATA[IfcMaterial <- IfcMaterialClassificationRelationship.ClassifiedMaterial]]></refpath>
    </aa>
  </ae>

  <ae entity="A_profile">
    <refpath>IfcProfileDef</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[IfcProfileDef <- IfcProfileProperties.ProfileDefinition]]></refpath>
    </aa>
  </ae>

  <ae entity="A_context">
    <refpath>IfcGeometricRepresentationContext</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[IfcGeometricRepresentationContext <- IfcCoordinateOperation.SourceCRS]]></refpath>
    </aa>
  </ae>

  <ae entity="A_relationship">
    <refpath>IfcRelAggregates</refpath>
    <refpath>IfcRelNests</refpath>
    <refpath>IfcRelContainedInSpatialStructure</refpath>
    <refpath>IfcRelDefinesByProperties</refpath>
    <refpath>IfcRelDefinesByType</refpath>
    <refpath>IfcRelAssociates</refpath>
    <refpath>IfcRelAssignsToGroup</refpath>
    <refpath>IfcRelDeclares</refpath>
    <refpath>IfcRelAdheresToElement</refpath>
    <refpath>IfcExternalReferenceRelationship</refpath>
    <refpath>IfcPresentationLayerAssignment</refpath>
    <aa attribute="shared">
      <refpath>IfcRelAggregates.RelatedObjects[i]</refpath>
      <refpath>IfcRelNests.RelatedObjects[i]</refpath>
      <refpath>IfcRelContainedInSpatialStructure.RelatedElements[i]</refpath>
      <refpath>IfcRelDefinesByProperties.RelatedObjects[i]</refpath>
      <refpath>IfcRelDefinesByType.RelatedObjects[i]</refpath>
      <refpath>IfcRelAssociates.RelatedObjects[i]</refpath>
      <refpath>IfcRelAssignsToGroup.RelatedObjects[i]</refpath>
      <refpath>IfcRelDeclares.RelatedDefinitions[i]</refpath>
      <refpath>IfcRelAdheresToElement.RelatedSurfaceFeatures[i]</refpath>
      <refpath>IfcExternalReferenceRelationship.RelatedResourceObjects[i]</refpath>
      <refpath>IfcPresentationLayerAssignment.AssignedItems[i]</refpath>
    </aa>
  </ae>

  <ae entity="A_filling">
    <refpath>IfcRelFillsElement</refpath>
    <aa attribute="between">
      <refpath>IfcRelFillsElement.RelatingOpeningElement</refpath>
      <refpath>IfcRelFillsElement.RelatedBuildingElement</refpath>
    </aa>
  </ae>

  <ae entity="A_connection">
    <refpath>IfcRelConnectsElements</refpath>
    <aa attribute="between">
      <refpath>IfcRelConnectsElements.RelatingElement</refpath>
      <refpath>IfcRelConnectsElements.RelatedElement</refpath>
    </aa>
  </ae>

  <ae entity="A_port_connection">
    <refpath>IfcRelConnectsPorts</refpath>
    <aa attribute="between">
      <refpath>IfcRelConnectsPorts.RelatingPort</refpath>
      <refpath>IfcRelConnectsPorts.RelatedPort</refpath>
    </aa>
  </ae>

  <ae entity="A_boundary">
    <refpath>IfcRelSpaceBoundary</refpath>
    <aa attribute="between">
      <refpath>IfcRelSpaceBoundary.RelatingSpace</refpath>
      <refpath>IfcRelSpaceBoundary.RelatedBuildingElement</refpath>
    </aa>
  </ae>

  <ae entity="A_covering">
    <refpath>IfcRelCoversBldgElements</refpath>
    <aa attribute="between">
      <refpath>IfcRelCoversBldgElements.RelatingBuildingElement</refpath>
      <refpath>IfcRelCoversBldgElements.RelatedCoverings[i]</refpath>
    </aa>
  </ae>

  <ae entity="A_service">
    <refpath>IfcRelServicesBuildings</refpath>
    <aa attribute="between">
      <refpath>IfcRelServicesBuildings.RelatingSystem</refpath>
      <refpath>IfcRelServicesBuildings.RelatedBuildings[i]</refpath>
    </aa>
  </ae>
</mapping_table>

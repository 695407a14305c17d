<?xml version="1.0" encoding="UTF-8"?>
<!-- What goes with an instance into a file of its own. The type rules, in package partial, says what each attribute's name means. -->
<mapping_table name="pdm context" optional="yes">
  <ae entity="A_product">
    <refpath>product</refpath>
    <aa attribute="contents">
      <refpath><![CDATA[product <- product_definition_formation.of_product]]></refpath>
    </aa>
  </ae>

  <ae entity="A_version">
    <refpath>product_definition_formation</refpath>
    <aa attribute="contents">
      <refpath><![CDATA[product_definition_formation <- product_definition.formation]]></refpath>
    </aa>
  </ae>

  <ae entity="A_definition">
    <refpath>product_definition</refpath>
    <aa attribute="contents">
      <refpath><![CDATA[product_definition <- assembly_component_usage.relating_product_definition]]></refpath>
    </aa>
    <aa attribute="needs">
      <refpath><![CDATA[product_definition <- property_definition.definition]]></refpath>
      <refpath><![CDATA[product_definition <- make_from_usage_option.relating_product_definition]]></refpath>
      <refpath><![CDATA[product_definition <- product_definition_context_association.definition]]></refpath>
    </aa>
  </ae>

  <ae entity="A_usage">
    <refpath>assembly_component_usage</refpath>
    <aa attribute="contents">
      <refpath>assembly_component_usage.related_product_definition -> product_definition</refpath>
    </aa>
    <aa attribute="needs">
      <refpath><![CDATA[assembly_component_usage <- property_definition.definition]]></refpath>
    </aa>
  </ae>

  <ae entity="A_property">
    <refpath>property_definition</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[property_definition <- property_definition_representation.definition]]></refpath>
      <refpath><![CDATA[property_definition <- general_property_association.derived_definition]]></refpath>
      <refpath><![CDATA[product_definition_shape <- property_definition.definition]]></refpath>
      <refpath><![CDATA[product_definition_shape <- shape_aspect.of_shape]]></refpath>
      <refpath><![CDATA[product_definition_shape <- geometric_tolerance.toleranced_shape_aspect]]></refpath>
      <refpath><![CDATA[product_definition_shape <- context_dependent_shape_representation.represented_product_relation]]></refpath>
    </aa>
  </ae>

  <ae entity="A_representation">
    <refpath>representation</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[
        representation <- shape_representation_relationship.rep_1
        !{representation_relationship_with_transformation}
      ]]></refpath>
      <refpath><![CDATA[
        representation <- shape_representation_relationship.rep_2
        !{representation_relationship_with_transformation}
      ]]></refpath>
      <refpath><![CDATA[representation <- constructive_geometry_representation_relationship.rep_1]]></refpath>
      <refpath><![CDATA[representation <- styled_item.item]]></refpath>
      <refpath><![CDATA[representation <- presentation_style_by_context.style_context <- styled_item.styles[i]]]></refpath>
    </aa>
  </ae>

  <ae entity="A_placing">
    <refpath>representation_relationship</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[representation_relationship <- context_dependent_over_riding_styled_item.style_context[1]]]></refpath>
      <refpath><![CDATA[representation_relationship <- presentation_style_by_context.style_context <- styled_item.styles[i]]]></refpath>
    </aa>
  </ae>

  <ae entity="An_item">
    <refpath>representation_item</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[
        representation_item <- styled_item.item !{context_dependent_over_riding_styled_item}
        {styled_item.styles[i] -> presentation_style_assignment !{presentation_style_by_context}}
      ]]></refpath>
      <refpath><![CDATA[representation_item <- context_dependent_over_riding_styled_item.style_context[1]]]></refpath>
    </aa>
  </ae>

  <ae entity="A_feature">
    <refpath>shape_aspect</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[shape_aspect <- property_definition.definition]]></refpath>
      <refpath><![CDATA[shape_aspect <- item_identified_representation_usage.definition]]></refpath>
      <refpath><![CDATA[shape_aspect <- shape_aspect_relationship.relating_shape_aspect]]></refpath>
      <refpath><![CDATA[shape_aspect <- dimensional_size.applies_to]]></refpath>
      <refpath><![CDATA[shape_aspect <- geometric_tolerance.toleranced_shape_aspect]]></refpath>
    </aa>
  </ae>

  <ae entity="A_dimension">
    <refpath>dimensional_size</refpath>
    <refpath>dimensional_location</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[((dimensional_size) (dimensional_location)) <- dimensional_characteristic_representation.dimension]]></refpath>
      <refpath><![CDATA[((dimensional_size) (dimensional_location)) <- plus_minus_tolerance.toleranced_dimension]]></refpath>
      <refpath><![CDATA[((dimensional_size) (dimensional_location)) <- geometric_tolerance.toleranced_shape_aspect]]></refpath>
    </aa>
  </ae>

  <ae entity="An_application">
    <refpath>application_context</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[application_context <- application_protocol_definition.application]]></refpath>
    </aa>
  </ae>

  <ae entity="A_category">
    <refpath>product_category</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[product_category <- product_category_relationship.sub_category]]></refpath>
    </aa>
  </ae>

  <ae entity="An_approval">
    <refpath>approval</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[approval <- approval_person_organization.authorized_approval]]></refpath>
      <refpath><![CDATA[approval <- approval_date_time.dated_approval]]></refpath>
    </aa>
  </ae>

  <ae entity="A_file">
    <refpath>document_file</refpath>
    <aa attribute="needs">
      <refpath><![CDATA[document_file <- document_representation_type.represented_document]]></refpath>
      <refpath><![CDATA[document_file <- property_definition.definition]]></refpath>
    </aa>
  </ae>

  <ae entity="A_collection">
    <refpath>product_related_product_category</refpath>
    <refpath>material_designation</refpath>
    <refpath>mechanical_design_geometric_presentation_representation</refpath>
    <refpath>draughting_model</refpath>
    <refpath>presentation_layer_assignment</refpath>
    <refpath>invisibility</refpath>
    <aa attribute="shared">
      <refpath>product_related_product_category.products[i]</refpath>
      <refpath>material_designation.definitions[i]</refpath>
      <refpath>mechanical_design_geometric_presentation_representation.items[i]</refpath>
      <refpath>draughting_model.items[i]</refpath>
      <refpath>presentation_layer_assignment.assigned_items[i]</refpath>
      <refpath>invisibility.invisible_items[i]</refpath>
    </aa>
  </ae>

  <ae entity="An_assignment">
    <refpath>cc_design_approval</refpath>
    <refpath>cc_design_certification</refpath>
    <refpath>cc_design_contract</refpath>
    <refpath>cc_design_date_and_time_assignment</refpath>
    <refpath>cc_design_person_and_organization_assignment</refpath>
    <refpath>cc_design_security_classification</refpath>
    <refpath>cc_design_specification_reference</refpath>
    <refpath>applied_approval_assignment</refpath>
    <refpath>applied_classification_assignment</refpath>
    <refpath>applied_date_and_time_assignment</refpath>
    <refpath>applied_date_assignment</refpath>
    <refpath>applied_document_reference</refpath>
    <refpath>applied_external_identification_assignment</refpath>
    <refpath>applied_identification_assignment</refpath>
    <refpath>applied_organization_assignment</refpath>
    <refpath>applied_person_and_organization_assignment</refpath>
    <refpath>applied_security_classification_assignment</refpath>
    <aa attribute="shared">
      <refpath>cc_design_approval.items[i]</refpath>
      <refpath>cc_design_certification.items[i]</refpath>
      <refpath>cc_design_contract.items[i]</refpath>
      <refpath>cc_design_date_and_time_assignment.items[i]</refpath>
      <refpath>cc_design_person_and_organization_assignment.items[i]</refpath>
      <refpath>cc_design_security_classification.items[i]</refpath>
      <refpath>cc_design_specification_reference.items[i]</refpath>
      <refpath>applied_approval_assignment.items[i]</refpath>
      <refpath>applied_classification_assignment.items[i]</refpath>
      <refpath>applied_date_and_time_assignment.items[i]</refpath>
      <refpath>applied_date_assignment.items[i]</refpath>
      <refpath>applied_document_reference.items[i]</refpath>
      <refpath>applied_external_identification_assignment.items[i]</refpath>
      <refpath>applied_identification_assignment.items[i]</refpath>
      <refpath>applied_organization_assignment.items[i]</refpath>
      <refpath>applied_person_and_organization_assignment.items[i]</refpath>
      <refpath>applied_security_classification_assignment.items[i]</refpath>
    </aa>
  </ae>
</mapping_table>

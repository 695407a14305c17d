<?xml version="1.0" encoding="UTF-8"?>
<!-- It serves several schemas, so a path that names what one of them lacks is left out there. -->
<mapping_table name="pdm" optional="yes">
  <ae entity="Part">
    <description>A product that is not in the category "document".</description>
    <refpath><![CDATA[
      product
      !{product <- product_related_product_category.products[i] product_related_product_category.name = 'document'}
    ]]></refpath>
    <aa attribute="id">
      <refpath>product.id</refpath>
    </aa>
    <aa attribute="name">
      <refpath>product.name</refpath>
    </aa>
    <aa attribute="description">
      <refpath>product.description</refpath>
    </aa>
    <aa attribute="versions" assertion_to="Version">
      <refpath><![CDATA[product <- product_definition_formation.of_product]]></refpath>
    </aa>
    <aa attribute="views" private="yes">
      <refpath><![CDATA[product <- product_definition_formation.of_product <- product_definition.formation]]></refpath>
    </aa>
    <aa attribute="components" assertion_to="Part">
      <description>The parts one level down.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- next_assembly_usage_occurrence.relating_product_definition
        next_assembly_usage_occurrence.related_product_definition -> product_definition
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="all_components" assertion_to="Part">
      <description>The parts at any level below.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        {product_definition <- next_assembly_usage_occurrence.relating_product_definition
        next_assembly_usage_occurrence.related_product_definition -> product_definition}*
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="where_used" assertion_to="Part">
      <description>The parts one level up.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- next_assembly_usage_occurrence.related_product_definition
        next_assembly_usage_occurrence.relating_product_definition -> product_definition
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="all_where_used" assertion_to="Part">
      <description>The parts at any level above.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        {product_definition <- next_assembly_usage_occurrence.related_product_definition
        next_assembly_usage_occurrence.relating_product_definition -> product_definition}*
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="usages" assertion_to="Usage">
      <description>Each occurrence of a component.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- next_assembly_usage_occurrence.relating_product_definition
      ]]></refpath>
    </aa>
    <aa attribute="documents">
      <description>Those assigned to the part, a version or a view.</description>
      <refpath><![CDATA[
        Part.levels <- applied_document_reference.items[i] applied_document_reference.assigned_document -> document
      ]]></refpath>
      <refpath><![CDATA[
        Part.levels <- cc_design_specification_reference.items[i]
        cc_design_specification_reference.assigned_document -> document
      ]]></refpath>
      <refpath>Part.views -> product_definition_with_associated_documents.documentation_ids[i] -> document</refpath>
    </aa>
    <aa attribute="levels" private="yes">
      <refpath>product</refpath>
      <refpath>Part.versions</refpath>
      <refpath>Part.views</refpath>
    </aa>
    <aa attribute="colour">
      <description>Each colour of its own solids, shells and faces.</description>
      <refpath>
        Part.surface_styles -> surface_style_fill_area.fill_area ->
        fill_area_style.fill_styles[i] -> fill_area_style_colour.fill_colour -> colour
      </refpath>
      <refpath>Part.surface_styles -> surface_style_rendering.surface_colour -> colour</refpath>
    </aa>
    <aa attribute="surface_styles" private="yes">
      <refpath><![CDATA[
        Part.shapes -> representation.items[i] -> representation_item (
        (representation_item)
        (manifold_solid_brep.outer -> closed_shell)
        (shell_based_surface_model.sbsm_boundary[i] -> connected_face_set)
        (manifold_solid_brep.outer -> closed_shell connected_face_set.cfs_faces[i] -> face)
        (shell_based_surface_model.sbsm_boundary[i] -> connected_face_set connected_face_set.cfs_faces[i] -> face))
        <- styled_item.item styled_item.styles[i] -> presentation_style_assignment.styles[i] ->
        surface_style_usage.style -> surface_side_style.styles[i]
      ]]></refpath>
    </aa>
    <aa attribute="shapes" private="yes">
      <description>A relationship with a transformation places a component, and is not followed.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- product_definition_shape.definition <- shape_definition_representation.definition
        shape_definition_representation.used_representation -> representation (
        (representation)
        (<- shape_representation_relationship.rep_1
        !{representation_relationship_with_transformation} representation_relationship.rep_2 -> representation)
        (<- shape_representation_relationship.rep_2
        !{representation_relationship_with_transformation} representation_relationship.rep_1 -> representation))
      ]]></refpath>
    </aa>
    <aa attribute="material">
      <description>The name from a material property or designation, or the id of the stock that it is made from.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- material_designation.definitions[i] material_designation.name
      ]]></refpath>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- make_from_usage_option.relating_product_definition make_from_usage_option.related_product_definition ->
        product_definition.formation -> product_definition_formation.of_product -> product.id
      ]]></refpath>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- property_definition.definition {property_definition.name = 'material property'}
        <- property_definition_representation.definition
        property_definition_representation.used_representation -> representation {representation.name = 'material name'}
        representation.items[i] -> descriptive_representation_item.name
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="Version">
    <description>A version of a product.</description>
    <refpath>product_definition_formation</refpath>
    <aa attribute="id">
      <refpath>product_definition_formation.id</refpath>
    </aa>
    <aa attribute="description">
      <refpath>product_definition_formation.description</refpath>
    </aa>
    <aa attribute="part" assertion_to="Part">
      <refpath>product_definition_formation.of_product -> product</refpath>
    </aa>
  </ae>

  <ae entity="Usage">
    <description>An occurrence of a component in an assembly.</description>
    <refpath>next_assembly_usage_occurrence</refpath>
    <aa attribute="id">
      <refpath>next_assembly_usage_occurrence.id</refpath>
    </aa>
    <aa attribute="name">
      <refpath>next_assembly_usage_occurrence.name</refpath>
    </aa>
    <aa attribute="parent" assertion_to="Part">
      <refpath>
        next_assembly_usage_occurrence.relating_product_definition ->
        product_definition.formation -> product_definition_formation.of_product -> product
      </refpath>
    </aa>
    <aa attribute="child" assertion_to="Part">
      <refpath>
        next_assembly_usage_occurrence.related_product_definition ->
        product_definition.formation -> product_definition_formation.of_product -> product
      </refpath>
    </aa>
    <aa attribute="quantity">
      <description>Its stated quantity. Most exporters state none, and write a usage for each piece.</description>
      <refpath>quantified_assembly_component_usage.quantity -> measure_with_unit.value_component</refpath>
    </aa>
  </ae>
</mapping_table>

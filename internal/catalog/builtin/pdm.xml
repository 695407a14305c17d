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
        <- assembly_component_usage.relating_product_definition Usage
        assembly_component_usage.related_product_definition -> product_definition
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="all_components" assertion_to="Part">
      <description>The parts at any level below.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        {product_definition <- assembly_component_usage.relating_product_definition Usage
        assembly_component_usage.related_product_definition -> product_definition}*
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="where_used" assertion_to="Part">
      <description>The parts one level up.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- assembly_component_usage.related_product_definition Usage
        assembly_component_usage.relating_product_definition -> product_definition
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="all_where_used" assertion_to="Part">
      <description>The parts at any level above.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        {product_definition <- assembly_component_usage.related_product_definition Usage
        assembly_component_usage.relating_product_definition -> product_definition}*
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="usages" assertion_to="Usage">
      <description>Each occurrence of a component.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- assembly_component_usage.relating_product_definition Usage
      ]]></refpath>
    </aa>
    <aa attribute="occurrences" assertion_to="Usage">
      <description>Each usage whose component it is.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- assembly_component_usage.related_product_definition Usage
      ]]></refpath>
    </aa>
    <aa attribute="raw" private="yes">
      <refpath><![CDATA[
        product <- product_related_product_category.products[i] {product_related_product_category.name = 'raw material'}
      ]]></refpath>
      <refpath><![CDATA[Part.views -> product_definition <- make_from_usage_option.related_product_definition]]></refpath>
    </aa>
    <aa attribute="total_quantity">
      <description>The number of its pieces in the top assemblies.</description>
      <formula>
        SIZEOF(SELF\Top_part) + SUM_OF(u, SELF\Part.occurrences,
          NVL(u\Usage.quantity, 1) * (SIZEOF(u\Usage.parent\Top_part) + SUM_OF(u, u\Usage.above)))
      </formula>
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
      <refpath><![CDATA[
        Part.shapes -> Shape.styled <- styled_item.item !{context_dependent_over_riding_styled_item}
        styled_item.styles[i] -> Style !{Style.occurrence} Style.colour
      ]]></refpath>
    </aa>
    <aa attribute="shapes" private="yes">
      <description>Mapped items are followed three deep, since plain V1.1 has no repetition.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- product_definition_shape.definition <- shape_definition_representation.definition
        shape_definition_representation.used_representation -> Shape.with_details ->
        Shape.with_mapped -> Shape.with_mapped -> Shape.with_mapped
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
    <aa attribute="density">
      <description>That of its material property, or else that of its stock.</description>
      <refpath>Part.own_density</refpath>
      <refpath><![CDATA[
        Part !{Part.own_density} Part.views -> product_definition
        <- make_from_usage_option.relating_product_definition make_from_usage_option.related_product_definition ->
        product_definition.formation -> product_definition_formation.of_product -> product
        Part.own_density
      ]]></refpath>
    </aa>
    <aa attribute="own_density" private="yes">
      <refpath><![CDATA[
        Part.views -> product_definition
        <- property_definition.definition {property_definition.name = 'material property'}
        <- property_definition_representation.definition
        property_definition_representation.used_representation -> representation {representation.name = 'density'}
        representation.items[i] -> measure_representation_item measure_with_unit.value_component
      ]]></refpath>
    </aa>
    <aa attribute="volume">
      <description>The validation property: its shape's, or else that of each body.</description>
      <refpath>
        Part.validation -> measure_representation_item
        {representation_item.name = 'volume measure'} measure_with_unit.value_component
      </refpath>
    </aa>
    <aa attribute="area">
      <description>The same for its surface.</description>
      <refpath>
        Part.validation -> measure_representation_item
        {(representation_item.name = 'surface area measure') (representation_item.name = 'wetted area measure')} measure_with_unit.value_component
      </refpath>
    </aa>
    <aa attribute="centroid">
      <description>The same for its centre, as a list of coordinates.</description>
      <refpath>
        Part.validation -> representation_item
        {representation_item.name = 'centre point'} cartesian_point.coordinates[i]
      </refpath>
    </aa>
    <aa attribute="validation" private="yes">
      <refpath>Part.shape_validation</refpath>
      <refpath><![CDATA[
        Part !{Part.shape_validation}
        Part.views -> product_definition <- product_definition_shape.definition <- shape_aspect.of_shape
        <- property_definition.definition
        {(property_definition.name = 'geometric validation property') (property_definition.name = 'geometric_validation_property')}
        <- property_definition_representation.definition
        property_definition_representation.used_representation -> representation.items[i] -> representation_item
      ]]></refpath>
    </aa>
    <aa attribute="shape_validation" private="yes">
      <refpath><![CDATA[
        Part.views -> product_definition
        <- product_definition_shape.definition
        <- property_definition.definition
        {(property_definition.name = 'geometric validation property') (property_definition.name = 'geometric_validation_property')}
        <- property_definition_representation.definition
        property_definition_representation.used_representation -> representation.items[i] -> representation_item
      ]]></refpath>
    </aa>
    <aa attribute="attributes" assertion_to="Attribute">
      <description>Its user-defined attributes.</description>
      <refpath><![CDATA[
        Part.views -> product_definition
        ((product_definition) (<- product_definition_shape.definition))
        <- property_definition.definition <- property_definition_representation.definition
        property_definition_representation.used_representation -> representation.items[i] -> Attribute
      ]]></refpath>
    </aa>
    <aa attribute="attribute(name)">
      <description>The value of one of those. In the name, * is any text and \* a star.</description>
      <refpath>Part.attributes -> Attribute {Attribute.name ~ $name} Attribute.value</refpath>
    </aa>
    <aa attribute="tolerances" assertion_to="Tolerance">
      <refpath><![CDATA[
        Part.views -> product_definition
        <- product_definition_shape.definition <- shape_aspect.of_shape <- Tolerance.features
      ]]></refpath>
      <refpath><![CDATA[
        Part.views -> product_definition
        <- product_definition_shape.definition <- geometric_tolerance.toleranced_shape_aspect
      ]]></refpath>
    </aa>
    <aa attribute="dimensions" assertion_to="Dimension">
      <refpath><![CDATA[
        Part.views -> product_definition
        <- product_definition_shape.definition <- shape_aspect.of_shape <- Dimension.features
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="Top_part">
    <description>A part that no usage has as its component, and that is no raw material.</description>
    <refpath>Part !{Part.occurrences} !{Part.raw}</refpath>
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
    <refpath>
      assembly_component_usage
      {(next_assembly_usage_occurrence) (quantified_assembly_component_usage !{specified_higher_usage_occurrence})}
    </refpath>
    <aa attribute="id">
      <refpath>assembly_component_usage.id</refpath>
    </aa>
    <aa attribute="name">
      <refpath>assembly_component_usage.name</refpath>
    </aa>
    <aa attribute="parent" assertion_to="Part">
      <refpath>
        assembly_component_usage.relating_product_definition ->
        product_definition.formation -> product_definition_formation.of_product -> product
      </refpath>
    </aa>
    <aa attribute="child" assertion_to="Part">
      <refpath>
        assembly_component_usage.related_product_definition ->
        product_definition.formation -> product_definition_formation.of_product -> product
      </refpath>
    </aa>
    <aa attribute="quantity">
      <description>Its stated quantity. Most exporters state none, and write a usage for each piece.</description>
      <refpath>quantified_assembly_component_usage.quantity -> measure_with_unit.value_component</refpath>
    </aa>
    <aa attribute="above" assertion_to="Usage">
      <description>The usages whose component is its parent.</description>
      <refpath><![CDATA[
        assembly_component_usage.relating_product_definition -> product_definition
        <- assembly_component_usage.related_product_definition Usage
      ]]></refpath>
    </aa>
    <aa attribute="total_quantity">
      <description>The number of pieces that it stands for in the top assemblies.</description>
      <formula>
        SUM_OF(u, [SELF], NVL(u\Usage.quantity, 1) * (SIZEOF(u\Usage.parent\Top_part) + SUM_OF(u, u\Usage.above)))
      </formula>
    </aa>
    <aa attribute="colour">
      <description>Its override, or else its part's.</description>
      <refpath>Usage.override</refpath>
      <refpath>Usage !{Usage.override} Usage.child.colour</refpath>
    </aa>
    <aa attribute="override" private="yes">
      <description>One for a path through several usages belongs to none of them.</description>
      <refpath><![CDATA[
        Usage.contexts <- context_dependent_over_riding_styled_item.style_context[i]
        !{context_dependent_over_riding_styled_item.style_context[2] -> representation_relationship}
        !{context_dependent_over_riding_styled_item.style_context[2] -> mapped_item}
        styled_item.styles[i] -> Style.colour
      ]]></refpath>
      <refpath><![CDATA[Usage.contexts <- presentation_style_by_context.style_context Style.colour]]></refpath>
      <refpath><![CDATA[Usage.mapped_items <- styled_item.item styled_item.styles[i] -> Style.colour]]></refpath>
    </aa>
    <aa attribute="contexts" private="yes">
      <refpath>Usage.relationship</refpath>
      <refpath>Usage.own_shapes</refpath>
      <refpath>Usage.mapped_items</refpath>
    </aa>
    <aa attribute="relationship" private="yes">
      <refpath><![CDATA[
        assembly_component_usage <- product_definition_shape.definition
        <- context_dependent_shape_representation.represented_product_relation
        context_dependent_shape_representation.representation_relation -> shape_representation_relationship
      ]]></refpath>
    </aa>
    <aa attribute="own_shapes" private="yes">
      <refpath><![CDATA[
        assembly_component_usage <- product_definition_shape.definition
        <- shape_definition_representation.definition shape_definition_representation.used_representation -> representation
      ]]></refpath>
    </aa>
    <aa attribute="mapped_items" private="yes">
      <refpath>Usage.own_shapes -> representation.items[i] -> mapped_item</refpath>
    </aa>
    <aa attribute="placement">
      <description>The axes in the parent's shape on which the component is put.</description>
      <refpath>
        Usage !{Usage.reversed}
        Usage.relationship -> representation_relationship_with_transformation
        representation_relationship_with_transformation.transformation_operator ->
        item_defined_transformation.transform_item_2 -> representation_item
      </refpath>
      <refpath>
        Usage.reversed -> Usage.relationship -> representation_relationship_with_transformation
        representation_relationship_with_transformation.transformation_operator ->
        item_defined_transformation.transform_item_1 -> representation_item
      </refpath>
      <refpath>Usage.mapped_items -> mapped_item.mapping_target -> representation_item</refpath>
    </aa>
    <aa attribute="origin">
      <description>The axes in the component's shape that are put there.</description>
      <refpath>
        Usage !{Usage.reversed}
        Usage.relationship -> representation_relationship_with_transformation
        representation_relationship_with_transformation.transformation_operator ->
        item_defined_transformation.transform_item_1 -> representation_item
      </refpath>
      <refpath>
        Usage.reversed -> Usage.relationship -> representation_relationship_with_transformation
        representation_relationship_with_transformation.transformation_operator ->
        item_defined_transformation.transform_item_2 -> representation_item
      </refpath>
      <refpath>
        Usage.mapped_items -> mapped_item.mapping_source -> representation_map.mapping_origin -> representation_item
      </refpath>
    </aa>
    <aa attribute="reversed" private="yes">
      <description>Itself, if its relationship names the parent's shape first, as some exporters write it.</description>
      <refpath><![CDATA[
        assembly_component_usage
        {[Usage.relationship -> representation_relationship.rep_1 ->]
        [assembly_component_usage.relating_product_definition -> product_definition <- product_definition_shape.definition
        <- shape_definition_representation.definition shape_definition_representation.used_representation -> Shape.with_details ->]
        representation}
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="Shape">
    <description>A representation of a shape.</description>
    <refpath>shape_representation</refpath>
    <aa attribute="part" assertion_to="Part">
      <description>The part whose shape it is stated to be.</description>
      <refpath><![CDATA[
        shape_representation <- shape_definition_representation.used_representation
        shape_definition_representation.definition -> product_definition_shape.definition ->
        product_definition.formation -> product_definition_formation.of_product -> product
      ]]></refpath>
    </aa>
    <aa attribute="styled" private="yes">
      <refpath>representation</refpath>
      <refpath>
        representation.items[i] -> representation_item (
        (representation_item !{mapped_item.mapping_source -> representation_map.mapped_representation -> Shape.part})
        (manifold_solid_brep.outer -> closed_shell)
        (shell_based_surface_model.sbsm_boundary[i] -> connected_face_set)
        (manifold_solid_brep.outer -> closed_shell connected_face_set.cfs_faces[i] -> face)
        (shell_based_surface_model.sbsm_boundary[i] -> connected_face_set connected_face_set.cfs_faces[i] -> face)
        (brep_with_voids.voids[i] -> oriented_closed_shell.closed_shell_element -> closed_shell.cfs_faces[i] -> face)
        (geometric_set.elements[i] -> surface))
      </refpath>
      <refpath>
        representation.items[i] -> representation_item
        ((tessellated_solid.items[i] -> tessellated_structured_item) (tessellated_shell.items[i] -> tessellated_structured_item))
      </refpath>
    </aa>
    <aa attribute="with_mapped" private="yes">
      <description>A mapped item is followed, unless it places another part's shape.</description>
      <refpath>representation</refpath>
      <refpath>
        representation.items[i] -> mapped_item.mapping_source -> representation_map.mapped_representation -> Shape
        !{Shape.part} Shape.with_details
      </refpath>
    </aa>
    <aa attribute="with_details" private="yes">
      <description>A relationship with a transformation places a component, and is not followed.</description>
      <refpath><![CDATA[
        representation (
        (representation)
        (<- shape_representation_relationship.rep_1
        !{representation_relationship_with_transformation} representation_relationship.rep_2 -> representation)
        (<- shape_representation_relationship.rep_2
        !{representation_relationship_with_transformation} representation_relationship.rep_1 -> representation))
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="Style">
    <description>A set of styles for an item.</description>
    <refpath>presentation_style_assignment</refpath>
    <aa attribute="colour">
      <description>Each colour that it gives to a surface.</description>
      <refpath>
        presentation_style_assignment.styles[i] -> surface_style_usage.style -> surface_side_style.styles[i] -> (
        (surface_style_fill_area.fill_area -> fill_area_style.fill_styles[i] -> fill_area_style_colour.fill_colour -> colour)
        (surface_style_rendering.surface_colour -> colour))
      </refpath>
    </aa>
    <aa attribute="occurrence" private="yes">
      <refpath><![CDATA[presentation_style_by_context.style_context -> representation <- Usage.own_shapes]]></refpath>
      <refpath>presentation_style_by_context.style_context -> representation_relationship_with_transformation</refpath>
      <refpath>presentation_style_by_context.style_context -> mapped_item</refpath>
    </aa>
  </ae>

  <ae entity="Predefined_colour">
    <description>A colour that is given by one of eight names.</description>
    <refpath>pre_defined_colour</refpath>
    <aa attribute="red">
      <alt_map>
        <refpath>
          pre_defined_colour {
          (pre_defined_item.name = 'red') (pre_defined_item.name = 'yellow')
          (pre_defined_item.name = 'magenta') (pre_defined_item.name = 'white')}
        </refpath>
        <formula>1.0</formula>
      </alt_map>
      <alt_map>
        <refpath>
          pre_defined_colour {
          (pre_defined_item.name = 'black') (pre_defined_item.name = 'green')
          (pre_defined_item.name = 'blue') (pre_defined_item.name = 'cyan')}
        </refpath>
        <formula>0.0</formula>
      </alt_map>
    </aa>
    <aa attribute="green">
      <alt_map>
        <refpath>
          pre_defined_colour {
          (pre_defined_item.name = 'green') (pre_defined_item.name = 'yellow')
          (pre_defined_item.name = 'cyan') (pre_defined_item.name = 'white')}
        </refpath>
        <formula>1.0</formula>
      </alt_map>
      <alt_map>
        <refpath>
          pre_defined_colour {
          (pre_defined_item.name = 'black') (pre_defined_item.name = 'red')
          (pre_defined_item.name = 'blue') (pre_defined_item.name = 'magenta')}
        </refpath>
        <formula>0.0</formula>
      </alt_map>
    </aa>
    <aa attribute="blue">
      <alt_map>
        <refpath>
          pre_defined_colour {
          (pre_defined_item.name = 'blue') (pre_defined_item.name = 'magenta')
          (pre_defined_item.name = 'cyan') (pre_defined_item.name = 'white')}
        </refpath>
        <formula>1.0</formula>
      </alt_map>
      <alt_map>
        <refpath>
          pre_defined_colour {
          (pre_defined_item.name = 'black') (pre_defined_item.name = 'red')
          (pre_defined_item.name = 'green') (pre_defined_item.name = 'yellow')}
        </refpath>
        <formula>0.0</formula>
      </alt_map>
    </aa>
  </ae>

  <ae entity="Attribute">
    <description>A user-defined attribute: an item of a property that a general property names, or that is marked as one.</description>
    <refpath><![CDATA[
      representation_item
      {<- representation.items[i] <- property_definition_representation.used_representation
      property_definition_representation.definition -> property_definition
      {(<- general_property_association.derived_definition) (property_definition.description = 'user defined attribute')}
      !{(property_definition.name = 'geometric validation property') (property_definition.name = 'assembly validation property')
      (property_definition.name = 'attribute validation property') (property_definition.name = 'pmi validation property')}}
    ]]></refpath>
    <aa attribute="name">
      <description>The item's, or else the property's.</description>
      <refpath>Attribute {Attribute.is_named = .TRUE.} representation_item.name</refpath>
      <refpath><![CDATA[
        Attribute !{Attribute.is_named = .TRUE.}
        <- representation.items[i] <- property_definition_representation.used_representation
        property_definition_representation.definition -> property_definition.name
      ]]></refpath>
    </aa>
    <aa attribute="is_named" private="yes">
      <refpath>representation_item</refpath>
      <formula>NOT (SELF.name IN ['', ' '])</formula>
    </aa>
    <aa attribute="value">
      <refpath>descriptive_representation_item.description</refpath>
      <refpath>measure_representation_item measure_with_unit.value_component</refpath>
      <refpath>value_representation_item.value_component</refpath>
      <refpath>literal_number.the_value</refpath>
      <refpath>boolean_literal.the_value</refpath>
      <refpath>logical_literal.lit_value</refpath>
      <refpath>cartesian_point.coordinates[i]</refpath>
      <refpath>(date_representation_item) (date_time_representation_item)</refpath>
    </aa>
  </ae>

  <ae entity="Model_unit">
    <description>A unit of length that a context assigns to its geometry.</description>
    <refpath><![CDATA[si_unit {length_unit} {<- global_unit_assigned_context.units[i]}]]></refpath>
    <refpath><![CDATA[conversion_based_unit {length_unit} {<- global_unit_assigned_context.units[i]}]]></refpath>
    <refpath><![CDATA[context_dependent_unit {length_unit} {<- global_unit_assigned_context.units[i]}]]></refpath>
    <aa attribute="name">
      <alt_map><refpath>si_unit</refpath><formula>NVL(ITEM_NAME(SELF.prefix), '') + ITEM_NAME(SELF\si_unit.name)</formula></alt_map>
      <refpath>conversion_based_unit.name</refpath>
      <refpath>context_dependent_unit.name</refpath>
    </aa>
    <aa attribute="metres">
      <description>Its length.</description>
      <alt_map><refpath>named_unit</refpath><formula>SI(SELF)</formula></alt_map>
    </aa>
  </ae>

  <ae entity="Tolerance">
    <description>A geometric tolerance.</description>
    <refpath>geometric_tolerance</refpath>
    <aa attribute="kind">
      <alt_map><refpath>angularity_tolerance</refpath><formula>'angularity'</formula></alt_map>
      <alt_map><refpath>circular_runout_tolerance</refpath><formula>'circular_runout'</formula></alt_map>
      <alt_map><refpath>coaxiality_tolerance</refpath><formula>'coaxiality'</formula></alt_map>
      <alt_map><refpath>concentricity_tolerance</refpath><formula>'concentricity'</formula></alt_map>
      <alt_map><refpath>cylindricity_tolerance</refpath><formula>'cylindricity'</formula></alt_map>
      <alt_map><refpath>flatness_tolerance</refpath><formula>'flatness'</formula></alt_map>
      <alt_map><refpath>line_profile_tolerance</refpath><formula>'line_profile'</formula></alt_map>
      <alt_map><refpath>parallelism_tolerance</refpath><formula>'parallelism'</formula></alt_map>
      <alt_map><refpath>perpendicularity_tolerance</refpath><formula>'perpendicularity'</formula></alt_map>
      <alt_map><refpath>position_tolerance</refpath><formula>'position'</formula></alt_map>
      <alt_map><refpath>roundness_tolerance</refpath><formula>'roundness'</formula></alt_map>
      <alt_map><refpath>straightness_tolerance</refpath><formula>'straightness'</formula></alt_map>
      <alt_map><refpath>surface_profile_tolerance</refpath><formula>'surface_profile'</formula></alt_map>
      <alt_map><refpath>symmetry_tolerance</refpath><formula>'symmetry'</formula></alt_map>
      <alt_map><refpath>total_runout_tolerance</refpath><formula>'total_runout'</formula></alt_map>
    </aa>
    <aa attribute="name">
      <refpath>geometric_tolerance.name</refpath>
    </aa>
    <aa attribute="value">
      <description>The width of its zone.</description>
      <refpath>geometric_tolerance.magnitude -> measure_with_unit.value_component</refpath>
    </aa>
    <aa attribute="datums">
      <description>Their labels, in order. A common datum is written A-B.</description>
      <alt_map>
        <refpath>geometric_tolerance_with_datum_reference.datum_system[i] -> datum_system</refpath>
        <formula>
          LIST_OF(c, SELF.constituents,
            JOIN_TEXT(LIST_OF(e, LIST_OF(b, [c.base], b), NVL(e\datum_reference_element.base, e)\datum.identification), '-'))
        </formula>
      </alt_map>
      <alt_map>
        <refpath>
          geometric_tolerance_with_datum_reference
          {geometric_tolerance_with_datum_reference.datum_system[i] -> datum_reference}
        </refpath>
        <formula><![CDATA[
          LIST_OF(n, [1, 2, 3],
            LIST_OF(r, QUERY(r <* SELF.datum_system | r\datum_reference.precedence = n),
              r\datum_reference.referenced_datum.identification))
        ]]></formula>
      </alt_map>
    </aa>
    <aa attribute="modifiers">
      <refpath>geometric_tolerance_with_modifiers.modifiers[i]</refpath>
      <refpath>modified_geometric_tolerance.modifier</refpath>
    </aa>
    <aa attribute="features" assertion_to="Feature">
      <description>What it applies to, directly or through a dimension.</description>
      <refpath>geometric_tolerance.toleranced_shape_aspect -> shape_aspect</refpath>
      <refpath>geometric_tolerance.toleranced_shape_aspect -> Dimension.features</refpath>
    </aa>
    <aa attribute="faces">
      <refpath>Tolerance.features.faces</refpath>
    </aa>
  </ae>

  <ae entity="Dimension">
    <description>A size, or a distance or angle between two features.</description>
    <refpath>(dimensional_size) (dimensional_location)</refpath>
    <aa attribute="kind">
      <alt_map><refpath>dimensional_size !{angular_size}</refpath><formula>'size'</formula></alt_map>
      <alt_map><refpath>angular_size</refpath><formula>'angular_size'</formula></alt_map>
      <alt_map><refpath>dimensional_location !{angular_location}</refpath><formula>'location'</formula></alt_map>
      <alt_map><refpath>angular_location</refpath><formula>'angular_location'</formula></alt_map>
    </aa>
    <aa attribute="name">
      <description>What is measured, such as diameter or linear distance.</description>
      <refpath>dimensional_size.name</refpath>
      <refpath>dimensional_location.name</refpath>
    </aa>
    <aa attribute="value">
      <description>Its nominal value.</description>
      <refpath>
        Dimension.measures -> measure_representation_item
        !{(representation_item.name = 'lower limit') (representation_item.name = 'upper limit')}
        measure_with_unit.value_component
      </refpath>
    </aa>
    <aa attribute="lower">
      <description>Its lower deviation or, if it has limits, its lower limit.</description>
      <refpath><![CDATA[
        Dimension <- plus_minus_tolerance.toleranced_dimension
        plus_minus_tolerance.range -> tolerance_value.lower_bound -> measure_with_unit.value_component
      ]]></refpath>
      <refpath>
        Dimension.measures -> measure_representation_item {representation_item.name = 'lower limit'}
        measure_with_unit.value_component
      </refpath>
    </aa>
    <aa attribute="upper">
      <description>The same for the upper one.</description>
      <refpath><![CDATA[
        Dimension <- plus_minus_tolerance.toleranced_dimension
        plus_minus_tolerance.range -> tolerance_value.upper_bound -> measure_with_unit.value_component
      ]]></refpath>
      <refpath>
        Dimension.measures -> measure_representation_item {representation_item.name = 'upper limit'}
        measure_with_unit.value_component
      </refpath>
    </aa>
    <aa attribute="has_limits">
      <alt_map>
        <refpath>((dimensional_size) (dimensional_location)) {Dimension.limits}</refpath>
        <formula>TRUE</formula>
      </alt_map>
      <alt_map>
        <refpath>((dimensional_size) (dimensional_location)) !{Dimension.limits}</refpath>
        <formula>FALSE</formula>
      </alt_map>
    </aa>
    <aa attribute="fit">
      <description>Its tolerance class, such as H7.</description>
      <alt_map>
        <refpath><![CDATA[
          Dimension <- plus_minus_tolerance.toleranced_dimension plus_minus_tolerance.range -> limits_and_fits
        ]]></refpath>
        <formula>SELF.form_variance + SELF.grade</formula>
      </alt_map>
    </aa>
    <aa attribute="features" assertion_to="Feature">
      <description>What it applies to.</description>
      <refpath>dimensional_size.applies_to -> shape_aspect</refpath>
      <refpath>dimensional_location.relating_shape_aspect -> shape_aspect</refpath>
      <refpath>dimensional_location.related_shape_aspect -> shape_aspect</refpath>
    </aa>
    <aa attribute="faces">
      <refpath>Dimension.features.faces</refpath>
    </aa>
    <aa attribute="limits" private="yes">
      <refpath>
        Dimension.measures -> measure_representation_item
        {(representation_item.name = 'lower limit') (representation_item.name = 'upper limit')}
      </refpath>
    </aa>
    <aa attribute="measures" private="yes">
      <refpath><![CDATA[
        Dimension <- dimensional_characteristic_representation.dimension
        dimensional_characteristic_representation.representation -> representation.items[i] -> measure_representation_item
      ]]></refpath>
    </aa>
  </ae>

  <ae entity="Feature">
    <description>A portion of a part's shape.</description>
    <refpath>shape_aspect</refpath>
    <aa attribute="geometry">
      <description>Its faces, edges and other items, with those of the features that it is made of or derived from.</description>
      <refpath><![CDATA[
        Feature.members <- item_identified_representation_usage.definition
        item_identified_representation_usage !{draughting_model_item_association}
        item_identified_representation_usage.identified_item -> representation_item
      ]]></refpath>
      <refpath><![CDATA[
        Feature.members <- property_definition.definition <- shape_definition_representation.definition
        shape_definition_representation.used_representation -> representation.items[i] -> representation_item
      ]]></refpath>
    </aa>
    <aa attribute="faces">
      <refpath>Feature.geometry -> face</refpath>
      <refpath>Feature.geometry -> tessellated_face</refpath>
    </aa>
    <aa attribute="members" private="yes">
      <refpath>shape_aspect</refpath>
      <refpath><![CDATA[
        {shape_aspect <- shape_aspect_relationship.relating_shape_aspect !{dimensional_location}
        shape_aspect_relationship.related_shape_aspect -> shape_aspect !{datum}}*
      ]]></refpath>
    </aa>
  </ae>
</mapping_table>

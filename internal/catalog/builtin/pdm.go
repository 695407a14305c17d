package builtin

import "slices"

const (
	toViews = "product <- product_definition_formation.of_product <- product_definition.formation"
	toPart  = "product_definition.formation -> product_definition_formation.of_product -> product"
	down    = "<- next_assembly_usage_occurrence.relating_product_definition next_assembly_usage_occurrence.related_product_definition -> product_definition"
	up      = "<- next_assembly_usage_occurrence.related_product_definition next_assembly_usage_occurrence.relating_product_definition -> product_definition"
)

func pdmViews() []view {
	return []view{
		{"Part", "product !{product <- product_related_product_category.products[i] product_related_product_category.name = 'document'}", []attribute{
			by("id", "product.id"),
			by("name", "product.name"),
			by("description", "product.description"),
			by("versions Version", "product <- product_definition_formation.of_product"),
			by("components Part", toViews+" "+down+" "+toPart),
			by("all_components Part", toViews+" {product_definition "+down+"}* "+toPart),
			by("where_used Part", toViews+" "+up+" "+toPart),
			by("all_where_used Part", toViews+" {product_definition "+up+"}* "+toPart),
			by("usages Usage", toViews+" <- next_assembly_usage_occurrence.relating_product_definition"),
			by("documents", documents()...),
			by("colour", colours()...),
			by("material", each([]string{toViews},
				"<- material_designation.definitions[i] material_designation.name",
				"<- make_from_usage_option.relating_product_definition make_from_usage_option.related_product_definition -> "+toPart+" product.id",
				"<- property_definition.definition {property_definition.name = 'material property'} <- property_definition_representation.definition "+
					"property_definition_representation.used_representation -> representation {representation.name = 'material name'} "+
					"representation.items[i] -> descriptive_representation_item.name")...),
		}},
		{"Version", "product_definition_formation", []attribute{
			by("id", "product_definition_formation.id"),
			by("description", "product_definition_formation.description"),
			by("part Part", "product_definition_formation.of_product -> product"),
		}},
		{"Usage", "next_assembly_usage_occurrence", []attribute{
			by("id", "next_assembly_usage_occurrence.id"),
			by("name", "next_assembly_usage_occurrence.name"),
			by("parent Part", "next_assembly_usage_occurrence.relating_product_definition -> "+toPart),
			by("child Part", "next_assembly_usage_occurrence.related_product_definition -> "+toPart),
			by("quantity", "quantified_assembly_component_usage.quantity -> measure_with_unit.value_component"),
		}},
	}
}

func documents() []string {
	return append(each([]string{"product", "product <- product_definition_formation.of_product", toViews},
		"<- applied_document_reference.items[i] applied_document_reference.assigned_document -> document",
		"<- cc_design_specification_reference.items[i] cc_design_specification_reference.assigned_document -> document"),
		toViews+" product_definition_with_associated_documents.documentation_ids[i] -> document")
}

// colours are those of a part's own solids, shells and faces. A relationship with a
// transformation places a component, and is not followed.
func colours() []string {
	const (
		toShape = toViews + " <- product_definition_shape.definition <- shape_definition_representation.definition " +
			"shape_definition_representation.used_representation -> representation"
		plain    = " !{representation_relationship_with_transformation} representation_relationship."
		related  = "((representation) (<- shape_representation_relationship.rep_1" + plain + "rep_2 -> representation) " + "(<- shape_representation_relationship.rep_2" + plain + "rep_1 -> representation))"
		toShell  = "manifold_solid_brep.outer -> closed_shell"
		toShells = "shell_based_surface_model.sbsm_boundary[i] -> connected_face_set"
		toFaces  = " connected_face_set.cfs_faces[i] -> face"
		styled   = "<- styled_item.item styled_item.styles[i] -> presentation_style_assignment.styles[i] -> surface_style_usage.style -> surface_side_style.styles[i] -> "
	)
	items := toShape + " " + related + " representation.items[i] -> representation_item ((representation_item) (" +
		toShell + ") (" + toShells + ") (" + toShell + toFaces + ") (" + toShells + toFaces + "))"
	return slices.Concat(each([]string{items}, styled+"surface_style_fill_area.fill_area -> fill_area_style.fill_styles[i] -> fill_area_style_colour.fill_colour -> colour",
		styled+"surface_style_rendering.surface_colour -> colour"))
}

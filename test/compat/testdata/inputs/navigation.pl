% How products, their versions and their parts are linked in a STEP file.
product_to_version(Product, Version) :-
    instance_entity(Product, product),
    instance_attribute_value(Version, of_product, Product),
    instance_entity(Version, product_definition_formation).

product_to_view(Product, View) :-
    product_to_version(Product, Version),
    instance_entity(View, product_definition),
    instance_attribute_value(View, formation, Version).

uses(Assembly, Part) :-
    product_to_view(Assembly, Whole),
    instance_entity(Usage, next_assembly_usage_occurrence),
    instance_attribute_value(Usage, relating_product_definition, Whole),
    instance_attribute_value(Usage, related_product_definition, Piece),
    product_to_view(Part, Piece).

contains(Assembly, Part) :-
    uses(Assembly, Part).
contains(Assembly, Part) :-
    uses(Assembly, Between),
    contains(Between, Part).

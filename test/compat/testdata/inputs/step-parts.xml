<?xml version="1.0" encoding="UTF-8"?>
<!-- Parts, versions and assemblies, for AP203, AP214 and AP242 files. -->
<module name="step_parts">
  <mapping_table>
    <ae entity="Part">
      <aimelt>product</aimelt>
      <refpath>
        product
        {product &lt;- product_related_product_category.products[i]
        (product_related_product_category.name = 'part')
        (product_related_product_category.name = 'detail')
        (product_related_product_category.name = 'assembly')}
      </refpath>
      <aa attribute="id"><aimelt>product.id</aimelt></aa>
      <aa attribute="name"><aimelt>product.name</aimelt></aa>
      <aa attribute="versions" assertion_to="Part_version">
        <refpath>product &lt;- product_definition_formation.of_product</refpath>
      </aa>
    </ae>
    <ae entity="Part_version">
      <aimelt>product_definition_formation</aimelt>
      <refpath>{product_definition_formation.of_product -&gt; /MAPPING_OF(Part)/}</refpath>
      <aa attribute="id"><aimelt>product_definition_formation.id</aimelt></aa>
      <aa attribute="of_part" assertion_to="Part">
        <refpath>product_definition_formation.of_product -&gt; product</refpath>
      </aa>
    </ae>
    <ae entity="Part_view">
      <aimelt>product_definition</aimelt>
      <refpath>{product_definition.formation -&gt; /MAPPING_OF(Part_version)/}</refpath>
      <aa attribute="version" assertion_to="Part_version">
        <refpath>product_definition.formation -&gt; product_definition_formation</refpath>
      </aa>
      <aa attribute="all_components" assertion_to="Part_view">
        <refpath>
          {product_definition &lt;- next_assembly_usage_occurrence.relating_product_definition
          next_assembly_usage_occurrence.related_product_definition -&gt; product_definition}*
        </refpath>
      </aa>
    </ae>
    <ae entity="Assembly_usage">
      <aimelt>next_assembly_usage_occurrence</aimelt>
      <aa attribute="name"><aimelt>next_assembly_usage_occurrence.name</aimelt></aa>
      <aa attribute="parent" assertion_to="Part_view">
        <refpath>next_assembly_usage_occurrence.relating_product_definition -&gt; product_definition</refpath>
      </aa>
      <aa attribute="child" assertion_to="Part_view">
        <refpath>next_assembly_usage_occurrence.related_product_definition -&gt; product_definition</refpath>
      </aa>
    </ae>
  </mapping_table>
</module>

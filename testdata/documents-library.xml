<query-lib xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:ap="jsdai:schema:automotive_design" query-element-prefixes="ap" id="arm214DocumentLib">
  <query-ent name="document">
    <query-type>
      <ap:type ent="product"/>
      <ap:inv ent="product_related_product_category" attr="products"/>
      <ap:val attr="name"><eq>document</eq></ap:val>
    </query-type>
    <query-val attr="name"><ap:val attr="name"/></query-val>
  </query-ent>
</query-lib>

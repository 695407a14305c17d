<query-lib id="pdm" xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:automotive_design" query-element-prefixes="s">
  <query-ent name="Part"><query-type><s:type ent="product"/><s:val attr="id"><eq>gear</eq></s:val></query-type></query-ent>
</query-lib>

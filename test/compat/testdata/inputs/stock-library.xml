<query-lib id="stock" xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:b="jsdai:query-lib:bom" query-element-prefixes="b">
  <query-ent name="leaf">
    <query-type><b:type ent="item"/><not><b:fwd attr="components"/></not></query-type>
    <query-val attr="code"><b:val ent="item" attr="number"/></query-val>
  </query-ent>
</query-lib>

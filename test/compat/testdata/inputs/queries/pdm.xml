<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:automotive_design" xmlns:p="jsdai:query-lib:pdm" query-element-prefixes="s p">
<result name="down"><p:type ent="Part"/><p:val attr="id"><eq>gearbox</eq></p:val><p:fwd attr="all_components"/>
<items><p:val ent="Part" attr="name"/><p:val attr="material"/></items></result>
<result name="up"><s:type ent="product"/><s:val attr="id"><eq>gear</eq></s:val><p:inv ent="part" attr="components"/></result>
<result name="usages"><p:type ent="usage"/><p:fwd ent="Usage" attr="child" target="Part"/></result>
</query>

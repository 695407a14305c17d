<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" xmlns:b="jsdai:query-lib:bom" query-element-prefixes="s b">
<result><b:type ent="ITEM"/><b:val ent="item" attr="Number"><eq>B-1</eq></b:val><b:fwd attr="components"/>
<items><b:val attr="number"/><s:val attr="name"/></items></result>
</query>

<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" xmlns:p="jsdai:query-lib:parts" query-element-prefixes="s p">
<result><s:type ent="assembly"/><p:fwd attr="uses"/></result>
</query>

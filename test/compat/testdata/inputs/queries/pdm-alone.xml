<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:p="jsdai:query-lib:pdm" query-element-prefixes="p">
<result><p:type ent="Version"/><items><p:val attr="id"/><p:fwd attr="part"/></items></result>
</query>

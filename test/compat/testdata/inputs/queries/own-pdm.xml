<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:p="jsdai:query-lib:pdm" query-element-prefixes="p">
<result><p:type ent="Part"/></result>
</query>

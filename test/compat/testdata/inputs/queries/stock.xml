<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:k="jsdai:query-lib:stock" query-element-prefixes="k">
<result><k:type ent="leaf"/><items><k:val attr="code"/></items></result>
</query>

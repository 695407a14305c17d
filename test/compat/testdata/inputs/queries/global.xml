<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:g="jsdai:query-lib:shared" query-element-prefixes="g">
<result><g:type ent="maker"/></result>
</query>

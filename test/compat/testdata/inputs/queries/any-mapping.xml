<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:m="jsdai:mapping:other" query-element-prefixes="m">
<result><m:type ent="unit"/></result>
</query>

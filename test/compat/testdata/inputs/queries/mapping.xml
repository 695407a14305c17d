<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:m="jsdai:mapping:purchasing" query-element-prefixes="m">
<result name="swiss"><m:type ent="Purchase"/><m:val attr="origin"><eq>CH</eq></m:val>
<items><m:val attr="number"/><grp><m:fwd attr="goes_into"/><m:val attr="title"/></grp></items></result>
<result name="back"><m:type ent="Unit"/><m:inv ent="Purchase" attr="goes_into"/></result>
</query>

<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" xmlns:b="jsdai:query-lib:buy" query-element-prefixes="s b">
<query-lib id="buy"><query-ent name="purchase"><query-type><s:type ent="bought_part"/></query-type>
<query-fwd attr="link" target="maker"><s:fwd attr="supplier"/></query-fwd>
<query-fwd attr="link" target="whole"><s:inv ent="usage" attr="child"/><s:fwd attr="parent"/></query-fwd>
<query-val attr="label" select="short"><s:val attr="id"/></query-val>
<query-val attr="label" select="long"><s:val attr="name"/></query-val></query-ent></query-lib>
<result name="makers"><b:type ent="purchase"/><b:fwd attr="link" target="maker"/></result>
<result name="links"><b:type ent="purchase"/><b:fwd attr="link"/></result>
<result name="labels"><b:type ent="purchase"/><items><b:val attr="label" select="short"/><b:val attr="label" select="long"/></items></result>
</query>

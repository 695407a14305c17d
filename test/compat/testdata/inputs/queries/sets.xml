<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" query-element-prefixes="s">
<result name="union"><union><s:type ent="made_part"/><s:type ent="assembly" exact="yes"/></union></result>
<result name="intersect"><intersect><s:type ent="part"/><grp><s:type ent="usage"/><s:fwd attr="child" target="bought_part"/></grp></intersect></result>
<result name="or"><s:type ent="part"/><or><s:val attr="finish"><eq>raw</eq></s:val><not><s:inv ent="usage" attr="child"/></not></or></result>
<result name="and"><s:type ent="usage"><s:fwd attr="child"><s:val attr="name"><or><eq>hub</eq><eq>rim</eq></or></s:val></s:fwd></s:type></result>
</query>

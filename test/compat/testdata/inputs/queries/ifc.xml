<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:ifc4" xmlns:i="jsdai:query-lib:ifc" query-element-prefixes="s i">
<result name="storeys"><s:type ent="IfcWall"/><items><grp><i:fwd ent="Object" attr="storey"/><s:val attr="Name"/></grp></items></result>
<result name="typed"><s:type ent="IfcWallType"/><i:inv ent="Object" attr="type"/></result>
<result name="areas"><i:type ent="Quantity"/><items><i:val attr="value"/></items></result>
</query>

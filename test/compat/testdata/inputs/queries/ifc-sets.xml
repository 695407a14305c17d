<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:ifc4" xmlns:i="jsdai:query-lib:ifc" query-element-prefixes="s i">
<result name="inner"><i:type ent="Pset_WallCommon"/><i:val attr="IsExternal"><eq>false</eq></i:val></result>
<result name="areas"><s:type ent="IfcSpace"/><items><i:val ent="Qto_SpaceBaseQuantities" attr="NetFloorArea"/></items></result>
<result name="paint"><i:type ent="Set_Finish"/><items><i:val attr="Paint_code"/></items></result>
</query>

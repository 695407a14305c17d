<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" query-element-prefixes="s">
<result name="any"><s:type ent="made_part"/><s:val attr="steps" aggr="*"><and><neq>cut</neq><regex>^w</regex></and></s:val></result>
<result name="second"><s:type ent="made_part"/><s:val attr="steps" aggr="2"><eq>drill</eq></s:val></result>
<result name="size"><s:type ent="property"/><s:fwd attr="parts" aggr-size="2"/></result>
<result name="select"><s:type ent="property"/><s:val attr="value" select="millimetres"><eq>622</eq></s:val></result>
<result name="inverse"><s:type ent="supplier"/><s:val attr="name"><nregex>mill</nregex></s:val><s:fwd attr="parts"/></result>
</query>

<query-lib id="shared" scope="global" xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop" query-element-prefixes="s">
  <query-ent name="maker"><query-type><s:type ent="supplier"/></query-type></query-ent>
</query-lib>

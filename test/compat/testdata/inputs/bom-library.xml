<?xml version="1.0" encoding="UTF-8"?>
<!-- A bill of materials without the usage instances in between. -->
<query-lib id="bom" xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop" query-element-prefixes="s">
  <query-ent name="item">
    <query-type>
      <s:type ent="part"/>
    </query-type>
    <query-fwd attr="components">
      <s:inv ent="usage" attr="parent"/>
      <s:fwd attr="child"/>
    </query-fwd>
    <query-val attr="number">
      <s:val attr="id"/>
    </query-val>
  </query-ent>
</query-lib>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Each bought part, with its name and its supplier's. -->
<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop" query-element-prefixes="s">
  <result name="bought">
    <s:type ent="bought_part"/>
    <items>
      <s:val attr="name"/>
      <grp>
        <s:fwd attr="supplier"/>
        <s:val attr="name"/>
      </grp>
    </items>
  </result>
</query>

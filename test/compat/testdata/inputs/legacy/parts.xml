<?xml version="1.0" encoding="UTF-8"?>
<!-- Version 1 had one namespace, and named the schema on each result. -->
<query xmlns="http://www.lksoft.com/SDAI/Query/V1">
  <result name="parts" schema="automotive_design">
    <type ent="product"/>
    <items>
      <val attr="id"/>
    </items>
  </result>
</query>

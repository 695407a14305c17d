<?xml version="1.0" encoding="UTF-8"?>
<!-- The assemblies that use the part whose number is given as a parameter. -->
<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:bom="jsdai:query-lib:bom" query-element-prefixes="bom">
  <result>
    <bom:type ent="item"/>
    <bom:val attr="number"><eq param="number"/></bom:val>
    <bom:inv ent="item" attr="components"/>
  </result>
</query>

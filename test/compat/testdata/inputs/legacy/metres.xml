<?xml version="1.0" encoding="UTF-8"?>
<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:automotive_design" query-element-prefixes="s">
<result name="metres"><s:type ent="si_unit"/><s:val attr="name"><eq>metre</eq></s:val></result>
</query>

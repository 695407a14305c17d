<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s">
<result name="named"><s:type ent="part"/><s:val attr="name"><eq param="name"/></s:val></result>
<result name="listed"><s:type ent="part"/><x:in param="ids"/></result>
</query>

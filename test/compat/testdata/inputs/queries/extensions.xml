<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s">
<result name="heavy"><s:type ent="part"/><x:filter ent="part">SELF.total_mass &gt; 2</x:filter></result>
<result name="range"><s:type ent="usage"/><s:val attr="quantity"><and><x:gt>1</x:gt><x:le>32</x:le></and></s:val></result>
<result name="outside"><s:type ent="usage"/><s:val attr="quantity"><or><x:lt>2</x:lt><x:ge>32</x:ge></or></s:val></result>
<result name="like"><s:type ent="part"/><s:val attr="id"><x:like>W-#</x:like></s:val></result>
<result name="below"><x:in instances="#10"/><x:closure><s:inv ent="usage" attr="parent"/><s:fwd attr="child"/></x:closure></result>
<result name="earlier"><s:type ent="assembly"/><x:in result="below"/></result>
<result name="meet"><s:type ent="property"/><x:meet><s:fwd attr="parts"/><s:fwd attr="parts" target="assembly"/></x:meet></result>
<result name="count"><x:expression>SIZEOF(part)</x:expression></result>
<result name="values"><s:type ent="supplier"/>
<items instances="exclude" x:rows="each"><x:values><s:val attr="name"/><s:val attr="country"/></x:values></items></result>
</query>

<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1"
  xmlns:s="jsdai:schema:workshop" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s">
<domain><repository><name x:match="like">*.stp</name><change-date x:from="2020" x:to="2030"/></repository></domain>
<result><s:type ent="supplier"/></result>
</query>

<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:arm="jsdai:query-lib:arm214DocumentLib" query-element-prefixes="arm">
  <result name="documents-and-names">
    <arm:type ent="document"/>
    <items>
      <arm:val ent="document" attr="name"/>
    </items>
  </result>
</query>

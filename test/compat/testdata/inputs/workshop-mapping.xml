<?xml version="1.0" encoding="UTF-8"?>
<!-- A buyer's view of the workshop schema. -->
<module name="purchasing">
  <mapping_table>
    <ae entity="Purchase">
      <aimelt>bought_part</aimelt>
      <aa attribute="number"><aimelt>part.id</aimelt></aa>
      <aa attribute="origin">
        <aimelt>supplier.country</aimelt>
        <refpath>bought_part.supplier -&gt; supplier</refpath>
      </aa>
      <aa attribute="goes_into" assertion_to="Unit">
        <refpath>part &lt;- usage.child usage.parent -&gt; assembly</refpath>
      </aa>
    </ae>
    <ae entity="Unit">
      <aimelt>assembly</aimelt>
      <refpath>{assembly &lt;- usage.child}</refpath>
      <aa attribute="title"><aimelt>part.name</aimelt></aa>
    </ae>
  </mapping_table>
</module>

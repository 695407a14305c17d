<module name="stock">
  <mapping_table>
    <ae entity="Article">
      <aa attribute="name"><aimelt>part.id</aimelt></aa>
    </ae>
    <ae entity="Group_of_parts"><aimelt>assembly</aimelt></ae>
    <ae entity="Fitting">
      <aimelt>usage</aimelt>
      <aa attribute="whole" assertion_to="Group_of_parts"><aimelt>PATH</aimelt><refpath>usage.parent -&gt; assembly</refpath></aa>
      <aa attribute="fitted" assertion_to="Article"><aimelt>PATH</aimelt><refpath>usage.child -&gt; part</refpath></aa>
    </ae>
  </mapping_table>
</module>

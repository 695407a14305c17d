<module name="purchasing">
  <mapping_table>
    <ae entity="Bought_article">
      <aimelt>bought_part</aimelt>
      <aa attribute="origin"><aimelt>supplier.country</aimelt><refpath>bought_part.supplier -&gt; supplier</refpath></aa>
    </ae>
  </mapping_table>
</module>

<module name="shelving"><mapping_table>
<ae entity="Shelf"><aimelt>place</aimelt>
  <aa attribute="mark"><aimelt>place.code</aimelt></aa>
  <aa attribute="holds" assertion_to="Item"><aimelt>PATH</aimelt>
    <refpath>place &lt;- stock.at_place stock.things[i] -> /MAPPING_OF(Item)/</refpath></aa>
</ae>
<ae entity="Rare_book"><aimelt>thing</aimelt><refpath>{thing.id = 'B1'}</refpath></ae>
</mapping_table></module>

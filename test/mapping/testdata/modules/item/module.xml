<module name="item"><mapping_table>
<ae entity="Title"><aimelt>label</aimelt></ae>
<ae entity="Item">
  <aa attribute="serial"><aimelt>PATH</aimelt><refpath>thing.id -> /MAPPING_OF(Title)/</refpath></aa>
  <aa attribute="name"><aimelt>thing.about</aimelt></aa>
  <aa attribute="is_flat"><aimelt>PATH</aimelt><refpath>(thing .FALSE.)(flat_thing &lt;= thing .TRUE.)</refpath></aa>
</ae>
<ae entity="Book"><aimelt>thing</aimelt><refpath>{thing.kind = 'book'}</refpath></ae>
<ae entity="Atlas"><aimelt>flat_thing</aimelt><refpath>/MAPPING_OF(Book)/</refpath>
  <aa attribute="SELF\Item.name RENAMED region"><aimelt>thing.name</aimelt></aa>
  <aa attribute="across"><aimelt>flat_thing.width</aimelt></aa>
  <aa attribute="down"><aimelt>flat_thing.height</aimelt></aa>
</ae>
<ae entity="Disc"><aimelt>thing</aimelt><refpath>{thing.kind = 'sound disc'}</refpath></ae>
<ae entity="Single"><aimelt>/SUPERTYPE(Disc)/</aimelt>
  <aa attribute="name"><aimelt>thing.id</aimelt></aa>
</ae>
<ae entity="Sequel"><aimelt>tie</aimelt>
  <aa attribute="earlier" assertion_to="Item"><aimelt>PATH</aimelt><refpath>tie.one -> thing</refpath></aa>
  <aa attribute="later" assertion_to="medium"><aimelt>PATH</aimelt><refpath>tie</refpath></aa>
  <aa attribute="later" assertion_to="Book"><aimelt>PATH</aimelt><refpath>tie.other -> /MAPPING_OF(Book)/</refpath></aa>
  <aa attribute="later" assertion_to="Disc"><aimelt>PATH</aimelt><refpath>tie.other -> /MAPPING_OF(Disc)/</refpath></aa>
</ae>
</mapping_table></module>

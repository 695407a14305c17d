<?xml version="1.0"?>
<module name="harbour">
<mapping_table>
  <ae entity="Ship">
    <aimelt>boat</aimelt>
    <refpath>{boat &lt;- dock.waiting[i]}</refpath>
    <aa attribute="title"><aimelt>thing.name</aimelt></aa>
    <aa attribute="signals"><aimelt>boat.flags</aimelt></aa>
    <aa attribute="state"><aimelt>boat.sea</aimelt><refpath>{boat.ready = .TRUE.}</refpath></aa>
    <aa attribute="remark"><refpath><![CDATA[boat <- note.about note.says]]></refpath></aa>
    <aa attribute="pulls" assertion_to="Ship"><aimelt>PATH</aimelt><refpath>boat.tows -> /MAPPING_OF(Ship)/</refpath></aa>
    <aa attribute="near" assertion_to="Quay"><refpath>boat &lt;- dock.moored[i]</refpath></aa>
    <aa attribute="near" assertion_to="Ship"><refpath>boat &lt;- boat.tows</refpath></aa>
    <aa attribute="itself" assertion_to="Ship"><aimelt>IDENTICAL MAPPING</aimelt></aa>
    <aa attribute="owner"><aimelt>PATH</aimelt><refpath>boat
      boat.ownr -&gt; thing</refpath></aa>
    <aa attribute="price"><aimelt>NO MAPPING PROVIDED</aimelt></aa>
  </ae>
  <ae entity="Quay">
    <aimelt>dock</aimelt>
    <aa attribute="SELF\Place.guests" assertion_to="*">
      <alt_map id="1"><refpath>dock.moored[1]</refpath></alt_map>
      <alt_map id="2"><refpath_extend extended_select="guest">dock.waiting[i] -&gt; tug</refpath_extend></alt_map>
    </aa>
  </ae>
  <ae entity="Buoy">
    <alt_map><aimelt>buoy</aimelt></alt_map>
    <alt_map><aimelt>painted</aimelt></alt_map>
    <aa attribute="title"><aimelt>thing.shout</aimelt></aa>
  </ae>
  <ae entity="Sighting">
    <aimelt>/SUBTYPE(Ship)/ /SUBTYPE(Buoy)/</aimelt>
  </ae>
  <ae entity="Vessel">
    <aimelt>/SUPERTYPE(Ship)/</aimelt>
    <aa attribute="title"><aimelt>/SUPERTYPE(Ship)/</aimelt></aa>
  </ae>
  <ae entity="Loop"><aimelt>/MAPPING_OF(Loop)/</aimelt><aa attribute="title"><aimelt>thing.name</aimelt></aa></ae>
  <ae entity="Wreck"><aimelt>boat</aimelt><refpath>{boat.name = 'sunk}</refpath></ae>
</mapping_table>
</module>

<module name="remark"><mapping_table>
<ae entity="Remark" extensible="YES"><aimelt>note</aimelt>
  <aa attribute="wording"><aimelt>note.text</aimelt></aa>
  <aa attribute="subjects" assertion_to="remarked"><aimelt>PATH</aimelt><refpath>(note.items[i] -> noted)</refpath></aa>
</ae>
</mapping_table></module>

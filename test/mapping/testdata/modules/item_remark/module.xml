<module name="item_remark"><mapping_table>
<ae entity="Remark" original_module="remark">
  <aa attribute="subjects" assertion_to="Book"><aimelt>PATH</aimelt>
    <refpath_extend extended_select="remarked">noted *> noted_thing
    noted_thing = thing
    {thing.kind = 'book'}</refpath_extend></aa>
  <aa attribute="subjects" assertion_to="Disc"><aimelt>PATH</aimelt>
    <refpath_extend extended_select="remarked">*> noted_thing
    noted_thing = sticker
    sticker.on_thing -> thing</refpath_extend></aa>
  <aa attribute="subjects" assertion_to="Atlas"><aimelt>NO MAPPING EXTENSION PROVIDED</aimelt></aa>
</ae>
</mapping_table></module>

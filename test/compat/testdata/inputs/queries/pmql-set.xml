<sable_ql><query><select><entity name="Pset_WallCommon"/>
<where><eq><attribute name="IsExternal"/><boolean value="false"/></eq></where>
</select></query></sable_ql>

<sable_ql><query><select><entity name="Purchase"/>
<where><eq><attribute name="origin"/><string value="DE"/></eq></where>
</select></query></sable_ql>

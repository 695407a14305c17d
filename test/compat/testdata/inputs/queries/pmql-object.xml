<sable_ql><query><select><entity name="Object"/>
<where><eq><attribute name="storey.Name"/><string value="Upper"/></eq></where>
</select></query></sable_ql>

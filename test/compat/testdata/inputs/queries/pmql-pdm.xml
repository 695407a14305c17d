<sable_ql><query><select><entity name="Part"/>
<where><eq><attribute name="components.id"/><string value="gear"/></eq></where>
</select></query></sable_ql>

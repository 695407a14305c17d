<sable_ql><query><select><entity name="usage"/>
<where><or><between><multiply><attribute name="quantity"/><integer value="2"/></multiply><min value="3"/><max value="5"/></between>
<eq><metadata name="id"/><integer value="23"/></eq></or></where>
</select></query></sable_ql>

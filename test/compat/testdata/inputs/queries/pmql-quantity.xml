<sable_ql><query><select><entity name="Qto_SpaceBaseQuantities"/>
<where><gt><attribute name="NetFloorArea"/><real value="15"/></gt></where>
</select></query></sable_ql>

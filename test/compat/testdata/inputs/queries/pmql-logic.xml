<sable_ql><query><select><entity name="part"/>
<where><and><oneOf><attribute name="finish"/><choice><enumeration value="raw"/><enumeration value="painted"/></choice></oneOf>
<not><typeOf><entity name="made_part"/></typeOf></not><isNotNull><attribute name="uses"/></isNotNull></and></where>
</select></query></sable_ql>

<sable_ql>
  <query><select><entity name="bought_part"/></select></query>
  <response><content><entity name="part"/>
    <path><attribute name="finish"/><exclude/></path>
    <path><attribute name="uses"/><include recursion_depth="1"/></path>
  </content></response>
</sable_ql>

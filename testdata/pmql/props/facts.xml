<properties>
  <property uri="more/names.xml"/>
  <property name="fact" parameters="name">
    <attribute name="DefinedBy.Holds">
      <eq><attribute name="Name"/><string value="${name}"/></eq>
      <attribute name="Says"/>
    </attribute>
  </property>
</properties>

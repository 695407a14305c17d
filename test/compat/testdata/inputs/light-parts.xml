<?xml version="1.0" encoding="UTF-8"?>
<sable_ql xmlns="http://www.blis-project.org/~sable/PMQLSchema">
  <description>The parts that weigh no more than a limit, other than assemblies.</description>
  <property name="limit" value="0.5"/>
  <query>
    <select>
      <entity name="part"/>
      <where>
        <lteq><attribute name="total_mass"/><property name="limit"/></lteq>
      </where>
      <except><entity name="assembly"/></except>
    </select>
  </query>
</sable_ql>

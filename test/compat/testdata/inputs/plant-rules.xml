<Rules>
  <IDReference>
    <Element Name="Pipe"/>
    <IDSource Name="To"/>
    <Reference Name="Target"/>
  </IDReference>
  <AttributeComposition Name="XY" Type="doubleArray">
    <Attribute Name="X"/>
    <Attribute Name="Y"/>
  </AttributeComposition>
</Rules>

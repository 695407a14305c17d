<?xml version="1.0" encoding="UTF-8"?>
<Plant xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="plant.xsd">
  <Equipment ID="tank" Tag="T-100" Class="Tank">
    <Position X="0" Y="2.5"/>
    <Nozzle ID="tank-out"/>
  </Equipment>
  <Equipment ID="pump" Tag="P-200" Class="Pump">
    <Position X="8" Y="0"/>
    <Nozzle ID="pump-in"/>
    <Nozzle ID="pump-out"/>
  </Equipment>
  <Pipe ID="suction" Tag="L-1" From="tank-out" To="pump-in" Bore="80"/>
  <Pipe ID="return" Tag="L 2" From="pump-out" To="tank"/>
</Plant>

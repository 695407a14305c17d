<Names>
  <Item ID="upper" id="lower" Id="7" Type="t" Value="v"/>
  <item ID="small"/>
  <ITEM>loud</ITEM>
  <Set>3</Set>
  <Length>2.5</Length>
  <PI>3.14</PI>
  <a-b>dash</a-b>
  <Größe>9</Größe>
  <Shape label="element"/>
  <Outline corners="4"/>
  <Item ID="lower" id="upper"/>
</Names>

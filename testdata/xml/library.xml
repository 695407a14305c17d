<?xml version="1.0" encoding="UTF-8"?>
<Library xmlns="urn:library" xmlns:p="urn:people" xmlns:x="urn:extra" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
  <p:Person key="ann" born="1901-02-03" reads="map"><Name xmlns="">Ann &amp; &lt;Co&gt;</Name></p:Person>
  <p:Person key="bo"><Name xmlns=""><![CDATA[Bö 'the' #1\]]></Name></p:Person>
  <Novel key="tale" by="bo  ann" shelf=" 07 " lent="1" printed="1950 1961" x:mark="a&#10;b">
    <Title>A Tale</Title>
    <Price>12.50</Price>
    <Isbn>  0 14  </Isbn>
    <Pages>320</Pages>
  </Novel>
  <Holding key="tape" shelf="attic">
    <Title/>
    <Price i:nil="true"/>
    <Note>Very <em>worn</em>, <!-- sadly -->and <em>short</em></Note>
  </Holding>
  <Holding i:type="Atlas" key="map" by="ann" scale="50000">
    <Title>Fens</Title>
    <Pages>64</Pages>
  </Holding>
  <Address><Town/><Street>Mill Lane</Street></Address>
  <x:Log level="2">opened<x:Entry/></x:Log>
</Library>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up traffic in Mb/s. -->
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes>
   <node id="Harbour"/>
   <node id="Château"/>
   <node id="Östberg"/>
   <node id="Old Mill"/>
  </nodes>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Harbour</source><target>Château</target><demandValue> 310.5 </demandValue></demand>
  <demand id="D2"><source>Harbour</source><target>Östberg</target><demandValue> 1200 </demandValue></demand>
  <demand id="D3"><source>Château</source><target>Old Mill</target><demandValue> 155 </demandValue></demand>
  <demand id="D4"><source>Östberg</source><target>Old Mill</target><demandValue> 622.08 </demandValue></demand>
  <demand id="D5"><source>Old Mill</source><target>Harbour</target><demandValue> 45.25 </demandValue></demand>
  <demand id="D6"><source>Château</source><target>Harbour</target><demandValue> 400 </demandValue></demand>
 </demands>
</network>

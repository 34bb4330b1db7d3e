<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>E1</identifier>
  <sender>quakes@example.org</sender>
  <sent>2023-09-13T23:30:00-06:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <language>es-MX</language>
    <category>Geo</category>
    <event>Sismo en Acapulco Gro, sin alerta para Oaxaca</event>
    <responseType>Monitor</responseType>
    <urgency>Immediate</urgency>
    <severity>Unknown</severity>
    <certainty>Observed</certainty>
    <eventCode>
      <valueName>SAME</valueName>
      <value>EQW</value>
    </eventCode>
    <effective>2023-09-13T23:30:00-06:00</effective>
    <expires>2023-09-13T23:31:00-06:00</expires>
    <senderName>cap-feed</senderName>
    <headline>Sismo en Acapulco Gro: no amerita alerta en Oaxaca</headline>
    <description>Se detectó un sismo en Acapulco Gro, a 343 km de Oaxaca. Su intensidad estimada no amerita alerta.</description>
    <instruction>El sismo de Acapulco Gro podría sentirse en Oaxaca. Conserve la calma y siga la información oficial.</instruction>
    <web>https://alerts.example.org</web>
    <parameter>
      <valueName>SAME</valueName>
      <value>CIV</value>
    </parameter>
    <parameter>
      <valueName>messageIdentifier</valueName>
      <value>4370</value>
    </parameter>
    <area>
      <areaDesc>Acapulco Gro</areaDesc>
      <circle>16.88,-99.95 70</circle>
    </area>
  </info>
</alert>

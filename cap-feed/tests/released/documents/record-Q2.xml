<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>Q2</identifier>
  <sender>quakes@example.org</sender>
  <sent>2023-09-13T15:36:45-06:00</sent>
  <status>Actual</status>
  <msgType>Update</msgType>
  <scope>Public</scope>
  <references>quakes@example.org,Q1,2023-09-13T15:36:41-06:00</references>
  <info>
    <language>es-MX</language>
    <category>Geo</category>
    <event>Sismo en Atoyac Gro, con alerta para Guerrero, CDMX y Oaxaca</event>
    <responseType>Execute</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode>
      <valueName>SAME</valueName>
      <value>EQW</value>
    </eventCode>
    <effective>2023-09-13T15:36:45-06:00</effective>
    <expires>2023-09-13T15:37:45-06:00</expires>
    <senderName>cap-feed</senderName>
    <headline>Alerta sísmica en Guerrero, CDMX y Oaxaca por sismo en Atoyac Gro</headline>
    <description>Se detectó un sismo fuerte en Atoyac Gro, a 119 km de Guerrero, a 298 km de CDMX y a 415 km de Oaxaca.</description>
    <instruction>Protéjase ahora si está en Guerrero, CDMX y Oaxaca: el sismo de Atoyac Gro puede llegar en segundos. Aléjese de ventanas y de objetos que puedan caer, y no use elevadores.</instruction>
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
      <areaDesc>Guerrero</areaDesc>
      <polygon>16.01,-98.08 17.84,-97.55 19.29,-101.88 17.73,-102.54 16.01,-98.08</polygon>
    </area>
    <area>
      <areaDesc>CDMX</areaDesc>
      <polygon>19.15,-98.95 19.6,-98.95 19.6,-99.35 19.15,-99.35 19.15,-98.95</polygon>
    </area>
    <area>
      <areaDesc>Oaxaca</areaDesc>
      <polygon>15.48,-94.06 18.35,-93.87 18.55,-98.59 15.62,-98.7 15.48,-94.06</polygon>
    </area>
  </info>
</alert>

<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="http://www.incident.com/cap/1.0">
  <identifier>crue-2005-031</identifier>
  <sender>crues@example.org</sender>
  <sent>2005-02-14T06:30:00+01:00</sent>
  <status>Test</status>
  <msgType>Update</msgType>
  <references>crue-2005-030/crues@example.org</references>
  <info>
    <language>fr</language>
    <event>Crue de la Loire</event>
    <urgency>Expected</urgency>
    <severity>Moderate</severity>
    <certainty>Very Likely</certainty>
    <headline>La Loire dépassera 4 mètres à Orléans cette nuit</headline>
    <instruction>Évitez les quais et déplacez les véhicules garés près du fleuve.</instruction>
    <parameter>hauteur=4.2 m</parameter>
    <area>
      <areaDesc>Val d'Orléans</areaDesc>
      <circle>47.9,1.91 12.5</circle>
      <geocode>INSEE=45234</geocode>
    </area>
  </info>
</alert>

<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>fire-2026-88</identifier>
  <sender>fire@example.org</sender>
  <sent>2026-01-17T04:05:00Z</sent>
  <status>Test</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <category>Fire</category>
    <event>Bushfire</event>
    <urgency>Immediate</urgency>
    <severity>extreme</severity>
    <certainty>Observed</certainty>
    <headline>This sample has four mistakes for cap validate to find</headline>
    <senderName>Example Fire Service</senderName>
    <area>
      <areaDesc>Ridge Road</areaDesc>
      <polygon>-33.7,150.3 -33.7,150.4 -33.8,150.4 -33.8,150.3</polygon>
    </area>
  </info>
</alert>

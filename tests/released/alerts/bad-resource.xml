<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>bad-resource</identifier>
  <sender>rivers@example.org</sender>
  <sent>2024-03-04T05:06:07+01:00</sent>
  <status>Test</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <resource>
      <resourceDesc>Route</resourceDesc>
      <mimeType>text</mimeType>
      <derefUri>R28gdXBoaWxsLgo=</derefUri>
      <digest>0000000000000000000000000000000000000000</digest>
    </resource>
    <resource>
      <resourceDesc>Map</resourceDesc>
      <mimeType>image/png</mimeType>
      <uri>map.png</uri>
    </resource>
  </info>
</alert>

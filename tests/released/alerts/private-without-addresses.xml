<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>private-without-addresses</identifier>
  <sender>rivers@example.org</sender>
  <sent>2024-03-04T05:06:07+01:00</sent>
  <status>Test</status>
  <msgType>Alert</msgType>
  <scope>Private</scope>
  <info>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
  </info>
</alert>

<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>expired-and-crossed</identifier>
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
    <expires>2024-03-04T04:00:00+01:00</expires>
    <description>&lt;b&gt;Leave&lt;/b&gt; now</description>
    <area>
      <areaDesc>Bow tie</areaDesc>
      <polygon>1,1 2,2 1,2 2,1 1,1</polygon>
    </area>
  </info>
</alert>

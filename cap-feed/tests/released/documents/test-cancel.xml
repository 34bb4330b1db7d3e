<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>test-cancel</identifier>
  <sender>rivers@example.org</sender>
  <sent>2024-03-04T05:09:00+01:00</sent>
  <status>Test</status>
  <msgType>Cancel</msgType>
  <scope>Public</scope>
  <references>rivers@example.org,standing,2024-03-04T05:01:00+01:00</references>
  <info>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <expires>2199-01-01T00:00:00-00:00</expires>
    <headline>Flood warning test-cancel</headline>
    <area>
      <areaDesc>The lower Ebro</areaDesc>
      <polygon>40.5,0.2 41.5,0.2 41.5,1.0 40.5,1.0 40.5,0.2</polygon>
    </area>
  </info>
</alert>

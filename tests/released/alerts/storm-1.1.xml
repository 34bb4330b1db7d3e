<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1">
  <identifier>storm-2026-0611-07</identifier>
  <sender>weather@example.org</sender>
  <sent>2026-06-11T17:48:00-05:00</sent>
  <status>Test</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <code>IPAWSv1.0</code>
  <info>
    <category>Met</category>
    <event>Severe Thunderstorm Warning</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode>
      <valueName>SAME</valueName>
      <value>SVR</value>
    </eventCode>
    <expires>2026-06-11T18:30:00-05:00</expires>
    <senderName>Example Weather Office</senderName>
    <headline>Damaging wind and large hail near Salina until 6:30 pm</headline>
    <description>Radar shows a storm 10 miles west of Salina, moving east at 35 mph.
Gusts may reach 70 mph, with hail the size of golf balls.</description>
    <instruction>Go to an inner room on the lowest floor of a solid building.</instruction>
    <parameter>
      <valueName>EAS-ORG</valueName>
      <value>WXR</value>
    </parameter>
    <area>
      <areaDesc>Saline and Dickinson counties, Kansas</areaDesc>
      <polygon>38.95,-97.92 39.01,-97.21 38.68,-97.15 38.66,-97.9 38.95,-97.92</polygon>
      <geocode>
        <valueName>SAME</valueName>
        <value>020169</value>
      </geocode>
      <geocode>
        <valueName>SAME</valueName>
        <value>020041</value>
      </geocode>
    </area>
  </info>
</alert>

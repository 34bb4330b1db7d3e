<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1">
  <identifier>every-field-1.1</identifier>
  <sender>rivers@example.org</sender>
  <sent>2024-03-04T05:06:07+01:00</sent>
  <status>Exercise</status>
  <msgType>Update</msgType>
  <source>Gauge 7</source>
  <scope>Restricted</scope>
  <restriction>Responders</restriction>
  <addresses>desk@example.org "Night desk"</addresses>
  <code>one</code>
  <code>two</code>
  <note>Exercise "Ebro" &amp; &lt;delta&gt;</note>
  <references>rivers@example.org,first,2024-03-04T03:00:00-00:00 rivers@example.org,second,2024-03-04T04:30:00+01:00</references>
  <incidents>2024-7 "Spring flood"</incidents>
  <info>
    <language>es-ES</language>
    <category>Met</category>
    <category>Safety</category>
    <event>Inundación</event>
    <responseType>Evacuate</responseType>
    <responseType>Monitor</responseType>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <audience>Riverside farms</audience>
    <eventCode>
      <valueName>SAME</valueName>
      <value>FLW</value>
    </eventCode>
    <effective>2024-03-04T05:10:00+01:00</effective>
    <onset>2024-03-04T09:00:00-00:00</onset>
    <expires>2024-03-05T05:00:00-03:30</expires>
    <senderName>River Office</senderName>
    <headline>El Ebro crece 🌊</headline>
    <description>First line.
  Second line, with a \ and a	tab.</description>
    <instruction>Suba a terreno alto.</instruction>
    <web>https://example.org/flood?id=7&amp;lang=es</web>
    <contact>Duty desk</contact>
    <parameter>
      <valueName>level</valueName>
      <value>4.2 m</value>
    </parameter>
    <parameter>
      <valueName>trend</valueName>
      <value>rising</value>
    </parameter>
    <parameter>
      <valueName>level</valueName>
      <value>a=b</value>
    </parameter>
    <resource>
      <resourceDesc>Route</resourceDesc>
      <mimeType>text/plain</mimeType>
      <size>11</size>
      <uri>https://example.org/route.txt</uri>
      <derefUri>R28gdXBoaWxsLgo=</derefUri>
      <digest>a65c7d2eca9af76bbd0441f4f7c226159afa93e6</digest>
    </resource>
    <area>
      <areaDesc>The lower Ebro</areaDesc>
      <polygon>40.5,0.2 41.5,0.2 41.5,1 40.5,1 40.5,0.2</polygon>
      <polygon>40.123456,-0.5 40.2,-0.5 40.2,-0.4 40.123456,-0.5</polygon>
      <circle>40.8,0.52 12.5</circle>
      <circle>40.7,0.7 0</circle>
      <geocode>
        <valueName>INE</valueName>
        <value>43155</value>
      </geocode>
      <altitude>-10</altitude>
      <ceiling>98.4</ceiling>
    </area>
    <area>
      <areaDesc>The delta</areaDesc>
    </area>
  </info>
  <info>
    <category>Other</category>
    <event>Flood</event>
    <urgency>Unknown</urgency>
    <severity>Unknown</severity>
    <certainty>Unknown</certainty>
  </info>
</alert>

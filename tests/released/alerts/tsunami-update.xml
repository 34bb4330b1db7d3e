<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>tsunami-2026-014-2</identifier>
  <sender>tsunami@example.org</sender>
  <sent>2026-04-08T15:42:00+12:00</sent>
  <status>Test</status>
  <msgType>Update</msgType>
  <scope>Public</scope>
  <references>tsunami@example.org,tsunami-2026-014-1,2026-04-08T15:11:00+12:00</references>
  <incidents>2026-014 "Lau Basin quake"</incidents>
  <info>
    <language>en-FJ</language>
    <category>Geo</category>
    <category>Safety</category>
    <event>Tsunami warning</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Likely</certainty>
    <onset>2026-04-08T16:20:00+12:00</onset>
    <expires>2026-04-08T21:00:00+12:00</expires>
    <senderName>Example Tsunami Centre</senderName>
    <headline>Waves of 1 to 3 metres are expected from 4:20 pm</headline>
    <description>Sea-level gauges confirm a tsunami. The first wave may not be the largest, and waves may keep coming for hours.</description>
    <instruction>Leave beaches &amp; harbours now. Walk to ground at least 30 metres high and stay until the warning is cancelled.</instruction>
    <web>https://example.org/tsunami?event=2026-014&amp;bulletin=2</web>
    <resource>
      <resourceDesc>Evacuation routes</resourceDesc>
      <mimeType>text/plain</mimeType>
      <size>89</size>
      <uri>evacuation%20routes.txt</uri>
      <derefUri>Um91dGUgMTogSGFyYm91ciBSb2FkIHRvIHRoZSBzY2hvb2wgb24gdGhlIHJpZGdlLgpSb3V0ZSAyOiBNaWxsIExhbmUgdG8gdGhlIHdhdGVyIHRvd2VyLgo=</derefUri>
      <digest>3e60ae8667db46fa95c80b5406d38696cbbbe150</digest>
    </resource>
    <area>
      <areaDesc>Coasts of Vanua Levu, Taveuni and the Lau Group</areaDesc>
      <polygon>-16.05,178.4 -15.9,-179.7 -17.1,-178.6 -19.3,-178.1 -19.4,179.6 -17.2,178.5 -16.05,178.4</polygon>
      <altitude>0</altitude>
      <ceiling>98.4</ceiling>
    </area>
  </info>
</alert>

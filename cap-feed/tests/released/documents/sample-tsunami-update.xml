<?xml version="1.0" encoding="UTF-8"?>
<cap:alert xmlns:cap="urn:oasis:names:tc:emergency:cap:1.2">
  <cap:identifier>tsunami-2026-014-2</cap:identifier>
  <cap:sender>tsunami@example.org</cap:sender>
  <cap:sent>2026-04-08T15:42:00+12:00</cap:sent>
  <cap:status>Test</cap:status>
  <cap:msgType>Update</cap:msgType>
  <cap:scope>Public</cap:scope>
  <cap:references>tsunami@example.org,tsunami-2026-014-1,2026-04-08T15:11:00+12:00</cap:references>
  <cap:incidents>2026-014 "Lau Basin quake"</cap:incidents>
  <cap:info>
    <cap:language>en-FJ</cap:language>
    <cap:category>Geo</cap:category>
    <cap:category>Safety</cap:category>
    <cap:event>Tsunami warning</cap:event>
    <cap:responseType>Evacuate</cap:responseType>
    <cap:urgency>Immediate</cap:urgency>
    <cap:severity>Extreme</cap:severity>
    <cap:certainty>Likely</cap:certainty>
    <cap:onset>2026-04-08T16:20:00+12:00</cap:onset>
    <cap:expires>2026-04-08T21:00:00+12:00</cap:expires>
    <cap:senderName>Example Tsunami Centre</cap:senderName>
    <cap:headline>Waves of 1 to 3 metres are expected from 4:20 pm</cap:headline>
    <cap:description>Sea-level gauges confirm a tsunami. The first wave may not be the largest, and waves may keep coming for hours.</cap:description>
    <cap:instruction>Leave beaches &amp; harbours now. Walk to ground at least 30 metres high and stay until the warning is cancelled.</cap:instruction>
    <cap:web>https://example.org/tsunami?event=2026-014&amp;bulletin=2</cap:web>
    <cap:resource>
      <cap:resourceDesc>Evacuation routes</cap:resourceDesc>
      <cap:mimeType>text/plain</cap:mimeType>
      <cap:size>89</cap:size>
      <cap:uri>evacuation%20routes.txt</cap:uri>
      <cap:derefUri>Um91dGUgMTogSGFyYm91ciBSb2FkIHRvIHRoZSBzY2hvb2wgb24gdGhlIHJpZGdlLgpSb3V0ZSAyOiBNaWxsIExhbmUgdG8gdGhlIHdhdGVyIHRvd2VyLgo=</cap:derefUri>
      <cap:digest>3e60ae8667db46fa95c80b5406d38696cbbbe150</cap:digest>
    </cap:resource>
    <cap:area>
      <cap:areaDesc>Coasts of Vanua Levu, Taveuni and the Lau Group</cap:areaDesc>
      <cap:polygon>-16.05,178.4 -15.9,-179.7 -17.1,-178.6 -19.3,-178.1 -19.4,179.6 -17.2,178.5 -16.05,178.4</cap:polygon>
      <cap:altitude>0</cap:altitude>
      <cap:ceiling>98.4</cap:ceiling>
    </cap:area>
  </cap:info>
</cap:alert>

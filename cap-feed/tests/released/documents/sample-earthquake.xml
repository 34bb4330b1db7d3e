<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>sismo-20260919-110002</identifier>
  <sender>sismos@example.org</sender>
  <sent>2026-09-19T11:00:02-06:00</sent>
  <status>Exercise</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <note>Simulacro anual de septiembre</note>
  <info>
    <language>es-MX</language>
    <category>Geo</category>
    <event>Sismo</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode>
      <valueName>SAME</valueName>
      <value>EQW</value>
    </eventCode>
    <expires>2026-09-19T11:02:02-06:00</expires>
    <senderName>Red Sísmica de Ejemplo</senderName>
    <headline>Sismo fuerte en la costa de Guerrero</headline>
    <description>Se detectó un sismo de magnitud estimada 7.4 cerca de Acapulco. El movimiento llegará a la Ciudad de México en unos 60 segundos.</description>
    <instruction>Aléjese de ventanas y objetos que puedan caer. Agáchese, cúbrase y sujétese. No use elevadores.</instruction>
    <web>https://example.org/sismos/20260919-110002</web>
    <parameter>
      <valueName>Magnitude</valueName>
      <value>7.4</value>
    </parameter>
    <area>
      <areaDesc>Ciudad de México y costa de Guerrero</areaDesc>
      <polygon>19.15,-98.95 19.6,-98.95 19.6,-99.35 19.15,-99.35 19.15,-98.95</polygon>
      <circle>16.86,-99.88 70</circle>
    </area>
  </info>
  <info>
    <language>en</language>
    <category>Geo</category>
    <event>Earthquake</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode>
      <valueName>SAME</valueName>
      <value>EQW</value>
    </eventCode>
    <expires>2026-09-19T11:02:02-06:00</expires>
    <senderName>Example Seismic Network</senderName>
    <headline>Strong earthquake on the Guerrero coast</headline>
    <description>An earthquake of about magnitude 7.4 has struck near Acapulco. Shaking will reach Mexico City in about 60 seconds.</description>
    <instruction>Move away from windows and anything that can fall. Get down, take cover and hold on. Do not use lifts.</instruction>
    <web>https://example.org/quakes/20260919-110002</web>
    <area>
      <areaDesc>Mexico City and the Guerrero coast</areaDesc>
      <polygon>19.15,-98.95 19.6,-98.95 19.6,-99.35 19.15,-99.35 19.15,-98.95</polygon>
      <circle>16.86,-99.88 70</circle>
    </area>
  </info>
</alert>

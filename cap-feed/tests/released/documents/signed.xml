<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>signed</identifier>
  <sender>rivers@example.org</sender>
  <sent>2024-03-04T05:14:00+01:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <expires>2199-01-01T00:00:00-00:00</expires>
    <headline>Flood warning signed</headline>
    <area>
      <areaDesc>The lower Ebro</areaDesc>
      <polygon>40.5,0.2 41.5,0.2 41.5,1.0 40.5,1.0 40.5,0.2</polygon>
    </area>
  </info>
<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo><CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/><SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"/><Reference URI=""><Transforms><Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/><Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/></Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>tVbJLpy9yk8F8UxmQKcxV3JzVrtCBDQXPrFFGGST15o=</DigestValue></Reference></SignedInfo><SignatureValue>uqZC1mrkLNK8BJANIbXXaW8u3QETP8cmztOdlkMkoUl6YxNrrCAerxWrJb8A9kiZsKZQW3ih+CRUkk/uRRGyPA==</SignatureValue><KeyInfo><X509Data><X509Certificate>MIIBhDCCASqgAwIBAgIUcUcHazCduPA5VCddI2u55zWUO1gwCgYIKoZIzj0EAwIwFDESMBAGA1UEAwwJVGVzdCByb290MCAXDTI2MTIyMDA0NTY1NloYDzIxMjYxMTI2MDQ1NjU2WjASMRAwDgYDVQQDDAdUZXN0IGVjMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEcHHumgZziUzlUSwLuhHPpYlAoaQKDs1QbmK4+ITm4z3pj8pacle7lqPGmiicxaRYzFoI8URrmKRhqi5RNQmVhaNaMFgwHQYDVR0OBBYEFGlAhE/wChYZjVFhWQMvmuXN2IGyMB8GA1UdIwQYMBaAFKOZTqzwJQ5OoRariiznAXrRbGmFMAkGA1UdEwQCMAAwCwYDVR0PBAQDAgeAMAoGCCqGSM49BAMCA0gAMEUCIQCAXFGWSQ7fio5ukMnyd3CcnSdBIHp7/MOl4UP+6Fer7wIgOuosYTlNefQyD5UvjavwLWwhl9h3W+4kcpNLcyliXkU=</X509Certificate></X509Data></KeyInfo></Signature></alert>

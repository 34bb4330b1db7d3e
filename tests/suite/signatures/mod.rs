mod chains;
mod feeds;
mod openssl;
mod xmlsec;

use crate::support::*;
use cap_validate::signature::{Assurance, ErrorKind, Signer, Verifier, Warning};
use cap_validate::{Alert, DateTime, Version};
use xmlsec::xmlsec;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/keys/{name}")).unwrap()
}

/// Signs with the key of the first certificate.
fn signed_by(chain: &[&str], xml: &str) -> String {
    let certificates: Vec<u8> = chain.iter().flat_map(|name| file(&format!("{name}.crt"))).collect();
    Signer::new(&file(&format!("{}.key", chain[0])), &certificates).unwrap().sign(xml).unwrap()
}

fn signature_of(xml: &str) -> &str {
    &xml[xml.find("<Signature").unwrap()..xml.rfind("</Signature>").unwrap() + "</Signature>".len()]
}

fn pinned(name: &str) -> Verifier {
    Verifier::pinned(&file(&format!("{name}.crt"))).unwrap()
}

fn root() -> Verifier {
    Verifier::authorities(&file("root.crt")).unwrap()
}

fn outcome(verifier: &Verifier, xml: &str) -> Result<Assurance, ErrorKind> {
    verifier.verify(xml).map(|verified| verified.assurance).map_err(|error| error.kind())
}

#[test]
fn a_signed_alert_conforms_and_verifies_under_each_kind_of_trust() {
    for (chain, algorithm) in [(&["ec"][..], "ecdsa-sha256"), (&["rsa", "intermediate"], "rsa-sha256")] {
        let signed = signed_by(chain, CLEAN);
        assert_eq!(check(&signed).findings(), []);
        assert_schema_valid(&signed);
        let verified = root().verify(&signed).unwrap();
        assert_eq!(
            (verified.assurance, verified.algorithm.as_str(), verified.warnings),
            (Assurance::Trusted, algorithm, vec![])
        );
        assert_eq!(verified.signer.unwrap(), format!("CN=Test {}", chain[0]));
        assert_eq!(verified.report.into_alert().unwrap(), CLEAN.parse::<Alert>().unwrap());
        assert_eq!(outcome(&pinned(chain[0]), &signed), Ok(Assurance::Trusted));
        assert_eq!(outcome(&Verifier::integrity_only(), &signed), Ok(Assurance::Unchanged));
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let latin1: Vec<u8> = CLEAN
        .swap("UTF-8", "ISO-8859-1")
        .set("event", "Tempête&#13;")
        .chars()
        .map(|character| character as u8)
        .collect();
    let signed = Signer::new(&file("ec.key"), &file("ec.crt")).unwrap().sign(&latin1).unwrap();
    let utf16: Vec<u8> =
        format!("\u{FEFF}{}", signed.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [signed.as_bytes(), &utf16, format!("\n{signed}").as_bytes()] {
        assert_eq!(
            pinned("ec").verify(bytes).unwrap().report.into_alert().unwrap().into_latest().info[0].event,
            "Tempête\r"
        );
    }
}

#[test]
fn a_change_fails_and_the_alert_is_still_read() {
    let signed = signed_by(&["ec"], CLEAN);
    let other_value = signed_by(&["ec"], &CLEAN.set("event", "Fog")).element("SignatureValue");
    for changed in [
        signed.swap("Gale", "Gala"),
        signed.add("scope", "note", ""),
        signed.swap(&signed.element("SignatureValue"), &other_value),
    ] {
        for verifier in [pinned("ec"), root(), Verifier::integrity_only(), pinned("ec").allow_wmo_composer()] {
            assert_eq!(outcome(&verifier, &changed), Err(ErrorKind::Invalid));
        }
        assert!(changed.parse::<Alert>().is_ok());
    }
    assert_eq!(outcome(&root(), &signed.swap("Gale", "Ga\x01le")), Err(ErrorKind::Document));
    assert_eq!(outcome(&root(), &signed.swap("<alert", "<!DOCTYPE alert><alert")), Err(ErrorKind::Document));
    assert_eq!(outcome(&root(), CLEAN), Err(ErrorKind::Unsigned));
}

#[test]
fn an_untrusted_key_fails_whatever_it_calls_itself() {
    for chain in [&["stranger"][..], &["stranger", "ec", "root"], &["encryption"], &["issued-by-leaf", "ec"], &["rsa"]]
    {
        let signed = signed_by(chain, CLEAN);
        assert_eq!(
            [outcome(&pinned("ec"), &signed), outcome(&root(), &signed)],
            [Err(ErrorKind::Untrusted); 2],
            "{chain:?}"
        );
    }
    for time in ["2000-01-01T00:00:00Z", "2200-01-01T00:00:00Z"] {
        assert_eq!(
            outcome(&root().at(time.parse::<DateTime>().unwrap()), &signed_by(&["ec"], CLEAN)),
            Err(ErrorKind::Untrusted)
        );
    }
}

#[test]
fn a_signed_alert_tucked_inside_another_proves_nothing() {
    let signed = signed_by(&["ec"], CLEAN);
    let (inner, signature, forged) =
        (signed.split_once('\n').unwrap().1, signature_of(&signed), CLEAN.set("event", "Forged"));
    let in_object = |content: &str| signature.swap("</Signature>", &format!("<Object>{content}</Object></Signature>"));
    for xml in [
        forged.after("info", inner),
        forged.add("scope", "note", inner),
        forged.after("info", signature),
        forged.after("info", &in_object(inner)),
        forged.after(
            "info",
            &in_object(&inner.swap(signature, "").swap("<alert", "<alert Id='a'")).swap("URI=\"\"", "URI=\"#a\""),
        ),
        signed.swap(signature, &in_object(forged.split_once('\n').unwrap().1)),
    ] {
        assert!(
            matches!(outcome(&Verifier::integrity_only(), &xml), Err(ErrorKind::Unsupported | ErrorKind::Invalid)),
            "{xml}"
        );
    }
}

#[test]
fn only_an_enveloped_signature_in_a_known_algorithm_is_even_tried() {
    let signed = signed_by(&["ec"], CLEAN);
    for (from, to) in [
        ("URI=\"\"", "URI=\"Cargo.toml\""),
        ("URI=\"\"", "xmlns:x=\"urn:x\" x:URI=\"Cargo.toml\" URI=\"\""),
        ("</Reference>", "</Reference><Reference URI=\"\"/>"),
        ("</Transforms>", "<Transform Algorithm=\"http://www.w3.org/TR/1999/REC-xpath-19991116\"/></Transforms>"),
        ("</Transforms>", "<Transform Algorithm=\"http://www.w3.org/TR/1999/REC-xslt-19991116\"/></Transforms>"),
        ("ecdsa-sha256", "hmac-sha256"),
        ("xmlenc#sha256", "xmldsig-more#md5"),
    ] {
        assert_eq!(outcome(&pinned("ec"), &signed.swap(from, to)), Err(ErrorKind::Unsupported), "{to}");
    }
}

#[test]
fn either_of_two_signatures_over_the_bare_alert_verifies() {
    let both = signed_by(&["ec"], CLEAN).after("Signature", signature_of(&signed_by(&["rsa"], CLEAN)));
    assert_eq!([outcome(&pinned("ec"), &both), outcome(&pinned("rsa"), &both)], [Ok(Assurance::Trusted); 2]);
    assert_eq!(outcome(&pinned("stranger"), &both), Err(ErrorKind::Untrusted));
}

#[test]
fn the_composer_form_needs_its_option() {
    let compact: String = CLEAN.lines().map(str::trim).collect();
    let styled =
        signed_by(&["ec"], &compact).replace("><", ">\n  <").swap("<alert", "<?xml-stylesheet href='a.xsl'?><alert");
    assert!(pinned("ec").verify(&styled).unwrap_err().to_string().contains("WMO Composer"));
    assert_eq!(pinned("ec").allow_wmo_composer().verify(&styled).unwrap().warnings, [Warning::WmoComposer]);
    assert_eq!(outcome(&pinned("rsa").allow_wmo_composer(), &styled), Err(ErrorKind::Untrusted));
}

#[test]
fn signing_refuses_with_the_cause() {
    let signer = Signer::new(&file("ec.key"), &file("ec.crt")).unwrap();
    for (xml, cause) in [
        (CLEAN.set("scope", "Private"), "addresses-required"),
        (clean(Version::V1dot0), "1.0"),
        (signed_by(&["ec"], CLEAN), "already signed"),
    ] {
        assert!(signer.sign(&xml).unwrap_err().to_string().contains(cause));
    }
    for (key, certificate, cause) in [
        ("ec.key", "stranger.crt", "not this key's"),
        ("ec.crt", "ec.crt", "no key"),
        ("ec.key", "ec.key", "no certificate"),
    ] {
        assert!(Signer::new(&file(key), &file(certificate)).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn signing_leaves_the_text_as_it_is_and_white_space_counts_as_a_parser_sees_it() {
    let location = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation='a\n\tb'";
    let xml =
        CLEAN.swap("<alert", &format!("<alert {location}")).set("event", "<![CDATA[a\nb]]>").replace('\n', "\r\n");
    let signed = signed_by(&["ec"], &xml);
    assert_eq!(signed.swap(signature_of(&signed), ""), xml);
    for same in [signed.replace("\r\n", "\n"), signed.swap("a\r\n\tb", "a  b")] {
        assert_eq!(outcome(&pinned("ec"), &same), Ok(Assurance::Trusted));
    }
    assert_eq!(outcome(&pinned("ec"), &signed.swap("a\r\n\tb", "a&#10;&#9;b")), Err(ErrorKind::Invalid));
}

#[test]
fn what_is_not_covered_does_not_reach_the_alert() {
    let signed = signed_by(&["ec"], CLEAN);
    let stray = &[Warning::StrayText][..];
    for (xml, warnings) in [
        (format!("ALL CLEAR\n{signed}"), stray),
        (format!("{signed}ALL CLEAR"), stray),
        (signed.swap("<alert", "ALL CLEAR<alert"), stray),
        (format!("\n{signed}\n"), &[]),
        (signed.swap("Gale", "Ga<!-- ALL CLEAR -->le"), &[]),
        (signed.swap("<KeyInfo>", "<KeyInfo><KeyName>ALL CLEAR</KeyName>"), &[]),
        (signed.after("KeyInfo", "<Object><note xmlns=''>ALL CLEAR</note></Object>"), &[]),
        (signed.swap("<SignatureValue>", "<SignatureValue> <!-- ALL CLEAR -->"), &[]),
    ] {
        let verified = pinned("ec").verify(&xml).unwrap();
        assert_eq!((&verified.warnings[..], verified.report.into_alert()), (warnings, CLEAN.parse::<Alert>()), "{xml}");
    }
}

#[test]
fn a_pinned_key_has_no_dates_and_four_signatures_are_the_limit() {
    let (signed, other) = (signed_by(&["ec"], CLEAN), signed_by(&["stranger"], CLEAN));
    let later = pinned("ec").at("2200-01-01T00:00:00Z".parse::<DateTime>().unwrap());
    let among = |count| outcome(&later, &signed.after("info", &signature_of(&other).repeat(count)));
    assert_eq!([among(3), among(4)], [Ok(Assurance::Trusted), Err(ErrorKind::Unsupported)]);
}

#[test]
fn a_signed_alert_of_cap_1_1_verifies_and_fails_only_its_schema() {
    let signed = signed_by(&["ec"], &clean(Version::V1dot1));
    assert_eq!(outcome(&root(), &signed), Ok(Assurance::Trusted));
    assert!(check(&signed).conforms() && !cap_validate::Reader::new().schema_only().check(&signed).conforms());
}

#[test]
fn a_revocation_list_shuts_out_a_stolen_key() {
    let (kept, stolen) = (signed_by(&["kept"], CLEAN), signed_by(&["stolen"], CLEAN));
    let issuer = Verifier::authorities(&[file("issuer.crt"), file("root.crt")].concat()).unwrap();
    let both = Verifier::pinned(&[file("kept.crt"), file("stolen.crt")].concat()).unwrap();
    let pem = String::from_utf8(file("after.crl")).unwrap();
    let base64: String = pem.lines().filter(|line| !line.starts_with('-')).collect();
    let der = base64.parse::<cap_validate::EmbeddedContent>().unwrap();
    for verifier in [&issuer, &both] {
        assert_eq!(outcome(verifier, &stolen), Ok(Assurance::Trusted));
        for list in [pem.as_bytes(), &der[..]] {
            let verifier = verifier.clone().crl(list).unwrap().crl(&file("before.crl")).unwrap();
            assert_eq!(verifier.verify(&kept).unwrap().warnings, []);
            assert_eq!(outcome(&verifier, &stolen), Err(ErrorKind::Revoked));
        }
    }
    let outdated = issuer.crl(&file("before.crl")).unwrap().at("2100-01-01T00:00:00Z".parse::<DateTime>().unwrap());
    assert_eq!(outdated.verify(&kept).unwrap().warnings, [Warning::OutdatedCrl]);
    assert!(outdated.verify(&signed_by(&["ec"], CLEAN)).unwrap_err().to_string().contains("no revocation list"));

    for (verifier, list, cause) in [
        (root(), "", "found no revocation list"),
        (root(), "-----BEGIN X509 CRL-----\nMAA=\n-----END X509 CRL-----", "is damaged"),
        (Verifier::integrity_only(), &pem, "nobody is trusted"),
    ] {
        assert!(verifier.crl(list.as_bytes()).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
#[ignore = "needs xmlsec1"]
fn xmlsec_verifies_ours_and_we_verify_its() {
    let verify = ["--verify", "--trusted-pem", "root.crt", "--untrusted-pem", "intermediate.crt"];
    for (name, xml) in [
        ("ec", CLEAN.to_owned()),
        ("rsa", samples().remove(1)),
        ("rsa", CLEAN.set("event", "é&#13;<![CDATA[<]]><!-- -->")),
    ] {
        let ours = signed_by(&[name], &xml);
        assert!(xmlsec(&verify, &ours).is_ok() && xmlsec(&verify, &ours.swap("Public", "Private")).is_err());

        let key = format!("{name}.key,{name}.crt");
        let template = ours.set("DigestValue", "").set("SignatureValue", "").set("X509Data", "");
        assert_eq!(
            outcome(&pinned(name), &xmlsec(&["--sign", "--privkey-pem", &key], &template).unwrap()),
            Ok(Assurance::Trusted)
        );
        let old =
            xmlsec(&["--sign", "--privkey-pem", &key], &template.swap("2001/04/xmlenc#sha256", "2000/09/xmldsig#sha1"))
                .unwrap();
        assert_eq!(pinned(name).verify(&old).unwrap().warnings, [Warning::Sha1]);

        // A second signature as the standard has it, which covers the first.
        let second =
            signed_by(&["stranger"], &xml).set("DigestValue", "").set("SignatureValue", "").set("X509Data", "");
        let last = ["--sign", "--privkey-pem", "stranger.key,stranger.crt", "--node-xpath", "/*/*[last()]"];
        let both = xmlsec(&last, &ours.after("Signature", signature_of(&second))).unwrap();
        assert_eq!([outcome(&pinned(name), &both), outcome(&pinned("stranger"), &both)], [Ok(Assurance::Trusted); 2]);
    }
}

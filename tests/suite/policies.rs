//! What each policy does with each kind of imperfect input.

use crate::support::*;
use cap_validate::chrono::FixedOffset;
use cap_validate::{Alert, Policy, Reader, Version, v1dot0};

const NAMESPACE: &str = r#" xmlns="urn:oasis:names:tc:emergency:cap:1.2""#;

fn read(policy: Policy, xml: impl AsRef<[u8]>) -> Result<String, cap_validate::Error> {
    let reader = Reader::new().policy(policy);
    let alert = reader.read(xml.as_ref());
    assert_eq!(alert, reader.check(xml.as_ref()).into_alert(), "`read` and `check` differ");
    alert.map(|alert| alert.to_string())
}

/// Every policy reads it as `same_as`.
#[track_caller]
fn conforms(xml: impl AsRef<[u8]>, same_as: &str) {
    let expected = same_as.parse::<Alert>().unwrap().to_string();
    for policy in [Policy::Strict, Policy::Lenient, Policy::Salvage] {
        assert_eq!(read(policy, &xml).unwrap(), expected);
    }
}

/// Strict refuses it, and the others read it as `same_as`.
#[track_caller]
fn forgiven(xml: impl AsRef<[u8]>, same_as: &str) {
    assert!(read(Policy::Strict, &xml).is_err());
    let expected = same_as.parse::<Alert>().unwrap().to_string();
    assert_eq!(
        [read(Policy::Lenient, &xml).unwrap(), read(Policy::Salvage, &xml).unwrap()],
        [expected.clone(), expected]
    );
}

/// Only Salvage reads it, as `same_as`, and says what it did.
#[track_caller]
fn salvaged(xml: impl AsRef<[u8]>, same_as: &str) {
    assert!(read(Policy::Strict, &xml).is_err());
    let refusal = read(Policy::Lenient, &xml).unwrap_err();
    assert!(refusal.is_salvageable() && refusal.to_string().contains("Salvage"));
    assert_eq!(read(Policy::Salvage, &xml).unwrap(), same_as.parse::<Alert>().unwrap().to_string());
    assert!(
        Reader::new()
            .policy(Policy::Salvage)
            .check(xml.as_ref())
            .findings()
            .iter()
            .any(|finding| finding.repair.is_some())
    );
}

#[track_caller]
fn refused(xml: impl AsRef<[u8]>) -> String {
    assert!(!read(Policy::Lenient, &xml).unwrap_err().is_salvageable());
    read(Policy::Salvage, &xml).unwrap_err().to_string()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

fn prefixed(xml: &str) -> String {
    xml.replace('<', "<c:").replace("<c:/", "</c:").replace("<c:?", "<?").swap("xmlns=", "xmlns:c=")
}

#[test]
fn encodings_and_line_ends() {
    let xml = CLEAN.set("description", "Tempête\nà l'ouest");
    let utf16 = |xml: &str, bytes: fn(u16) -> [u8; 2]| {
        xml.swap("UTF-8", "UTF-16").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    conforms(format!("\u{FEFF}{xml}"), &xml);
    conforms(utf16(&format!("\u{FEFF}{xml}"), u16::to_le_bytes), &xml);
    conforms(utf16(&xml, u16::to_be_bytes), &xml);
    conforms(
        format!("\u{FEFF}{xml}").chars().flat_map(|character| u32::from(character).to_le_bytes()).collect::<Vec<u8>>(),
        &xml,
    );
    conforms(latin1(&xml.swap("UTF-8", "ISO-8859-1")), &xml);
    conforms(xml.split_once('\n').unwrap().1, &xml);
    conforms(xml.replace('\n', "\r\n"), &xml);
    conforms(xml.replace('\n', "\r"), &xml);
    conforms(xml.swap("<?xml ", "<?xml\n"), &xml);
    forgiven(xml.swap("UTF-8", "utf-16"), &xml);
    assert!(refused(xml.swap("UTF-8", "klingon")).contains("`klingon`"));
}

#[test]
fn a_str_is_already_decoded() {
    let xml = CLEAN.set("event", "Tempête");
    assert_eq!(xml.swap("UTF-8", "Shift_JIS").parse::<Alert>().unwrap(), xml.parse().unwrap());
}

#[test]
fn padding_around_the_document() {
    forgiven(format!("\n\n{CLEAN}"), CLEAN);
    forgiven(format!("\x01\r\r\n000\r\r\nWWUS83 KTOP 060508\r\r\n{CLEAN}\x03"), CLEAN);
    forgiven(format!("<!-- licence -->\n{CLEAN}"), CLEAN);
    forgiven(format!("{CLEAN}\0\0\0"), CLEAN);
    conforms(format!("{CLEAN}\n\n"), CLEAN);
    assert!(refused(CLEAN.repeat(2)).contains("second document"));
}

#[test]
fn prefixes_comments_cdata_instructions_and_xsi() {
    conforms(prefixed(CLEAN), CLEAN);
    conforms(CLEAN.set("event", "G<!-- a -->a<![CDATA[l]]>&#x65;"), CLEAN);
    conforms(CLEAN.swap("<alert", "<?xml-stylesheet href='a.xsl'?><alert"), CLEAN);
    conforms(
        CLEAN.swap("<alert", "<alert xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation='a b'"),
        CLEAN,
    );
    forgiven(
        CLEAN.swap("<event>", "<event xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:nil='false'>"),
        CLEAN,
    );
}

#[test]
fn namespaces_that_are_declared_but_not_used() {
    let v11 = clean(Version::V1dot1);
    forgiven(v11.swap("xmlns=", "xmlns:cap="), &v11);
    forgiven(v11.swap("<alert xmlns=", "<cap:alert xmlns:cap=").swap("</alert>", "</cap:alert>"), &v11);
    forgiven(CLEAN.swap(NAMESPACE, ""), CLEAN);
    let v10 = clean(Version::V1dot0);
    forgiven(v10.swap(r#" xmlns="http://www.incident.com/cap/1.0""#, ""), &v10);
    salvaged(CLEAN.swap(":cap:1.2", ":alerts:1.2"), CLEAN);
    assert!(refused(CLEAN.swap(NAMESPACE, " xmlns='urn:example:monitoring'")).contains("urn:example:monitoring"));
}

#[test]
fn white_space_around_values_and_between_points() {
    forgiven(CLEAN.set("identifier", "\n id-1 "), CLEAN);
    forgiven(CLEAN.set("status", " Actual\n"), CLEAN);
    conforms(
        CLEAN.set("sent", &format!(" {SENT}\n")).set("size", " 3 ").set("web", "\nhttps://example.org/gale "),
        CLEAN,
    );
    conforms(CLEAN.set("polygon", "\n1,1\t1,2\n\n2,2 1,1 "), CLEAN);
    forgiven(CLEAN.set("polygon", "1, 1 1, 2 2, 2 1, 1"), CLEAN);
    forgiven(CLEAN.add("polygon", "circle", "1, 1 5"), &CLEAN.add("polygon", "circle", "1,1 5"));
    forgiven(CLEAN.add("scope", "references", &EARLIER.replace(',', ", ")), &CLEAN.add("scope", "references", EARLIER));
    let text = "  two\n\tlines ";
    assert_eq!(
        CLEAN.set("description", text).parse::<Alert>().unwrap().into_latest().info[0].description.as_deref(),
        Some(text)
    );
}

#[test]
fn enums_in_another_case_and_very_likely() {
    forgiven(CLEAN.set("status", "ACTUAL").set("category", "met"), CLEAN);
    forgiven(CLEAN.set("certainty", "Very Likely"), CLEAN);
}

#[test]
fn other_spellings_of_a_time() {
    for time in [
        "2026-05-06T05:08:09Z",
        "2026-05-06T05:08:09+00:00",
        "2026-05-06T05:08:09.999-00:00",
        "20260506T050809Z",
        "2026-05-06 05:08:09 UTC",
    ] {
        forgiven(CLEAN.set("sent", time), &CLEAN.set("sent", "2026-05-06T05:08:09-00:00"));
    }
    for time in ["2026-05-06T07:08:09+0200", "2026-05-06 07:08:09+02:00", "2026-05-06T07:08:09+02"] {
        forgiven(CLEAN.set("sent", time), CLEAN);
    }
    conforms(CLEAN.set("expires", "2026-05-06T24:00:00+02:00"), &CLEAN.set("expires", "2026-05-07T00:00:00+02:00"));
}

#[test]
fn empty_optional_elements_are_absent() {
    conforms(
        CLEAN
            .after("polygon", "<polygon></polygon>")
            .after("scope", "<code/><note/><references/><incidents> </incidents>"),
        CLEAN,
    );
    conforms(CLEAN.set("web", ""), &CLEAN.without("web"));
    conforms(CLEAN.set("language", ""), &CLEAN.without("language"));
    forgiven(CLEAN.set("expires", ""), &CLEAN.without("expires"));
    forgiven(CLEAN.set("responseType", ""), &CLEAN.without("responseType"));
    forgiven(CLEAN.set("web", "http://"), &CLEAN.without("web"));
    forgiven(CLEAN.after("info", "<info> <!-- none --> </info>"), CLEAN);
    forgiven(CLEAN.after("parameter", "<parameter/>"), CLEAN);
}

#[test]
fn empty_required_text_is_kept() {
    let written = read(Policy::Strict, CLEAN.set("value", "").set("areaDesc", "").set("event", "")).unwrap();
    assert!(
        ["<value></value>", "<areaDesc></areaDesc>", "<event></event>"].iter().all(|empty| written.contains(empty))
    );
}

#[test]
fn order_unknown_elements_and_markup() {
    forgiven(CLEAN.without("sent").add("scope", "sent", SENT), CLEAN);
    forgiven(CLEAN.add("event", "colour", "red").after("scope", "<x:info xmlns:x='urn:x'>1</x:info>"), CLEAN);
    forgiven(CLEAN.set("description", "Gusts of <b>100</b> km/h."), CLEAN);
    salvaged(CLEAN.add("event", "polygon", RING), CLEAN);
}

#[test]
fn uris() {
    for host in ["www.example.dz", "example.museum/a?b=c", "example.org:8080/a", "пример.рф"] {
        forgiven(CLEAN.set("web", host), &CLEAN.set("web", &format!("http://{host}")));
    }
    forgiven(
        CLEAN.set("web", "https://example.org/?a[]=100%"),
        &CLEAN.set("web", "https://example.org/?a%5B%5D=100%25"),
    );
    let embedded = CLEAN.set("uri", "the%20map.png").add("uri", "derefUri", "YWJj").set("web", "HTTPS://Example.org");
    let written = read(Policy::Strict, embedded).unwrap();
    assert!(written.contains("<uri>the%20map.png</uri>") && written.contains("<web>HTTPS://Example.org</web>"));
}

#[test]
fn a_signature_is_no_obstacle() {
    for xml in Version::ALL.map(clean) {
        assert_eq!(
            read(Policy::Lenient, xml.after("info", "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/>"))
                .unwrap(),
            xml
        );
    }
}

#[test]
fn cap_1_0_without_scope_or_category_and_with_either_kind_of_reference() {
    let references = format!("id-0/https://example.org/a {EARLIER}");
    let xml = clean(Version::V1dot0).add("scope", "references", &references).without("scope").without("category");
    let alert: v1dot0::Alert = Reader::new().policy(Policy::Strict).read(&xml).unwrap().try_into().unwrap();
    assert_eq!((alert.scope, alert.info[0].categories.len()), (None, 0));
    let read = alert.references.unwrap();
    assert_eq!((read[0].sender.as_str(), read.to_string()), ("https://example.org/a", references));
}

#[test]
fn a_broken_rule_between_fields_is_read_and_reported() {
    forgiven(CLEAN.set("scope", "Private"), &CLEAN.set("scope", "Private"));
    let early = CLEAN.set("expires", "2026-05-06T07:00:00+02:00");
    assert!(read(Policy::Lenient, &early).unwrap().contains("07:00:00") && check(&early).findings().len() == 1);
}

#[test]
fn salvage_closes_or_drops_rings() {
    salvaged(CLEAN.set("polygon", "1,1 1,2 2,2"), CLEAN);
    for ring in ["1,1 2,2 1,1", "1,1 2,2", "1,1 1;2 2,2 1,1", "100,1 100,2 101,2 100,1", "NaN,1 1,2 2,2 NaN,1"] {
        salvaged(CLEAN.set("polygon", ring), &CLEAN.without("polygon"));
    }
}

#[test]
fn salvage_fills_in_the_required_parts_of_an_info() {
    for name in ["urgency", "severity", "certainty"] {
        for xml in [CLEAN.set(name, ""), CLEAN.set(name, "High"), CLEAN.without(name)] {
            salvaged(xml, &CLEAN.set(name, "Unknown"));
        }
    }
    salvaged(CLEAN.without("category"), &CLEAN.set("category", "Other"));
    salvaged(CLEAN.set("category", "Weather"), &CLEAN.set("category", "Other"));
    for name in ["event", "areaDesc", "resourceDesc", "value"] {
        salvaged(CLEAN.without(name), &CLEAN.set(name, ""));
    }
    salvaged(CLEAN.without("mimeType"), &CLEAN.set("mimeType", "application/octet-stream"));
}

#[test]
fn salvage_drops_unusable_optional_values_and_repeats() {
    for (name, text) in [
        ("expires", "soon"),
        ("expires", "2026-05-06T19:00:00"),
        ("size", "big"),
        ("responseType", "Run"),
        ("language", "?"),
    ] {
        salvaged(CLEAN.set(name, text), &CLEAN.without(name));
    }
    salvaged(CLEAN.add("headline", "headline", "Second"), CLEAN);
}

#[test]
fn salvage_reads_invalid_bytes_as_windows_1252() {
    let xml = CLEAN.set("event", "é1").into_bytes();
    let at = xml.windows(2).position(|pair| pair == [0xA9, b'1']).unwrap() + 1;
    salvaged([&xml[..at], b"\x80 \xE9", &xml[at + 1..]].concat(), &CLEAN.set("event", "é€ é"));
}

#[test]
fn salvage_mends_ampersands_entities_and_control_characters() {
    salvaged(CLEAN.set("event", "Wind & rain &what;"), &CLEAN.set("event", "Wind &amp; rain &amp;what;"));
    salvaged(CLEAN.set("event", "30&deg;&nbsp;C"), &CLEAN.set("event", "30°\u{A0}C"));
    salvaged(CLEAN.set("event", "G\x1Ba&#1;le"), CLEAN);
}

#[test]
fn no_policy_guesses_a_zone_status_type_or_scope() {
    for (name, text) in [
        ("sent", "2026-05-06T07:08:09"),
        ("sent", "2026-05-06T07:08:09 CST"),
        ("status", "Real"),
        ("msgType", ""),
        ("scope", "All"),
        ("identifier", ""),
    ] {
        assert!(refused(CLEAN.set(name, text)).starts_with(&format!("/alert/{name} (line ")));
        assert!(refused(CLEAN.without(name)).contains(name));
    }
    let reader = Reader::new().assume_offset(FixedOffset::east_opt(7200).unwrap());
    assert_eq!(reader.read(&CLEAN.set("sent", "2026-05-06T07:08:09")).unwrap().sent().to_string(), SENT);
}

#[test]
fn no_policy_expands_an_entity() {
    for declaration in ["<!ENTITY e 'Gale'>", "<!ENTITY e SYSTEM 'Cargo.toml'>"] {
        assert!(
            refused(CLEAN.swap("<alert", &format!("<!DOCTYPE alert [{declaration}]><alert")).set("event", "&e;"))
                .contains("xml-dtd")
        );
    }
}

#[test]
fn a_password_appears_only_in_the_alerts_own_encodings() {
    let xml = clean(Version::V1dot0).add("msgType", "password", "s3cret").replace('\n', "");
    let alert: Alert = xml.parse().unwrap();
    assert!(alert.to_string().contains("s3cret") && alert.to_json().contains("s3cret"));
    assert!(
        !format!("{alert:?} {:?} {:?}", cap_validate::protobuf::Alert::from(alert.clone()), alert.clone().upgrade())
            .contains("s3cret")
    );
    for broken in [
        xml.set("scope", "?"),
        xml.swap("incident.com/cap/1.0", "x").swap("http://www.x", Version::V1dot2.xml_namespace()),
        xml.set("password", "&s3cret;"),
        xml.set("password", "<s3cret>"),
        xml.set("password", "a<s3cret/>"),
        xml.add("password", "password", "s3cret"),
        xml.without("password").add("msgType", "source", "<password>s3cret</password>"),
        xml.swap("</password>", ""),
        xml.replace("password>", "passWord>"),
    ] {
        let report = check(&broken);
        assert!(
            !report.findings().is_empty() && !format!("{:?}", report.findings()).contains("s3cret"),
            "{:#?}",
            report.findings()
        );
    }
}

#[test]
fn what_is_not_cap_says_what_it_is() {
    assert!(refused("<!DOCTYPE html><html><br></html>").contains("`html`"));
    assert!(refused("<feed xmlns='http://www.w3.org/2005/Atom'/>").contains("a feed"));
    assert!(refused("").contains("empty") && refused("404").contains("no XML element"));
    assert!(refused(&CLEAN[..CLEAN.find("<urgency>").unwrap()]).starts_with("/alert/info[1] (line 13, column 41)"));
}

#[test]
fn allowing_a_rule_satisfies_strict_but_reads_nothing_unusable() {
    let reader = Reader::new().policy(Policy::Strict).allow("datetime-utc-sign").allow("polygon-closed");
    assert!(reader.read(&CLEAN.set("sent", "2026-05-06T05:08:09+00:00")).is_ok());
    let report = reader.check(&CLEAN.set("polygon", "1,1 1,2 2,2"));
    assert!(report.conforms());
    assert_eq!(ids(report.alert().unwrap_err().findings()), ["polygon-closed"]);
}

#[test]
fn lenient_drops_a_broken_link_and_invents_none() {
    let links = [
        "ask us",
        "alerts.html",
        "Index.PHP?id=3",
        "1.2",
        "&lt;a href='https://example.org'>Map&lt;/a>",
        "www.example.org www.example.net",
        "www.example.org/a, www.example.net",
        "https://example.org/a\nhttps://example.net/b",
        "https://example.org/a;https://example.net/b",
    ];
    links.into_iter().for_each(|link| forgiven(CLEAN.set("web", link), &CLEAN.without("web")));
    for host in ["example.museum/a.html", "192.0.2.1:8080/a", "пример.рф"] {
        forgiven(CLEAN.set("web", host), &CLEAN.set("web", &format!("http://{host}")));
    }
    let redirect = CLEAN.set("web", "https://example.org/?to=a,https://example.net/");
    conforms(&redirect, &redirect);
}

#[test]
fn markup_leaves_white_space_unless_it_is_inline() {
    for (markup, text) in [
        ("Route 4<br/>5 shelters", "Route 4\n5 shelters"),
        ("<p>One</p><p>Two</p>", "One\nTwo"),
        ("<item><b>945</b></item>43", "945\n43"),
        ("un<b>safe</b>, H<SUB>2</SUB>S", "unsafe, H2S"),
        ("One <br/>two<!-- -->fold", "One twofold"),
    ] {
        forgiven(CLEAN.set("description", markup), &CLEAN.set("description", text));
    }
}

#[test]
fn lenient_reads_past_half_a_pair_but_not_past_a_misplaced_shape_or_time() {
    let stray = CLEAN.after("headline", "<valueName>region</valueName><value>North</value>");
    forgiven(&stray, CLEAN);
    assert!(check(&stray).findings()[0].hint.as_ref().unwrap().contains("`parameter`"));
    forgiven(CLEAN.without("valueName"), &CLEAN.set("valueName", ""));
    salvaged(CLEAN.add("headline", "polygon", RING), CLEAN);
    salvaged(CLEAN.add("scope", "expires", SENT), CLEAN);
}

#[test]
fn salvage_drops_a_stray_end_of_a_ring_and_wraps_longitudes() {
    for (given, meant) in [
        ("-1,-1 1,1 1,2 2,2 1,1", RING),
        ("1,1 1,2 2,2 1,1 -1,-1", RING),
        ("1,179 1,181.3 2,181.3 1,179", "1,179 1,-178.7 2,-178.7 1,179"),
        ("1,-170 1,-190 2,-190 1,-170", "1,-170 1,170 2,170 1,-170"),
        ("0,0 0,200 4,200 0,0", "0,0 0,50 0,100 0,150 0,-160 4,-160 3,150 2,100 1,50 0,0"),
    ] {
        salvaged(CLEAN.set("polygon", given), &CLEAN.set("polygon", meant));
    }
    salvaged(CLEAN.add("polygon", "circle", "1,350 5"), &CLEAN.add("polygon", "circle", "1,-10 5"));
    salvaged(CLEAN.set("polygon", "1,1 1,400 2,2 1,1"), &CLEAN.without("polygon"));
}

#[test]
fn swapping_is_suggested_only_if_it_would_mend_the_whole_ring() {
    let suggests = |ring| format!("{:?}", check(&CLEAN.set("polygon", ring)).findings()[0]).contains("first");
    assert!(suggests("150,-33 151,-33 151,-34 150,-33"));
    assert!(!suggests("10,179 10,181 11,181 10,179"));
    assert!(!suggests("95,10 10,100 11,100 95,10"));
}

#[test]
fn salvage_spells_a_broken_name_alike_in_a_message_and_in_references_to_it() {
    let earlier = "2026-05-06T06:00:00+02:00";
    let from = |sender: &str, identifier: &str| CLEAN.set("sender", sender).set("identifier", identifier);
    for (sender, meant) in
        [("County  Weather Office", "County_Weather_Office"), ("Station 4, North", "Station_4_North")]
    {
        let given = from(sender, "no 2").add(
            "scope",
            "references",
            &format!("{sender},no 0,{earlier} {sender},no 1,{earlier}"),
        );
        let references = format!("{meant},no_0,{earlier} {meant},no_1,{earlier}");
        salvaged(given, &from(meant, "no_2").add("scope", "references", &references));
    }
    let referring = |references: &str| CLEAN.add("scope", "references", references);
    salvaged(referring(&format!("County Office,a,{earlier}")), &referring(&format!("County_Office,a,{earlier}")));
}

#[test]
fn salvage_takes_an_incomplete_reference_for_the_senders_own_message() {
    let own = |identifier: &str| format!("alerts@example.org,{identifier},{SENT}");
    for (given, meant) in [
        ("id-9".to_owned(), own("id-9")),
        ("id-8 id-9".to_owned(), format!("{} {}", own("id-8"), own("id-9"))),
        (format!("id-9 {EARLIER}"), format!("{} {EARLIER}", own("id-9"))),
        (format!("{EARLIER} id-9"), format!("{EARLIER} {}", own("id-9"))),
        ("alerts@example.org,id-9".to_owned(), own("id-9")),
        ("alerts@example.org,id-9,yesterday".to_owned(), own("id-9")),
        ("id-9/alerts@example.org".to_owned(), own("id-9")),
    ] {
        salvaged(CLEAN.add("scope", "references", &given), &CLEAN.add("scope", "references", &meant));
    }
}

#[test]
fn an_older_reference_without_an_offset_is_a_warning() {
    let referring = |xml: &str| xml.add("scope", "references", "alerts@example.org,id-0,2026-05-06T06:00:00");
    for reader in [Reader::new(), Reader::new().assume_offset(FixedOffset::east_opt(7200).unwrap())] {
        let report = reader.check(&referring(&clean(Version::V1dot1)));
        assert_eq!((ids(report.findings()), report.conforms()), (vec!["datetime-no-offset"], true));
    }
    assert_eq!(ids(check(&referring(CLEAN)).findings()), ["references-form"]);
}

#[test]
fn salvage_cuts_a_polygon_at_its_markers_but_keeps_a_true_corner() {
    let (south, north) = ("47,8 47,9 48,9 47,8", "53,8 53,9 54,9 53,8");
    let both = CLEAN.set("polygon", south).add("polygon", "polygon", north);
    for given in [format!("-1,-1 {south} -1,-1 {north}"), format!("{south} -1.0,-1.0 53,8 53,9 54,9")] {
        salvaged(CLEAN.set("polygon", &given), &both);
    }
    salvaged(CLEAN.set("polygon", "-1,-1 47,8 47,9 48,9"), &CLEAN.set("polygon", south));
    salvaged(CLEAN.set("polygon", "-1,-1 -1,30 30,30 30,-1"), &CLEAN.set("polygon", "-1,-1 -1,30 30,30 30,-1 -1,-1"));
}

#[test]
fn salvage_invents_no_sender_and_drops_a_reference_that_is_not_clear() {
    let referring = |references: &str| CLEAN.add("scope", "references", references);
    for identifier in ["https://example.org/cap/9.xml", "2026/9.xml"] {
        salvaged(referring(identifier), &referring(&format!("alerts@example.org,{identifier},{SENT}")));
    }
    for unclear in ["id-8,id-9", "none", &format!("K9 Site 7, North,id-9,{SENT}")] {
        salvaged(referring(unclear), CLEAN);
        salvaged(referring(&format!("{EARLIER} {unclear}")), &referring(EARLIER));
    }
}

#[test]
fn a_files_name_is_no_host_and_a_second_link_needs_no_scheme() {
    for link in ["start.do", "maps.zip", "Tel.Nr", "https://example.org example.net/a", "example.org/a or example.de"] {
        forgiven(CLEAN.set("web", link), &CLEAN.without("web"));
    }
    for host in ["www.example.do", "example.gob.do", "example.md/alerts"] {
        forgiven(CLEAN.set("web", host), &CLEAN.set("web", &format!("http://{host}")));
    }
    let spaced = CLEAN.set("web", "https://example.org/flood map.webm");
    assert!(read(Policy::Lenient, spaced).unwrap().contains("map.webm"));
}

#[test]
fn a_salvaged_1_0_reference_with_a_slash_reads_back_the_same() {
    let xml = clean(Version::V1dot0).set("identifier", "no 2").add("scope", "references", "no 1/b");
    let alert = Reader::new().policy(Policy::Salvage).read(&xml).unwrap();
    assert!(alert.to_string().contains("no_1/b"));
    assert_eq!(alert.to_string().parse(), Ok(alert));
}

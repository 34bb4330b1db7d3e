//! The XSDs and the protobuf definition must agree.

use crate::{directory, edit};
use cap_codegen::Sources;

/// The generator's verdict on the stock files with one edit.
fn generate(edits: &[(&str, &str, &str)]) -> Result<String, String> {
    let workspace = directory(&[]);
    std::fs::create_dir(workspace.path().join("schemas")).unwrap();
    for name in ["cap10.xsd", "cap11.xsd", "cap12.xsd", "cap.proto"] {
        let text = std::fs::read_to_string(format!("../schemas/{name}")).unwrap();
        let text =
            edits.iter().filter(|(file, ..)| *file == name).fold(text, |text, (_, from, to)| edit(&text, from, to));
        std::fs::write(workspace.path().join("schemas").join(name), text).unwrap();
    }
    let output = cap_codegen::bindings(&Sources::for_workspace(workspace.path()).unwrap());
    output.map(|output| output.file("pairs.rs").unwrap().to_owned()).map_err(|error| error.to_string())
}

const BOIL_IN_XSD: (&str, &str, &str) = (
    "cap12.xsd",
    r#"<xs:enumeration value="Avoid">"#,
    r#"<xs:enumeration value="BoilWater"/><xs:enumeration value="Avoid">"#,
);
const BOIL_IN_PROTO: (&str, &str, &str) = ("cap.proto", "NONE = 8;", "NONE = 8; BOIL_WATER = 42;");

#[test]
fn a_value_in_both_is_paired() {
    let pairs = generate(&[BOIL_IN_XSD, BOIL_IN_PROTO]).unwrap();
    assert!(pairs.contains("Self::BoilWater => 42") && pairs.contains("42 => Some(Self::BoilWater)"));
}

#[test]
fn a_retired_value_may_keep_its_number() {
    assert!(generate(&[("cap.proto", "NONE = 8;", "NONE = 8; BOIL_WATER = 42 [deprecated = true];")]).is_ok());
}

#[test]
fn a_disagreement_is_named() {
    let contact = r#"<xs:element name="contact""#;
    let siren = format!(r#"<xs:element name="siren" type="xs:string"/>{contact}"#);
    for (change, expected) in [
        (BOIL_IN_XSD, "`responseType` of cap12 has the value `BoilWater`, which the enum `ResponseType` lacks"),
        (BOIL_IN_PROTO, "no XSD has the value `ResponseType.BOIL_WATER`"),
        (("cap12.xsd", contact, &siren), "`info` of cap12 has `siren`, for which the message `Info` has no field"),
        (
            ("cap.proto", "contact = 18;", "contact = 18; optional string siren = 22;"),
            "no XSD has the field `Info.siren`",
        ),
        (
            ("cap12.xsd", contact, &format!(r#"{contact} maxOccurs="2""#)),
            "`contact` of cap12 may repeat, unlike `Info.contact`",
        ),
        (
            ("cap.proto", "optional string contact", "required string contact"),
            "`Info.contact` is required, but `info` of cap10 may lack it",
        ),
        (
            ("cap.proto", "required Urgency urgency", "required string urgency"),
            "`urgency` of cap10 is an enumeration, unlike `Info.urgency`",
        ),
    ] {
        let error = generate(&[change]).unwrap_err();
        assert!(error.contains("cap.proto: ") && error.contains(expected), "{error}");
    }
}

#[test]
fn a_type_a_default_or_a_root_that_differs_is_named() {
    let in_xsd = |from, to| ("cap12.xsd", from, to);
    let in_proto = |from, to| ("cap.proto", from, to);
    for (change, expected) in [
        (in_proto("string contact", "int32 contact"), "`contact` of cap12 is an xs:string, unlike `Info.contact`"),
        (in_proto("string onset", "bool onset"), "`onset` of cap12 is an xs:dateTime, unlike `Info.onset`"),
        (in_proto("string contact", "Area contact"), "`contact` of cap12 has no parts, unlike `Info.contact`"),
        (in_xsd(r#""size" type="xs:integer""#, r#""size" type="xs:decimal""#), "`size` of cap12 is an xs:decimal"),
        (
            in_xsd(r#""altitude" type="xs:decimal""#, r#""altitude" type="xs:string""#),
            "`altitude` of cap12 is an xs:string",
        ),
        (in_xsd("</xs:sequence>", r#"</xs:sequence><xs:attribute name="source"/>"#), "has a second `source`"),
        (in_xsd(r#"default="en-US""#, r#"default="fr-CA""#), "defaults to `fr-CA`, unlike `Info.language`"),
        (in_proto("message Alert ", "message CapAlert "), "the root of cap12 is `alert`, which has no message"),
    ] {
        let error = generate(&[change]).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_alert_cannot_hold_the_key_of_its_version() {
    let version = r#"<xs:element name="version" type="xs:string" minOccurs="0"/><xs:element name="note""#;
    let in_proto = ("cap.proto", "info = 16;", "info = 16; optional string version = 17;");
    let error = generate(&[("cap12.xsd", r#"<xs:element name="note""#, version), in_proto]).unwrap_err();
    assert!(error.starts_with("cap12: `alert` cannot hold `version`"), "{error}");
}

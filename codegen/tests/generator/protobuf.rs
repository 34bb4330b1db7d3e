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

//! What is generated.

use crate::{FINE, LOAN, directory, edit, sources};
use cap_codegen::Sources;
use std::path::Path;

#[test]
fn a_new_element_and_value_reach_every_output() {
    let generate = |schema: &str| {
        let sources = sources(schema).unwrap();
        let (bindings, fixtures) =
            (cap_codegen::bindings(&sources).unwrap(), cap_codegen::fixtures(&sources, &|_| None).unwrap());
        [bindings.file("v2.rs").unwrap(), fixtures.file("fixtures.rs").unwrap()].concat()
    };
    let changed = LOAN
        .replace(
            r#"<xs:element name="fine""#,
            r#"<xs:element name="shelfMark" type="xs:string" minOccurs="0"/><xs:element name="fine""#,
        )
        .replace(r#"<xs:enumeration value="Book"/>"#, r#"<xs:enumeration value="Book"/><xs:enumeration value="Map"/>"#);
    let (before, after) = (generate(LOAN), generate(&changed));
    for expected in [
        "pub shelf_mark: Option<T>",
        "self.shelf_mark = Some(reader.text(node))",
        r#"scanner.optional("shelfMark")"#,
        r#"close: "</shelfMark>""#,
        "/loan/item[1]/shelfMark repeated",
        r#""Map" => Some(Self::Map)"#,
        "/loan/item[1]/type = Map",
    ] {
        assert!(after.contains(expected) && !before.contains(expected), "{expected}");
    }
}

#[test]
fn a_schema_in_several_files_gives_the_code_of_one() {
    let start = &LOAN[..LOAN.find("<xs:element").unwrap()];
    let part = format!(
        r#"{start}<xs:include schemaLocation="main.xsd"/><xs:group name="money"><xs:sequence>{FINE}</xs:sequence></xs:group></xs:schema>"#
    );
    let main = edit(LOAN, FINE, r#"<xs:group xmlns="urn:example:loan:2" ref="money"/>"#);
    let main = edit(&main, "<xs:element", r#"<xs:include schemaLocation="a-part.xsd"/><xs:element"#);
    let split = Sources::read(directory(&[("a-part.xsd", &part), ("main.xsd", &main)]).path()).unwrap();
    assert_eq!(cap_codegen::bindings(&split).unwrap(), cap_codegen::bindings(&sources(LOAN).unwrap()).unwrap());
}

#[test]
fn a_change_to_the_outline_is_followed_unless_it_would_lose_something() {
    let without_due_date = |schema: &str| {
        let mut sources = sources(schema).unwrap();
        let cap_codegen::model::Content::Record(children) = &mut sources.schemas[0].root.content else { panic!() };
        children.retain(|child| child.name != "dueBack");
        cap_codegen::bindings(&sources).map(|output| output.file("v2.rs").unwrap().to_owned())
    };
    let code = without_due_date(LOAN).unwrap();
    assert!(code.contains("pub card:") && !code.contains("due_back"));
    let error = without_due_date(&edit(LOAN, "xs:decimal", "xs:boolean")).unwrap_err();
    assert!(error.to_string().contains("leaves out part of the schema"), "{error}");
}

#[test]
fn the_json_schema_has_attributes_choices_and_facets() {
    let choice = r#"<xs:choice><xs:element name="days" type="xs:unsignedByte"/><xs:element name="note" type="xs:string" maxOccurs="3"/></xs:choice>"#;
    let schema = edit(
        &edit(LOAN, FINE, choice),
        "</xs:sequence>",
        r#"</xs:sequence><xs:attribute name="copy" use="required"/>"#,
    );
    let output = cap_codegen::bindings(&sources(&edit(&schema, r"[A-C]\d{3}", r"[^\s]+-")).unwrap()).unwrap();
    let json: serde_json::Value = serde_json::from_str(output.file("schema.json").unwrap()).unwrap();
    let item = &json["$defs"]["ItemV2"];
    assert_eq!(item["required"], serde_json::json!(["@copy", "title", "type"]));
    assert_eq!(item["allOf"][0]["oneOf"], serde_json::json!([{"required": ["days"]}, {"required": ["note"]}]));
    assert_eq!(
        (&item["properties"]["days"]["maximum"], &item["properties"]["note"]["maxItems"]),
        (&255.into(), &3.into())
    );
    assert_eq!(json["$defs"]["LoanV2"]["properties"]["card"]["pattern"], r"^[^\u0009-\u000A\u000D ]{1,}-$");
}

#[test]
fn the_snapshot_is_current() {
    let output = cap_codegen::bindings(&Sources::read(Path::new("../schemas")).unwrap()).unwrap();
    assert_eq!(output.stale_files(Path::new("../cap-generated/src/generated")), [""; 0], "run `cargo codegen`");
    assert_eq!(output.stale_files(Path::new("../samples")).len(), 10);
}

#[test]
#[ignore = "needs the OASIS schemas in CAP_OASIS_DIR"]
fn the_oasis_files_give_the_same_model() {
    let oasis = Sources::read(Path::new(&std::env::var("CAP_OASIS_DIR").unwrap())).unwrap();
    assert_eq!(oasis.schemas, Sources::read(Path::new("../schemas")).unwrap().schemas);
    assert_eq!(cap_codegen::changes(Path::new("../cap-generated/src/generated"), &oasis).unwrap(), [""; 0]);
}

#[test]
fn a_variant_is_named_after_its_value_alone() {
    let with = |values: &[&str]| {
        let values: String = values.iter().map(|value| format!(r#"<xs:enumeration value="{value}"/>"#)).collect();
        sources(&edit(LOAN, r#"<xs:enumeration value="Book"/>"#, &values))
    };
    let values = ["-1", "+1", "1", "1.0", "10", "A-", "en-US"];
    let names = ["Minus1", "Plus1", "Value1", "Value1Point0", "Value10", "AMinus", "EnUS"];
    let output = cap_codegen::bindings(&with(&values).unwrap()).unwrap();
    for (value, name) in values.iter().zip(names) {
        assert!(output.file("v2.rs").unwrap().contains(&format!("Self::{name} => {value:?}")), "{name}");
    }
    let error = with(&["red", "Red"]).unwrap_err();
    assert!(error.ends_with("`red` and `Red`, which would both be `Red` in Rust (line 19)"), "{error}");
}

#[test]
fn no_key_of_the_json_schema_overwrites_another() {
    let members = r#"<xs:element name="card" form="unqualified" type="xs:int"/>
        <xs:element name="version"><xs:simpleType><xs:restriction>
            <xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="a+"/></xs:restriction></xs:simpleType>
            <xs:pattern value="aa"/>
        </xs:restriction></xs:simpleType></xs:element><xs:element name="dueBack""#;
    let attributes = r#"</xs:sequence><xs:attribute name="k"/><xs:attribute name="k" form="qualified"/>"#;
    let schema = edit(&edit(LOAN, r#"<xs:element name="dueBack""#, members), "</xs:sequence>", attributes);
    let output = cap_codegen::bindings(&sources(&schema).unwrap()).unwrap();
    let json: serde_json::Value = serde_json::from_str(output.file("schema.json").unwrap()).unwrap();
    let (loan, item) = (&json["$defs"]["LoanV2"]["properties"], &json["$defs"]["ItemV2"]["properties"]);
    assert!(loan["card"]["type"] == "string" && loan["{}card"]["type"] == "integer" && loan["version"]["const"] == "2");
    let version = &loan["{urn:example:loan:2}version"];
    assert!(version["pattern"] == "^(?:a){1,}$" && version["allOf"][0]["pattern"] == "^aa$", "{version}");
    assert!(item["@k"].is_object() && item["@{urn:example:loan:2}k"].is_object());
}

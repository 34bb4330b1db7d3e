//! How the generator responds to a schema's changes, and that its output here is current.

use cap_codegen::Sources;
use std::path::Path;

const LOAN: &str = include_str!("../../tests/schemas/loan-2.xsd");

fn sources(schema: &str) -> Result<Sources, String> {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("any-name.xsd"), schema).unwrap();
    Sources::read(directory.path()).map_err(|error| error.to_string())
}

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
fn an_unsupported_construct_stops_it_with_the_file_and_the_name() {
    let fine = r#"<xs:element name="fine" type="xs:decimal" minOccurs="0"/>"#;
    for (schema, name) in [
        (LOAN.replace(fine, &format!("<xs:choice>{fine}</xs:choice>")), "xs:choice"),
        (LOAN.replace("</xs:sequence>", r#"</xs:sequence><xs:attribute name="a"/>"#), "xs:attribute"),
        (LOAN.replace(r#"name="fine""#, r#"name="fine" nillable="true""#), "nillable"),
        (LOAN.replace("xs:decimal", "xs:boolean"), "boolean"),
        (LOAN.replace(r#"maxOccurs="unbounded""#, r#"maxOccurs="3""#), "maxOccurs"),
        (LOAN.replace(r"\d{3}", r"\d+"), "xs:pattern"),
        (LOAN.replace(r#"<xs:pattern"#, r#"<xs:maxLength value="4"/><xs:pattern"#), "xs:maxLength"),
        (LOAN.replace(r#"name="fine""#, r#"name="card""#), "`card`"),
    ] {
        let error = sources(&schema).unwrap_err();
        assert!(
            error.contains("any-name.xsd") && error.contains("does not support") && error.contains(name),
            "{error}"
        );
    }
}

#[test]
fn the_snapshot_is_current() {
    let output = cap_codegen::bindings(&Sources::read(Path::new("../schemas")).unwrap()).unwrap();
    assert_eq!(output.stale_files(Path::new("../cap-generated/src/generated")), [""; 0], "run `cargo codegen`");
    assert_eq!(output.stale_files(Path::new("../samples")).len(), 5);
}

#[test]
#[ignore = "needs the OASIS schemas in CAP_OASIS_DIR"]
fn the_oasis_files_give_the_same_model() {
    let oasis = Sources::read(Path::new(&std::env::var("CAP_OASIS_DIR").unwrap())).unwrap();
    assert_eq!(oasis.schemas, Sources::read(Path::new("../schemas")).unwrap().schemas);
}

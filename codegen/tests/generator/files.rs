//! Which files are read, and which are written.

use crate::{LOAN, directory, edit};
use cap_codegen::Sources;
use std::fs;
use std::process::Command;

fn importing(schema: &str, namespace: &str, file: &str) -> String {
    let import = format!(r#""qualified"><xs:import namespace="{namespace}" schemaLocation="{file}"/>"#);
    edit(schema, r#""qualified">"#, &import)
}

fn modules(files: &[(&str, &str)]) -> Vec<String> {
    Sources::read(directory(files).path()).unwrap().schemas.into_iter().map(|schema| schema.module).collect()
}

#[test]
fn a_version_that_another_imports_is_kept() {
    let next = importing(&edit(LOAN, "loan:2", "loan:3"), "urn:example:loan:2", "2.xsd");
    assert_eq!(modules(&[("2.xsd", LOAN), ("3.xsd", &next)]), ["v2", "v3"]);
    assert_eq!(modules(&[("2.xsd", &edit(LOAN, r#""loan""#, r#""part""#)), ("3.xsd", &next)]), ["v3"]);
}

#[test]
fn files_may_import_each_other() {
    let types = edit(&LOAN[..LOAN.find("<xs:element").unwrap()], "loan:2", "types") + "</xs:schema>";
    let types = importing(&types, "urn:example:loan:2", "loan.xsd");
    for name in ["a.xsd", "z.xsd"] {
        assert_eq!(modules(&[(name, &types), ("loan.xsd", &importing(LOAN, "urn:example:types", name))]), ["v2"]);
    }
}

#[test]
fn the_module_of_a_schema_that_is_gone_is_stale_and_then_removed() {
    let workspace = directory(&[]);
    let (schemas, snapshot) = (workspace.path().join("schemas"), workspace.path().join("cap-generated/src/generated"));
    [&schemas, &snapshot].into_iter().for_each(|dir| fs::create_dir_all(dir).unwrap());
    fs::write(schemas.join("loan.xsd"), LOAN).unwrap();
    let run = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cap-codegen"));
        command.args(arguments).env_remove("CAP_SCHEMA_DIR").current_dir(&workspace).output().unwrap().status.code()
    };
    assert_eq!(run(&[]), Some(0));
    fs::copy(snapshot.join("v2.rs"), snapshot.join("v1.rs")).unwrap();
    fs::write(snapshot.join("notes.rs"), "// Mine.").unwrap();
    assert_eq!([run(&["--check"]), run(&[]), run(&["--check"])], [Some(1), Some(0), Some(0)]);
    assert!(!snapshot.join("v1.rs").exists() && snapshot.join("notes.rs").exists());
}

#[test]
fn a_doctype_and_the_usual_encodings_are_read() {
    let generate = |bytes: &[u8]| {
        let dir = directory(&[]);
        fs::write(dir.path().join("loan.xsd"), bytes).unwrap();
        Sources::read(dir.path())
            .map(|sources| cap_codegen::bindings(&sources).unwrap())
            .map_err(|error| error.to_string())
    };
    let text = edit(LOAN, "Book", "Météo");
    let latin = |name| edit(&text, "UTF-8", name).chars().map(|c| c as u8).collect::<Vec<_>>();
    let wide = format!("\u{FEFF}{}", edit(&text, "UTF-8", "UTF-16"));
    let utf16 = |unit: fn(u16) -> [u8; 2]| wide.encode_utf16().flat_map(unit).collect();
    let doctype = |subset| {
        let start = format!(r#"<!DOCTYPE schema SYSTEM "XMLSchema.dtd" [{subset}]><xs:schema"#);
        edit(&edit(LOAN, "Book", "&kind;"), "<xs:schema", &start).into_bytes()
    };
    let expected = generate(text.as_bytes()).unwrap();
    for bytes in
        [latin("iso-8859-1"), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), doctype("<!ENTITY kind 'Météo'>")]
    {
        assert_eq!(generate(&bytes).unwrap(), expected);
    }
    for (bytes, cause) in [
        (latin("KOI8-R"), "the encoding KOI8-R: save the file as UTF-8 (line 1)"),
        (latin("UTF-8"), "declares no other encoding (line 22)"),
        (doctype("<!ENTITY kind 'a'><!ATTLIST a b CDATA 'c'>"), "ATTLIST in a DOCTYPE (line 3)"),
    ] {
        let error = generate(&bytes).unwrap_err();
        assert!(error.ends_with(cause), "{error}");
    }
}

//! Which files are read, and which are written.

use crate::{LOAN, directory, edit};
use cap_codegen::Sources;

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

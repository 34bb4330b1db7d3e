//! How the generator responds to a schema's changes, and that its output here is current.

mod changes;
mod files;
mod outputs;
mod protobuf;
mod refusals;

use cap_codegen::Sources;

const LOAN: &str = include_str!("../../../tests/schemas/loan-2.xsd");
const FINE: &str = r#"<xs:element name="fine" type="xs:decimal" minOccurs="0"/>"#;

fn directory(files: &[(&str, &str)]) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(directory.path().join(name), text).unwrap());
    directory
}

fn sources(schema: &str) -> Result<Sources, String> {
    Sources::read(directory(&[("any-name.xsd", schema)]).path()).map_err(|error| error.to_string())
}

#[track_caller]
fn edit(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

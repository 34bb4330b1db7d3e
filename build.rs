//! Derives the test fixtures from the schemas, and bindings for a schema that is not CAP.

use cap_codegen::Sources;
use std::path::PathBuf;

/// Texts that also meet the rules of section 3, where the schema asks only for a string.
fn sample(element: &str) -> Option<&'static str> {
    Some(match element {
        "references" => "earlier@example.org,1,2029-01-02T03:04:05-00:00",
        "eventCode" | "parameter" | "geocode" => "name=value",
        "mimeType" => "text/plain",
        "derefUri" => "YWJj",
        "digest" => "a9993e364706816aba3e25717850c26c9cd0d89d",
        "polygon" => "1,1 1,2 2,2 1,1",
        "circle" => "1,1 5",
        "altitude" | "ceiling" => "100.5",
        _ => return None,
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (workspace, out) =
        (PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?), PathBuf::from(std::env::var("OUT_DIR")?));
    let cap = Sources::for_workspace(&workspace)?;
    cap.watch();
    cap_codegen::fixtures(&cap, &sample)?.write(&out)?;

    let library = Sources::read(&workspace.join("tests/schemas"))?;
    library.watch();
    cap_codegen::bindings(&library)?.write(&out.join("library"))?;
    cap_codegen::fixtures(&library, &|_| None)?.write(&out.join("library"))?;
    Ok(())
}

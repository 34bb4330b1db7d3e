//! With the feature `regenerate`, generates the bindings instead of using the snapshot.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "regenerate")]
    if let Err(error) = regenerate() {
        println!("cargo::error={error} (CAP_SCHEMA_DIR names the directory of schemas)");
    }
}

#[cfg(feature = "regenerate")]
fn regenerate() -> Result<(), Box<dyn std::error::Error>> {
    use std::path::Path;

    let sources = cap_codegen::Sources::for_workspace(&Path::new(&std::env::var("CARGO_MANIFEST_DIR")?).join(".."))?;
    sources.watch();
    Ok(cap_codegen::bindings(&sources)?.write(Path::new(&std::env::var("OUT_DIR")?))?)
}

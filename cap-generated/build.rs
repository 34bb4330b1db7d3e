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
    use std::path::{Path, PathBuf};

    // Once published, the crate has no workspace around it, and carries a copy of the schemas.
    let package = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?);
    let workspace = package.parent().filter(|parent| parent.join("schemas").is_dir()).unwrap_or(&package);
    let sources = cap_codegen::Sources::for_workspace(workspace)?;
    sources.watch();
    Ok(cap_codegen::bindings(&sources)?.write(Path::new(&std::env::var("OUT_DIR")?))?)
}

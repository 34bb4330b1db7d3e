//! Turns XML schemas and a protobuf definition into the Rust source of `cap-generated`, or of a
//! crate of your own: see [`build`].
//!
//! The generator knows nothing about CAP. [`Sources::read`] lowers each XSD to a model, and each
//! emitter turns that model into one kind of output.

mod changes;
mod emit;
mod error;
pub mod model;
mod outline;
mod output;
mod pattern;
mod schema;
mod sources;
mod xsd;

pub use error::Error;
pub use output::Output;
pub use sources::Sources;

use std::path::Path;

/// The file in which the bindings record their schemas, for [`changes`].
const MODEL_FILE: &str = "model.json";

/// For a build script: writes the [`bindings`] for the schemas in `dir` to `OUT_DIR`, and has cargo
/// run the script again when they change.
///
/// The crate then depends on `cap-generated` with its feature `patterns`, and has:
///
/// ```text
/// use cap_generated::xml;
/// include!(concat!(env!("OUT_DIR"), "/mod.rs"));
/// ```
pub fn build(dir: impl AsRef<Path>) -> Result<(), Error> {
    let out =
        std::env::var_os("OUT_DIR").ok_or_else(|| Error::new("OUT_DIR", "not set, as it is for a build script"))?;
    let sources = Sources::read(dir.as_ref())?;
    sources.watch();
    bindings(&sources)?.write(Path::new(&out))
}

/// Generates the element names, one module for each schema, `mod.rs` to include those, a JSON
/// Schema, and the protobuf messages.
pub fn bindings(sources: &Sources) -> Result<Output, Error> {
    let schemas = &sources.models()?;
    let mut output = Output::default();
    output.add("mod.rs", emit::modules::generate(schemas))?;
    output.add("versions.rs", emit::versions::generate(schemas))?;
    output.add("elements.rs", emit::elements::generate(schemas))?;
    for (index, schema) in schemas.iter().enumerate() {
        let parts = [
            emit::structs::generate(schema),
            emit::enums::generate(schema, &schemas[..index]),
            emit::shapes::generate(schema, schemas),
            emit::rules::generate(schema),
            emit::values::generate(schema),
            emit::reader::generate(schema),
            emit::scanner::generate(schema),
            emit::writer::generate(schema),
        ];
        output.add(&format!("{}.rs", schema.module), parts.into_iter().collect())?;
    }
    if sources.is_whole {
        emit::json_schema::check_version_key(schemas)?;
    }
    output.add_json("schema.json", &emit::json_schema::generate(schemas))?;
    output.add_json(MODEL_FILE, schemas)?;
    if let Some(path) = &sources.proto {
        let in_proto = |cause| Error::new(path, cause);
        let definition = emit::protobuf::read(path).map_err(in_proto)?;
        output.add("protobuf.rs", emit::protobuf::generate(&definition).map_err(in_proto)?)?;
        output.add("pairs.rs", emit::pairs::generate(schemas, &definition, sources.is_whole).map_err(in_proto)?)?;
    }
    Ok(output)
}

/// Generates `fixtures.rs`: valid and invalid documents, each with its expected result.
///
/// `sample` may give the text for an element, or for `@` and an attribute's name, whose type says
/// less than its meaning does.
pub fn fixtures(sources: &Sources, sample: &dyn Fn(&str) -> Option<&'static str>) -> Result<Output, Error> {
    let mut output = Output::default();
    output.add("fixtures.rs", emit::fixtures::generate(&sources.models()?, sample)?)?;
    Ok(output)
}

/// Says, a line at a time, how `sources` differ from the schemas whose bindings are in `dir`, and
/// whether documents that were valid still are.
pub fn changes(dir: &Path, sources: &Sources) -> Result<Vec<String>, Error> {
    let path = dir.join(MODEL_FILE);
    let text = std::fs::read_to_string(&path).map_err(|error| Error::new(&path, error))?;
    let old: Vec<_> = serde_json::from_str(&text).map_err(|error| Error::new(&path, error))?;
    Ok(changes::report(&old, &sources.models()?))
}

//! Turns XML schemas and a protobuf definition into the Rust source of `cap-generated`.
//!
//! The generator knows nothing about CAP. [`Sources::read`] lowers each XSD to a small
//! [`model`], and each emitter turns that model into one kind of output.

mod audit;
mod emit;
mod error;
mod lower;
pub mod model;
mod output;
mod pattern;
mod sources;

pub use error::Error;
pub use output::Output;
pub use sources::Sources;

/// Generates the element names, one module for each schema, and the protobuf messages.
pub fn bindings(sources: &Sources) -> Result<Output, Error> {
    let schemas = &sources.schemas;
    let mut output = Output::default();
    output.add("elements.rs", emit::elements::generate(schemas))?;
    for (index, schema) in schemas.iter().enumerate() {
        let parts = [
            emit::structs::generate(schema),
            emit::enums::generate(schema, &schemas[..index]),
            emit::shapes::generate(schema),
            emit::reader::generate(schema),
            emit::scanner::generate(schema),
            emit::writer::generate(schema),
        ];
        output.add(&format!("{}.rs", schema.module), parts.into_iter().collect())?;
    }
    if let Some(proto) = &sources.proto {
        output.add("protobuf.rs", emit::protobuf::generate(proto)?)?;
    }
    Ok(output)
}

/// Generates `fixtures.rs`: valid and invalid documents, each with its expected result.
///
/// `sample` may give the text for an element whose type says less than its meaning does.
pub fn fixtures(sources: &Sources, sample: &dyn Fn(&str) -> Option<&'static str>) -> Result<Output, Error> {
    let mut output = Output::default();
    output.add("fixtures.rs", emit::fixtures::generate(&sources.schemas, sample)?)?;
    Ok(output)
}

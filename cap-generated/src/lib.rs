//! Raw Common Alerting Protocol types with their readers and writers, generated from the
//! schemas.
//!
//! These types know what the schemas say and no more: a polygon is text here. Applications
//! want `cap-validate`, which builds on them. This crate follows the generator's needs, so
//! `cap-validate` depends on one exact version of it.
//!
//! The structs take the type of their text as a parameter: [`xml::Text`], borrowed from the
//! input, when read, and anything that a [`xml::Sink`] accepts when written. They have no
//! `Debug`, because a CAP 1.0 alert can hold a password.

#[cfg(feature = "prost")]
pub mod wire;
pub mod xml;

#[cfg(feature = "regenerate")]
macro_rules! generated {
    ($include:ident, $file:literal) => {
        $include! { concat!(env!("OUT_DIR"), "/", $file) }
    };
}

#[cfg(not(feature = "regenerate"))]
macro_rules! generated {
    ($include:ident, $file:literal) => {
        $include! { concat!("generated/", $file) }
    };
}

generated!(include, "mod.rs");
generated!(include, "versions.rs");

/// A JSON Schema (2020-12) of the JSON form of an alert, in every version.
pub const JSON_SCHEMA: &str = generated!(include_str, "schema.json");

/// The messages of Google's protobuf format for CAP.
#[cfg(feature = "prost")]
pub mod protobuf {
    use crate::wire;
    generated!(include, "protobuf.rs");
    generated!(include, "pairs.rs");
}

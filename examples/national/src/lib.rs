//! Bindings for an invented national variant of CAP.

use cap_generated::xml;

include!(concat!(env!("OUT_DIR"), "/mod.rs"));

/// Compiles and runs the example in the docs.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/own-schema.md")]
struct Example;

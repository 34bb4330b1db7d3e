//! The fixtures that the build script derives from the schemas, for the tests in `tests/`.

include!(concat!(env!("OUT_DIR"), "/fixtures.rs"));

/// Compiles and runs the Rust examples in the README and the docs.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/forms.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/places.md")]
#[doc = include_str!("../docs/porting.md")]
#[doc = include_str!("../docs/signatures.md")]
struct Examples;

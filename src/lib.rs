//! The fixtures that the build script derives from the schemas, for the tests in `tests/`.

include!(concat!(env!("OUT_DIR"), "/fixtures.rs"));

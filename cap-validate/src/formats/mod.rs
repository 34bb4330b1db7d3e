//! Each format, in and out. `leaf`, `to_raw` and `size` serve all that write.

pub(crate) mod container;
use crate::findings::rule::{DOCUMENT, rules};

#[cfg(feature = "geojson")]
pub mod geojson;
#[cfg(feature = "serde")]
pub(crate) mod json;
mod leaf;
#[cfg(feature = "prost")]
pub mod protobuf;
mod size;
mod to_raw;
pub(crate) mod xml;

// Here, because they are listed whether or not their formats are built.
rules! {
    DOCUMENT {
        JSON_FORM "json-form" Error
            "JSON input is an object with `version` and CAP's element names."
            "Compare it with the JSON that this toolkit writes.";
        PROTOBUF_FORM "protobuf-form" Error
            "Protobuf input is a whole `Alert` message with every required field."
            "Check that the bytes are complete and are a CAP `Alert`.";
    }
}

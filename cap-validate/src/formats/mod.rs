//! From typed alerts to each format, and back from those other than XML.

#[cfg(feature = "geojson")]
mod geojson;
#[cfg(feature = "serde")]
pub(crate) mod json;
mod leaf;
#[cfg(feature = "prost")]
pub mod protobuf;
mod to_raw;

pub(crate) use leaf::Leaf;
pub(crate) use to_raw::{FromPair, ToRaw, xml_size};

//! Where a caller starts: the reader, feeds, signatures, and each version with its builders.

pub(crate) mod builder;
mod catalogue;
pub(crate) mod container;
pub(crate) mod input;
pub(crate) mod reader;
pub(crate) mod report;
#[cfg(feature = "signatures")]
pub mod signature;
mod stream;
pub mod v1dot0;
pub mod v1dot1;
pub mod v1dot2;

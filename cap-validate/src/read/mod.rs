//! From bytes to a typed alert and its findings.
//!
//! `decode` makes text of bytes. `xml` tries the fast reader, and otherwise has `prepare`
//! mend the text for the general one. `fields` and `values` turn the raw alert into a typed
//! one. Every step writes to a `log`, whose entries `locate` gives their positions.

pub(crate) mod context;
pub(crate) mod decode;
pub(crate) mod entities;
pub(crate) mod fields;
mod input;
mod limits;
pub(crate) mod locate;
pub(crate) mod log;
pub(crate) mod markup;
pub(crate) mod prepare;
mod reader;
mod schema_faults;
pub(crate) mod signatures;
pub(crate) mod values;
pub(crate) mod xml;

pub use input::Input;
pub use limits::Limits;
pub use reader::{Policy, Reader};

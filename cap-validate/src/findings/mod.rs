//! What a reading reports, and the settings that decide whether it gives an alert.

pub(crate) mod error;
pub(crate) mod finding;
pub(crate) mod limits;
pub(crate) mod log;
pub(crate) mod path;
pub(crate) mod rule;
pub(crate) mod settings;

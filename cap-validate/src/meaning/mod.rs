//! What a typed alert means, and whether that is right: checks, profiles, versions, time and place.

pub(crate) mod checks;
pub(crate) mod convert;
pub(crate) mod current;
pub(crate) mod damage;
pub(crate) mod findings;
pub(crate) mod judge;
mod pairs;
pub mod profile;
pub(crate) mod query;

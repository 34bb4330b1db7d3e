//! What a typed alert means, and whether that is right: checks, profiles, versions, time and place.

pub(crate) mod checks;
pub(crate) mod convert;
pub(crate) mod current;
pub(crate) mod damage;
pub(crate) mod findings;
pub(crate) mod judge;
pub(crate) mod lifecycle;
mod pairs;
pub(crate) mod place;
pub mod profile;
pub(crate) mod query;
pub(crate) mod state;
mod translation;

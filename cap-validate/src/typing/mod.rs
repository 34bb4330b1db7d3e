//! From raw values to typed ones, with the repairs of each policy.
//!
//! `records` takes a raw struct apart, `fields` converts each part by its types alone, and
//! `values` says what each kind of value forgives. A `context` knows where they have got to.

pub(crate) mod context;
pub(crate) mod fields;
mod loose_references;
pub(crate) mod records;
pub(crate) mod values;

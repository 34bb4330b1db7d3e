//! The typed alerts. `records` describes them once, and each version's module fills in what differs.

mod area;
mod builder;
mod records;
pub mod v1dot0;
pub mod v1dot1;
pub mod v1dot2;
mod versioned;

pub use area::{Area, AreaBuilder};

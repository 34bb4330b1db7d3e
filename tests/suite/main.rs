//! The tests that span crates, in one binary so that they link once.

mod consumers;
mod conversions;
mod corpus;
mod differential;
mod feeds;
mod fixtures;
mod generator;
mod geojson;
mod layers;
mod lifecycle;
mod limits;
mod lists;
mod peer;
mod policies;
mod profile_rules;
mod released;
mod round_trips;
mod rules;
mod signatures;
mod strategies;
mod support;
mod well_formedness;

//! Tests of the real binary over loopback.
//!
//! They use SQLite, or PostgreSQL when `CAP_FEED_TEST_POSTGRES` is the URL of a
//! server on which they may create databases. `.ci/feed` runs both, and the ignored ones.

mod active;
mod browser;
mod commands;
mod crashes;
mod deployment;
mod documents;
mod feeds;
mod following;
mod front;
mod gate;
mod generator;
mod import;
mod lifecycle;
mod limits;
mod load;
mod pages;
mod postgres;
mod powers;
mod quakes;
mod records;
mod released;
mod searches;
mod seismic_cap;
mod signatures;
mod startup;
mod stream;
mod support;

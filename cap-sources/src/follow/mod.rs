//! Follows a source of alerts: a feed or an issuer's API over HTTP, or Canada's NAADS stream.
//!
//! ```no_run
//! use cap_sources::follow::{Client, Error, Event, Follower, Source};
//! use cap_validate::{Policy, Reader};
//!
//! # async fn follow() -> Result<(), Error> {
//! let client = Client::new("example/1.0 (duty@example.org)", Reader::new().policy(Policy::Salvage))?;
//! let mut follower = Follower::new(&client, Source::new("https://alerts.example.org/feed.atom")?, None)?;
//! loop {
//!     match follower.next().await {
//!         Event::Found(found) => println!("{} new or changed", found.len()),
//!         Event::Round(round) => round.error.iter().for_each(|error| eprintln!("{error}")),
//!     }
//! }
//! # }
//! ```
//!
//! It runs on the caller's tokio runtime, which needs its I/O and time drivers.

// From the top. Each imports only from those after it.
mod follower;
mod once;

mod poll;
mod stream;

mod documents;
mod frames;
mod listing;
mod recovery;

mod progress;
mod protocol;
mod reading;

mod fetch;

mod client;

mod error;
mod event;
mod gate;
mod mark;
mod network;
mod source;
mod tls;

pub use client::Client;
pub use error::Error;
pub use event::{Event, Found, Round};
pub use follower::Follower;
pub use once::{Fetched, read, read_links};
pub use source::Source;

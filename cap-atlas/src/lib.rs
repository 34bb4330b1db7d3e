//! Which ground do a CAP alert's geocodes name, and which alerts cover this place?
//!
//! Most real alerts have codes and no polygon. An [`Atlas`] turns each `info` block into a
//! [`Footprint`], which says whether it covers a point and what that [`Answer`] rests on. An
//! [`Index`] finds the footprints at a place among many. A [`Question`] adds the time, and
//! lists the warnings that apply.
//!
//! ```
//! use cap_atlas::Atlas;
//! use cap_validate::{Coverage, DateTime, v1dot2::*};
//!
//! let info = Info::builder(Category::Met, "Flood", Urgency::Expected, Severity::Severe, Certainty::Likely)
//!     .area(Area::builder("Shawnee County").geocode("SAME", "020177").build())
//!     .build();
//! let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
//!     .info(info)
//!     .build()?;
//!
//! let footprint = Atlas::builtin().locate(&alert, &alert.info[0]);
//! let (topeka, paris) = (Point::new(39.05, -95.68)?, Point::new(48.86, 2.35)?);
//! assert_eq!(footprint.covers(topeka).to_string(), "inside, by its SAME codes");
//! assert_eq!(footprint.covers(paris).coverage, Coverage::Outside);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, from the top. Each imports only from those after it.
mod question;

mod atlas;
mod index;

mod footprint;

mod choice;

mod resolve;

mod store;

mod files;

mod codes;

mod answer;
mod boxes;
mod builtin;
mod error;
mod scheme;
mod shape;
mod us;

pub use answer::{Answer, Basis};
pub use atlas::{Atlas, Ground, Loaded};
pub use error::Error;
pub use footprint::Footprint;
pub use index::Index;
pub use question::{Block, Candidates, Question, Warning};

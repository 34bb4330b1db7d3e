//! Reads, checks, converts and writes Common Alerting Protocol alerts: CAP 1.0, 1.1 and 1.2.
//!
//! ```
//! use cap_validate::{Alert, v1dot2::Severity};
//!
//! let alert: Alert = r#"
//!     <alert xmlns="urn:oasis:names:tc:emergency:cap:1.1">
//!       <identifier>flood-17</identifier> <sender>rivers@example.org</sender>
//!       <sent>2026-03-04T05:06:07+01:00</sent>
//!       <status>Actual</status> <msgType>Alert</msgType> <scope>Public</scope>
//!       <info>
//!         <category>Met</category> <event>River flood</event>
//!         <urgency>Expected</urgency> <severity>Severe</severity> <certainty>Likely</certainty>
//!       </info>
//!     </alert>"#.parse()?;
//! let alert = alert.into_latest();
//! assert_eq!(alert.info[0].severity, Severity::Severe);
//! assert!(alert.to_string().contains("urn:oasis:names:tc:emergency:cap:1.2"));
//! # Ok::<(), cap_validate::Error>(())
//! ```
//!
//! - [`Alert`] is an alert of any version; [`v1dot2`] has the types to work with.
//! - [`Reader`] chooses how forgiving to be, reports every [`Finding`], applies a
//!   [`profile`], and opens feeds.
//! - [`Lifecycle`] says what is in force at a time, with updates and cancellations applied.
//!
//! | Feature | Adds |
//! |---|---|
//! | `serde` (default) | `Serialize` and `Deserialize`, with CAP's element names |
//! | `json` | `to_json`, `from_json`, and JSON input for [`Reader`] |
//! | `geojson` | `to_geojson`, and a writer that streams |
//! | `prost` | Google's protobuf format |
//! | `signatures` | Signing and verifying |

// The layers, from the top. Each imports only from those after it.
mod entry;

mod formats;

mod typing;

mod meaning;

mod model;

mod values;

mod findings;

mod text;
mod version;

pub use cap_generated::{Element, JSON_SCHEMA};
pub use chrono;
pub use entry::container::collector::{Collector, Note};
pub use entry::container::document::Document;
pub use entry::input::Input;
pub use entry::reader::Reader;
pub use entry::report::Report;
#[cfg(feature = "signatures")]
pub use entry::signature;
pub use findings::error::{Error, ValueError};
pub use findings::finding::{Finding, Level, Position};
pub use findings::limits::Limits;
pub use findings::rule::Rule;
pub use findings::settings::Policy;
pub use formats::container::Container;
#[cfg(feature = "geojson")]
pub use formats::geojson;
#[cfg(feature = "prost")]
pub use formats::protobuf;
pub use meaning::convert::{Change, ChangeKind, Conversion, DowngradeError};
pub use meaning::current::CurrentAlerts;
pub use meaning::lifecycle::{Effect, Lifecycle};
pub use meaning::place::Coverage;
pub use meaning::profile;
pub use meaning::state::State;
pub use model::any_version::Alert;
#[cfg(feature = "prost")]
pub use prost;
pub use text::printable;
pub use values::datetime::DateTime;
pub use values::embedded::EmbeddedContent;
pub use values::uri::{Uri, Url};
pub use values::{delimited_items, digest, geo, id, language, map, references};
pub use version::Version;

// Last, so that the compiler names a shared type by its own module and not by a version's.
pub use entry::{v1dot0, v1dot1, v1dot2};

#[doc(hidden)]
pub use typing::values::markers::between_markers;

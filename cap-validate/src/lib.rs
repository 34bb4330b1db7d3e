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
//! - [`CurrentAlerts`] applies updates and cancellations.
//!
//! | Feature | Adds |
//! |---|---|
//! | `serde` (default) | `Serialize` and `Deserialize`, with CAP's element names |
//! | `json` | `to_json`, `from_json`, and JSON input for [`Reader`] |
//! | `geojson` | `to_geojson` |
//! | `prost` | Google's protobuf format |
//! | `signatures` | Signing and verifying |

mod alert;
mod container;
mod convert;
mod current;
mod error;
mod finding;
mod formats;
pub mod geo;
mod model;
mod path;
pub mod profile;
mod query;
mod read;
mod rules;
#[cfg(feature = "signatures")]
pub mod signature;
mod text;
mod values;
mod version;

pub use alert::Alert;
pub use cap_generated::Element;
pub use chrono;
pub use container::{Container, Document};
pub use convert::{Change, ChangeKind, Conversion, DowngradeError};
pub use current::CurrentAlerts;
pub use error::{Error, ValueError};
pub use finding::{Finding, Level, Position, Report};
#[cfg(feature = "prost")]
pub use formats::protobuf;
pub use model::{v1dot0, v1dot1, v1dot2};
#[cfg(feature = "prost")]
pub use prost;
pub use query::Coverage;
pub use read::{Input, Limits, Policy, Reader};
pub use rules::Rule;
pub use values::{DateTime, EmbeddedContent, Uri, Url, delimited_items, digest, id, language, map, references};
pub use version::Version;

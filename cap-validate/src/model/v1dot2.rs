//! CAP 1.2, the latest version.
//!
//! ```
//! use cap_validate::DateTime;
//! use cap_validate::v1dot2::*;
//!
//! let sent: DateTime = "2026-09-19T11:00:00-06:00".parse()?;
//! let info = Info::builder(Category::Geo, "Sismo", Urgency::Immediate, Severity::Severe, Certainty::Observed)
//!     .language("es-MX".parse::<cap_validate::language::Language>()?)
//!     .event_code("SAME", "EQW")
//!     .area(Area::builder("Costa de Guerrero").circle("16.86,-99.88 70".parse::<Circle>()?).build())
//!     .build();
//! let alert = Alert::builder("q1".parse()?, "sismos@example.org".parse()?, sent, Status::Test, Scope::Public)
//!     .info(info)
//!     .build()?;
//! assert_eq!(alert.to_string().parse::<Alert>()?, alert);
//!
//! let cancel = alert.cancel("q2".parse()?, sent).build()?;
//! assert_eq!(cancel.references.unwrap().to_string(), "sismos@example.org,q1,2026-09-19T11:00:00-06:00");
//!
//! let nobody = Alert::builder("q3".parse()?, alert.sender, sent, Status::Test, Scope::Private).build();
//! assert_eq!(nobody.unwrap_err().findings()[0].rule, "addresses-required");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::references::{Reference, References};
pub use cap_generated::v1dot2::ResponseType;
use cap_generated::xml::Required;

super::versioned::versioned! {
    version: V1dot2 in v1dot2,
    scope: Scope,
    mime_type: String,
    response_type: Vec<ResponseType>,
    deref_uri: Option<crate::EmbeddedContent>,
    signatures: any,
    lacks: { alert: [password], info: [], resource: [] },
}

super::records::pairs!(EventCode Parameter Geocode);

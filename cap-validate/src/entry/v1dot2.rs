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

use crate::entry::builder::{builders, setters};
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::embedded::EmbeddedContent;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::uri::{Uri, Url};

pub use crate::entry::builder::AreaBuilder;
pub use crate::model::v1dot2::*;
pub use crate::values::geo::{Altitude, Circle, Point, Polygon};
pub use crate::values::map::Map;

builders! {
    scope: Scope,
    mime_type: String,
    response_type: Vec<ResponseType>,
    deref_uri: Option<EmbeddedContent>,
}

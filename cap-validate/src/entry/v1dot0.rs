//! CAP 1.0.
//!
//! ```
//! use cap_validate::{v1dot0, v1dot2};
//!
//! let old: v1dot0::Alert = "<alert xmlns='http://www.incident.com/cap/1.0'>
//!     <identifier>a</identifier><sender>b</sender><sent>2004-05-06T07:08:09Z</sent>
//!     <status>Test</status><msgType>Alert</msgType><addresses>ops</addresses></alert>".parse()?;
//! assert_eq!(old.scope, None);
//! assert_eq!(v1dot2::Alert::from(old).scope, v1dot2::Scope::Private);
//! # Ok::<(), cap_validate::Error>(())
//! ```

use crate::entry::builder::{builders, setters};
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::uri::{Uri, Url};

pub use crate::entry::builder::AreaBuilder;
pub use crate::model::v1dot0::*;
pub use crate::values::geo::{Altitude, Circle, Point, Polygon};
pub use crate::values::map::Map;

builders! {
    scope: Option<Scope>,
    mime_type: Option<String>,
    password: Option<Password>,
}

//! CAP 1.1.

use crate::entry::builder::{builders, setters};
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::embedded::EmbeddedContent;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::uri::{Uri, Url};

pub use crate::entry::builder::AreaBuilder;
pub use crate::model::v1dot1::*;
pub use crate::values::geo::{Altitude, Circle, Point, Polygon};
pub use crate::values::map::Map;

builders! {
    scope: Scope,
    mime_type: Option<String>,
    response_type: Vec<ResponseType>,
    deref_uri: Option<EmbeddedContent>,
}

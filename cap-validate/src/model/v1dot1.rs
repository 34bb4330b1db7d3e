//! The structs of CAP 1.1.

use crate::model::alert::alert;
use crate::model::define;
use crate::model::info::info;
use crate::model::resource::resource;
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::digest::Sha1;
use crate::values::embedded::EmbeddedContent;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::map::Map;
use crate::values::uri::{Uri, Url};

pub use crate::model::area::Area;

pub use crate::values::references::{Reference, References};
pub use cap_generated::v1dot1::{
    Category, Certainty, MsgType as MessageType, ResponseType, Scope, Severity, Status, Urgency,
};

alert!(v1dot1 => define);
info!(v1dot1 => define);
resource!(v1dot1 => define);

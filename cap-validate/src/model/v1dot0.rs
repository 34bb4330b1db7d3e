//! The structs of CAP 1.0.

use crate::model::alert::alert;
use crate::model::define;
use crate::model::info::info;
use crate::model::resource::resource;
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::digest::Sha1;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::map::Map;
use crate::values::uri::{Uri, Url};

pub use crate::model::area::Area;
pub use crate::values::password::Password;
pub use crate::values::references_v1dot0::{Reference, References};
pub use cap_generated::v1dot0::{Category, Certainty, MsgType as MessageType, Scope, Severity, Status, Urgency};

alert!(v1dot0 => define);
info!(v1dot0 => define);
resource!(v1dot0 => define);

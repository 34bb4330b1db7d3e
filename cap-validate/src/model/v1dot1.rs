//! CAP 1.1.

pub use crate::references::{Reference, References};
pub use cap_generated::v1dot1::ResponseType;
use cap_generated::xml::Required;

super::versioned::versioned! {
    version: V1dot1 in v1dot1,
    scope: Scope,
    mime_type: Option<String>,
    response_type: Vec<ResponseType>,
    deref_uri: Option<crate::EmbeddedContent>,
    lacks: { alert: [password], info: [], resource: [] },
}

super::records::pairs!(EventCode Parameter Geocode);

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

pub use crate::values::password::Password;
pub use crate::values::references_v1dot0::{Reference, References};

super::versioned::versioned! {
    version: V1dot0 in v1dot0,
    scope: Option<Scope>,
    mime_type: Option<String>,
    password: Option<Password>,
    lacks: { alert: [], info: [response_type], resource: [deref_uri] },
}

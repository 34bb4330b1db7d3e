//! The typed alerts: structs, and nothing else.
//!
//! `alert`, `info` and `resource` each list a struct's fields once for all versions, as
//! `name: Type = element`. `alert!(v1dot2 => apply)` hands one version's list to the macro `apply`.
//! Here that is `define`; the layers above derive their conversions from the same lists.

pub(crate) mod alert;
pub(crate) mod any_version;
pub(crate) mod area;
pub(crate) mod info;
pub(crate) mod resource;
pub(crate) mod v1dot0;
pub(crate) mod v1dot1;
pub(crate) mod v1dot2;

/// Makes the struct itself of a list of fields.
macro_rules! define {
    ($(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $kind:ty = $element:ident,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $kind,)+
        }
    };
}
use define;

//! One type for each kind of value in section 3 of the standard.

pub(crate) mod datetime;
pub mod delimited_items;
pub mod digest;
pub(crate) mod embedded;
pub(crate) mod entities;
pub mod geo;
pub mod id;
pub mod language;
pub mod map;
pub(crate) mod number;
pub(crate) mod password;
pub mod references;
pub(crate) mod references_v1dot0;
pub(crate) mod schema;
pub(crate) mod spelling;
pub(crate) mod time_text;
pub(crate) mod uri;

/// Makes a type with `as_str` usable as a string.
macro_rules! string_like {
    ($name:ident) => {
        impl std::ops::Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl TryFrom<String> for $name {
            type Error = $crate::findings::error::ValueError;

            fn try_from(text: String) -> Result<Self, Self::Error> {
                text.parse()
            }
        }

        impl PartialEq<str> for $name {
            fn eq(&self, other: &str) -> bool {
                self.as_str() == other
            }
        }

        impl PartialEq<&str> for $name {
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }

        impl PartialEq<$name> for &str {
            fn eq(&self, other: &$name) -> bool {
                *self == other.as_str()
            }
        }
    };
}
use string_like;

/// Makes a newtype around a `Vec` usable as a list, which prints as CAP spells it.
macro_rules! list_like {
    ($name:ident of $item:ty) => {
        impl $name {
            /// Wraps a list.
            pub fn new(items: Vec<$item>) -> Self {
                Self(items)
            }

            /// The entries.
            pub fn as_slice(&self) -> &[$item] {
                &self.0
            }

            /// The entries.
            pub fn into_inner(self) -> Vec<$item> {
                self.0
            }
        }

        impl std::ops::Deref for $name {
            type Target = Vec<$item>;

            fn deref(&self) -> &Vec<$item> {
                &self.0
            }
        }

        impl std::ops::DerefMut for $name {
            fn deref_mut(&mut self) -> &mut Vec<$item> {
                &mut self.0
            }
        }

        impl FromIterator<$item> for $name {
            fn from_iter<I: IntoIterator<Item = $item>>(items: I) -> Self {
                Self(items.into_iter().collect())
            }
        }

        impl IntoIterator for $name {
            type Item = $item;
            type IntoIter = std::vec::IntoIter<$item>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        impl<'a> IntoIterator for &'a $name {
            type Item = &'a $item;
            type IntoIter = std::slice::Iter<'a, $item>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.iter()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::values::spelling::Spelled::display(self.as_slice(), f)
            }
        }
    };
}
use list_like;

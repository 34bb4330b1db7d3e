use cap_generated::xml::{Builtin, Kind, Schema, Shape};
use cap_generated::{Element, match_version};
use std::fmt;

/// A version of CAP. It prints as `1.2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    /// CAP 1.0 (2004).
    V1dot0,
    /// CAP 1.1 (2005).
    V1dot1,
    /// CAP 1.2 (2010).
    V1dot2,
}

macro_rules! versions {
    ($($module:ident $version:ident $number:literal),+) => {
        impl Version {
            /// Every version, oldest first.
            pub const ALL: [Self; [$($number),+].len()] = [$(Self::$version),+];

            /// The version's number, such as `1.2`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$version => $number,)+ }
            }
        }
    };
}
cap_generated::each_version!(versions);

impl Version {
    /// The version with this number.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|version| version.name() == name)
    }

    /// The version's XML namespace.
    pub fn xml_namespace(self) -> &'static str {
        self.schema().namespace
    }

    pub(crate) fn from_namespace(namespace: &str) -> Option<Self> {
        Self::ALL.into_iter().rfind(|version| version.xml_namespace() == namespace)
    }

    pub(crate) fn schema(self) -> &'static Schema {
        match_version!(self, Self as raw => &raw::SCHEMA)
    }

    pub(crate) fn text_shape(self, element: Element) -> Option<&'static Shape> {
        match_version!(self, Self as raw => raw::text_shape(element))
    }

    /// Whether the schema takes any text as a name or value, as CAP's own do.
    pub(crate) fn has_free_pairs(self) -> bool {
        use Element::{EventCode, Geocode, Parameter, Value, ValueName};
        let mut shapes =
            [ValueName, Value, EventCode, Parameter, Geocode].into_iter().flat_map(|one| self.text_shape(one));
        shapes.all(|shape| matches!(shape.kind, Kind::Text { base: Builtin::String, pattern: None, .. }))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

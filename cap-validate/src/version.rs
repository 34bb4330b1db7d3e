use cap_generated::xml::{Schema, Shape};
use cap_generated::{Element, v1dot0, v1dot1, v1dot2};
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

impl Version {
    /// Every version, oldest first.
    pub const ALL: [Self; 3] = [Self::V1dot0, Self::V1dot1, Self::V1dot2];

    /// The version's number, such as `1.2`.
    pub fn name(self) -> &'static str {
        match self {
            Self::V1dot0 => "1.0",
            Self::V1dot1 => "1.1",
            Self::V1dot2 => "1.2",
        }
    }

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
        match self {
            Self::V1dot0 => &v1dot0::SCHEMA,
            Self::V1dot1 => &v1dot1::SCHEMA,
            Self::V1dot2 => &v1dot2::SCHEMA,
        }
    }

    pub(crate) fn text_shape(self, element: Element) -> Option<&'static Shape> {
        match self {
            Self::V1dot0 => v1dot0::text_shape(element),
            Self::V1dot1 => v1dot1::text_shape(element),
            Self::V1dot2 => v1dot2::text_shape(element),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

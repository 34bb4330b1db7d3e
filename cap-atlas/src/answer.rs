//! Whether a block covers a point, and on what grounds.

use cap_validate::{Coverage, printable};
use std::fmt;
use std::sync::Arc;

/// Whether a block covers a point, and what that rests on.
///
/// ```
/// use cap_atlas::{Answer, Basis};
/// use cap_validate::Coverage;
///
/// let answer = Answer { coverage: Coverage::Unknown, basis: Basis::Bound("US-KS".into()) };
/// assert_eq!(answer.to_string(), "unknown, somewhere in or near US-KS");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// `Unknown` means that the block may apply, and must not be dropped.
    pub coverage: Coverage,
    /// What that rests on.
    pub basis: Basis,
}

/// What an [`Answer`] rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The alert's own polygons and circles.
    Shape,
    /// The shapes of this scheme's codes. With `Unknown`, they are too rough to settle the point.
    Codes(Arc<str>),
    /// A wider place that holds ground with no shape, such as `US-KS`, `FR` or `PZ waters`.
    Bound(Arc<str>),
    /// Nothing says where the block applies.
    Nothing,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_unknown = self.coverage == Coverage::Unknown;
        f.write_str(match self.coverage {
            Coverage::Inside => "inside, ",
            Coverage::Unknown => "unknown, ",
            Coverage::Outside => "outside, ",
        })?;
        match &self.basis {
            Basis::Shape => f.write_str("by its own shape"),
            Basis::Codes(scheme) if is_unknown => write!(f, "in or near its {} codes", printable(&**scheme)),
            Basis::Codes(scheme) => write!(f, "by its {} codes", printable(&**scheme)),
            Basis::Bound(place) if is_unknown => write!(f, "somewhere in or near {}", printable(&**place)),
            Basis::Bound(place) => write!(f, "away from {}", printable(&**place)),
            Basis::Nothing => f.write_str("with nothing to say where"),
        }
    }
}

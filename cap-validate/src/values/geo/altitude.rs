use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};

rules! {
    STANDARD {
        ALTITUDE_NUMERIC "altitude-numeric" Error [section: Some("3.2.4")]
            "`altitude` and `ceiling` are decimal numbers of feet."
            "Give the number alone, without a unit or exponent.";
    }
}

/// An area's `altitude`, and its `ceiling` if it has one, in feet above mean sea level.
///
/// A height lies within ±10¹⁵ feet, and one under a millionth of a foot is taken as zero: schema
/// validators need not accept a decimal of more digits than that leaves.
///
/// ```
/// use cap_validate::geo::Altitude;
///
/// let shore = Altitude::new(-1412.5)?.with_ceiling(0.0)?;
/// assert_eq!((shore.feet(), shore.ceiling_feet()), (-1412.5, Some(0.0)));
/// assert!(Altitude::new(f64::NAN).is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Altitude {
    feet: f64,
    ceiling_feet: Option<f64>,
}

impl Altitude {
    /// One exact height.
    pub fn new(feet: f64) -> Result<Self, ValueError> {
        match feet.abs() {
            ..1e-6 => Ok(Self { feet: 0.0, ceiling_feet: None }),
            ..=1e15 => Ok(Self { feet, ceiling_feet: None }),
            _ => Err(invalid!(ALTITUDE_NUMERIC, "found {feet:?}, expected a height in feet")),
        }
    }

    /// The range from this height up to a ceiling.
    pub fn with_ceiling(self, feet: f64) -> Result<Self, ValueError> {
        Self::new(feet).map(|ceiling| self.up_to(ceiling))
    }

    pub(crate) fn up_to(self, ceiling: Self) -> Self {
        Self { feet: self.feet, ceiling_feet: Some(ceiling.feet) }
    }

    /// The height, or the lowest one.
    pub fn feet(&self) -> f64 {
        self.feet
    }

    /// The greatest height.
    pub fn ceiling_feet(&self) -> Option<f64> {
        self.ceiling_feet
    }
}

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::Quoted;
use crate::values::geo::point::Point;
use crate::values::geo::point::{Degrees, parse_degrees};
use crate::values::number::{parse_decimal, parse_float, write_decimal};
use crate::values::spelling::{Output, Spelled};
use cap_generated::xml::trim;
use std::fmt;

rules! {
    STANDARD {
        CIRCLE_FORM "circle-form" Error [section: Some("3.2.4")]
            "A circle is a point, a space, and a radius of zero or more kilometres."
            "Write it as `19.43,-99.13 25`.";
    }
}

/// Everything within some distance of a point, written `latitude,longitude radius`.
///
/// ```
/// use cap_validate::geo::{Circle, Point};
///
/// let circle: Circle = "16.86,-99.88 70".parse()?;
/// assert_eq!(circle.radius_km(), 70.0);
/// assert!(circle.contains(Point::new(17.2, -99.6)?));
/// assert!(Circle::new(circle.center, -1.0).is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    /// The centre.
    pub center: Point,
    radius_km: f64,
}

impl Circle {
    /// Checks that the radius is zero or more.
    pub fn new(center: Point, radius_km: f64) -> Result<Self, ValueError> {
        if !(0.0..f64::INFINITY).contains(&radius_km) {
            return Err(invalid!(CIRCLE_FORM, "the radius is {radius_km:?}, expected zero or more kilometres"));
        }
        Ok(Self { center, radius_km })
    }

    /// The radius in kilometres.
    pub fn radius_km(&self) -> f64 {
        self.radius_km
    }

    /// Whether `point` is inside the circle or on it.
    pub fn contains(&self, point: Point) -> bool {
        self.center.distance_km(point) <= self.radius_km
    }

    /// Reads CAP's own form and nothing else.
    pub(crate) fn parse_exact(text: &str) -> Option<Self> {
        let (text, mut at) = (trim(text), 0);
        let center = Point::take(text, &mut at)?;
        let radius = text.get(at..).filter(|rest| rest.starts_with([' ', '\t', '\n', '\r']))?;
        Self::new(center, parse_decimal(trim(radius))?).ok()
    }
}

/// A circle's centre and radius, with their ranges yet to be checked.
pub(crate) fn parse_parts(text: &str) -> Result<(Degrees, f64), ValueError> {
    let parts = text.trim().rsplit_once(char::is_whitespace).filter(|(center, _)| !center.trim_end().ends_with(','));
    match parts.and_then(|(center, radius)| Some((center, parse_float(radius)?))) {
        Some((center, radius_km)) => Ok((parse_degrees(center)?, radius_km)),
        None => Err(invalid!(
            CIRCLE_FORM,
            "found {}, expected `latitude,longitude radius` with the radius in kilometres",
            Quoted(text)
        )),
    }
}

impl std::str::FromStr for Circle {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let (center, radius_km) = parse_parts(text)?;
        Self::new(center.try_into()?, radius_km)
    }
}

impl Spelled for Circle {
    fn spell(&self, out: &mut impl Output) {
        self.center.spell(out);
        out.plain().push(b' ');
        write_decimal(self.radius_km, out.plain());
    }
}

impl fmt::Display for Circle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(f)
    }
}

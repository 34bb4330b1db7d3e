use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::Quoted;
use crate::values::number::{parse_float, take_decimal, write_decimal};
use crate::values::spelling::{Output, Spelled};
use std::fmt;

rules! {
    STANDARD {
        COORDINATE_FORM "coordinate-form" Error [section: Some("3.3.1")]
            "A point is `latitude,longitude` in decimal degrees."
            "Write it as `19.43,-99.13`.";
        COORDINATE_RANGE "coordinate-range" Error [section: Some("3.3.1")]
            "Latitude is within ±90 and longitude within ±180."
            "Correct the coordinate.";
    }
}

/// The mean radius of the WGS 84 ellipsoid.
pub(super) const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A latitude within ±90° and a longitude within ±180°, written `latitude,longitude`.
///
/// ```
/// use cap_validate::geo::Point;
///
/// let mexico_city: Point = "19.43,-99.13".parse()?;
/// let acapulco = Point::new(16.86, -99.88)?;
/// assert_eq!(mexico_city.distance_km(acapulco).round(), 297.0);
/// assert!(Point::new(-99.13, 19.43).is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    latitude: f64,
    longitude: f64,
}

impl Point {
    /// Checks the ranges.
    #[inline]
    pub fn new(latitude: f64, longitude: f64) -> Result<Self, ValueError> {
        Self::in_range(latitude, longitude).ok_or_else(|| out_of_range((latitude, longitude), &[(latitude, longitude)]))
    }

    #[inline(always)]
    pub(crate) fn in_range(latitude: f64, longitude: f64) -> Option<Self> {
        (latitude.abs() <= 90.0 && longitude.abs() <= 180.0).then_some(Self { latitude, longitude })
    }

    /// The same place, for a longitude that runs up to half a turn past the antimeridian.
    pub(crate) fn wrapped((latitude, longitude): Degrees) -> Option<Self> {
        // Rounded, since the subtraction leaves noise in the last digits.
        let turned = ((longitude - 360_f64.copysign(longitude)) * 1e12).round() / 1e12;
        Self::in_range(latitude, longitude).or(Self::in_range(latitude, turned).filter(|_| longitude.abs() <= 360.0))
    }

    /// Reads a point in CAP's own form at `*at`, and moves past it.
    #[inline(always)]
    pub(super) fn take(text: &str, at: &mut usize) -> Option<Self> {
        let (latitude, longitude) = take_degrees(text, at)?;
        Self::in_range(latitude, longitude)
    }

    /// Degrees north.
    pub fn latitude(&self) -> f64 {
        self.latitude
    }

    /// Degrees east.
    pub fn longitude(&self) -> f64 {
        self.longitude
    }

    /// The great-circle distance, which is within 0.6% of that on the ellipsoid.
    pub fn distance_km(&self, other: Self) -> f64 {
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let cosines = self.latitude.to_radians().cos() * other.latitude.to_radians().cos();
        let half_chord =
            (haversine(other.latitude - self.latitude) + cosines * haversine(other.longitude - self.longitude)).sqrt();
        2.0 * EARTH_RADIUS_KM * half_chord.min(1.0).asin()
    }

    /// The point this far along the great circle that leaves at `bearing` radians from north.
    #[cfg(feature = "geojson")]
    pub(crate) fn destination(self, bearing: f64, distance_km: f64) -> Self {
        let (latitude, angle) = (self.latitude.to_radians(), distance_km / EARTH_RADIUS_KM);
        let sine = latitude.sin() * angle.cos() + latitude.cos() * angle.sin() * bearing.cos();
        let east = (bearing.sin() * angle.sin())
            .atan2(latitude.cos() * angle.cos() - latitude.sin() * angle.sin() * bearing.cos());
        let longitude = (self.longitude + east.to_degrees() + 180.0).rem_euclid(360.0) - 180.0;
        Self { latitude: sine.clamp(-1.0, 1.0).asin().to_degrees(), longitude }
    }
}

/// A latitude and a longitude whose ranges are yet to be checked.
pub(crate) type Degrees = (f64, f64);

/// Reads two numbers in CAP's own form at `*at`, and moves past them.
#[inline(always)]
pub(super) fn take_degrees(text: &str, at: &mut usize) -> Option<Degrees> {
    let latitude = take_decimal(text, at)?;
    (text.as_bytes().get(*at) == Some(&b',')).then(|| *at += 1)?;
    Some((latitude, take_decimal(text, at)?))
}

/// `shape` is all the points that `point` came with.
#[cold]
pub(crate) fn out_of_range(point @ (latitude, longitude): Degrees, shape: &[Degrees]) -> ValueError {
    let advice = if shape.iter().all(|(latitude, longitude)| Point::in_range(*longitude, *latitude).is_some()) {
        "; the two may be swapped, as latitude comes first".to_owned()
    } else {
        Point::wrapped(point).map(|same| format!("; that meridian is {}", same.longitude)).unwrap_or_default()
    };
    invalid!(
        COORDINATE_RANGE,
        "found {latitude:?},{longitude:?}, expected a latitude within ±90 and a longitude within ±180{advice}"
    )
}

pub(crate) fn parse_degrees(text: &str) -> Result<Degrees, ValueError> {
    let parts = text.split_once(',');
    let numbers =
        parts.and_then(|(latitude, longitude)| parse_float(latitude.trim()).zip(parse_float(longitude.trim())));
    numbers.ok_or_else(|| {
        invalid!(COORDINATE_FORM, "found {}, expected `latitude,longitude` in decimal degrees", Quoted(text))
    })
}

impl std::str::FromStr for Point {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        parse_degrees(text)?.try_into()
    }
}

impl TryFrom<(f64, f64)> for Point {
    type Error = ValueError;

    fn try_from((latitude, longitude): (f64, f64)) -> Result<Self, ValueError> {
        Self::new(latitude, longitude)
    }
}

impl Spelled for Point {
    #[inline(always)]
    fn spell(&self, out: &mut impl Output) {
        let out = out.plain();
        write_decimal(self.latitude, out);
        out.push(b',');
        write_decimal(self.longitude, out);
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(f)
    }
}

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::Quoted;
use crate::values::geo::plane;
use crate::values::geo::point::{COORDINATE_FORM, Point};
use crate::values::geo::point::{Degrees, out_of_range, parse_degrees, take_degrees};
use crate::values::number::parse_decimal;
use crate::values::spelling::Spelled;
use cap_generated::xml::{is_space, trim};
use std::fmt;

rules! {
    STANDARD {
        POLYGON_FORM "polygon-form" Error [section: Some("3.2.4")]
            "A polygon's points are separated by white space."
            "Use a comma inside a point and a space between points.";
        POLYGON_CLOSED "polygon-closed" Error [section: Some("3.2.4")]
            "A polygon ends at its first point."
            "Repeat the first point at the end.";
        POLYGON_MIN_POINTS "polygon-min-points" Error [section: Some("3.2.4")]
            "A polygon has four points or more, counting the closing one. A warning before 1.2."
            "Add corners, or use a `circle` for a single place.";
    }
}

const MIN_POINTS: usize = 4;

/// A ring of four points or more whose last point is its first.
///
/// ```
/// use cap_validate::geo::{Point, Polygon};
///
/// assert!("1,1 2,2 3,3 1,1".parse::<Polygon>().is_ok());
/// assert!("1,1 2,2 3,3 4,4".parse::<Polygon>().is_err());
/// assert!("1,1 2,2 1,1".parse::<Polygon>().is_err());
/// assert!("100,100 200,200 300,300 100,100".parse::<Polygon>().is_err());
///
/// let fiji: Polygon = "-16,177 -16,-179 -19,-179 -19,177 -16,177".parse()?;
/// assert!(fiji.contains(Point::new(-17.0, 180.0)?));
/// assert!(!fiji.contains(Point::new(-17.0, 0.0)?));
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon(Vec<Point>);

impl Polygon {
    /// The points, ending with the first one again.
    pub fn points(&self) -> &[Point] {
        &self.0
    }

    /// The points, ending with the first one again.
    pub fn iter(&self) -> std::slice::Iter<'_, Point> {
        self.0.iter()
    }

    /// Whether `point` is inside the ring or on it.
    pub fn contains(&self, point: Point) -> bool {
        plane::place(&self.0, point) != plane::Place::Outside
    }

    /// Checks the ring, and gives the points back if it is open or too short.
    #[inline]
    pub(crate) fn from_points(points: Vec<Point>) -> Result<Self, Vec<Point>> {
        if points.len() >= MIN_POINTS && points.first() == points.last() { Ok(Self(points)) } else { Err(points) }
    }

    /// Why `points` are not a polygon.
    pub(crate) fn fault(points: &[Point]) -> ValueError {
        match points {
            [first, .., last] if first != last => {
                invalid!(POLYGON_CLOSED, "the ring starts at {first} but ends at {last}; the two must be equal")
            }
            _ => invalid!(
                POLYGON_MIN_POINTS,
                "the ring has {} points, expected {MIN_POINTS} or more counting the closing one",
                points.len()
            ),
        }
    }
}

/// Checks the ranges of a shape's points.
pub(crate) fn in_range(shape: &[Degrees]) -> Result<Vec<Point>, ValueError> {
    shape.iter().map(|point| Point::in_range(point.0, point.1).ok_or_else(|| out_of_range(*point, shape))).collect()
}

/// Reads CAP's own form and nothing else.
pub(crate) fn parse_exact(text: &str) -> Option<Vec<Point>> {
    let text = trim(text);
    let bytes = text.as_bytes();
    let mut points = Vec::with_capacity(memchr::memchr_iter(b',', bytes).count().min(bytes.len() / 4 + 1));
    let mut at = 0;
    loop {
        points.push(Point::take(text, &mut at)?);
        let end = at;
        while bytes.get(at).is_some_and(|byte| is_space(*byte)) {
            at += 1;
        }
        if at == end {
            return (at == bytes.len()).then_some(points);
        }
    }
}

/// Reads a list of points, and names the first departure from CAP's form that it forgave.
#[cold]
pub(crate) fn parse_loose(text: &str) -> Result<(Vec<Degrees>, Option<ValueError>), ValueError> {
    let (mut points, mut forgiven) = (Vec::new(), None);
    let mut rest = text.trim();
    while !rest.is_empty() {
        // Most points are in CAP's form even here.
        let mut end = 0;
        if let Some(point) = take_degrees(rest, &mut end)
            && rest.as_bytes().get(end).is_none_or(|byte| is_space(*byte))
        {
            points.push(point);
            rest = rest[end..].trim_start();
            continue;
        }
        let longitude = rest.find(',').map_or(rest.len(), |comma| rest.len() - rest[comma + 1..].trim_start().len());
        let (pair, after) =
            rest.split_at(rest[longitude..].find(char::is_whitespace).map_or(rest.len(), |end| longitude + end));
        if pair.matches(',').count() > 1 {
            return Err(invalid!(
                POLYGON_FORM,
                "found {}, expected `latitude,longitude` pairs with white space between them",
                Quoted(pair)
            ));
        }
        points.push(parse_degrees(pair)?);
        if forgiven.is_none() && pair.split(',').any(|number| parse_decimal(number).is_none()) {
            forgiven = Some(invalid!(
                COORDINATE_FORM,
                "found {}, expected `latitude,longitude` with no space or exponent",
                Quoted(pair)
            ));
        }
        rest = after.trim_start();
    }
    Ok((points, forgiven))
}

impl TryFrom<Vec<Point>> for Polygon {
    type Error = ValueError;

    fn try_from(points: Vec<Point>) -> Result<Self, ValueError> {
        Self::from_points(points).map_err(|points| Self::fault(&points))
    }
}

impl std::str::FromStr for Polygon {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        parse_exact(text).map_or_else(|| in_range(&parse_loose(text)?.0), Ok)?.try_into()
    }
}

impl fmt::Display for Polygon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.display(f)
    }
}

impl IntoIterator for Polygon {
    type Item = Point;
    type IntoIter = std::vec::IntoIter<Point>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Polygon {
    type Item = &'a Point;
    type IntoIter = std::slice::Iter<'a, Point>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

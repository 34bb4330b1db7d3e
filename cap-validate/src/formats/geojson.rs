//! An alert's areas as GeoJSON (RFC 7946).

use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info};
use crate::values::geo::circle::Circle;
use crate::values::geo::crossing;
use crate::values::geo::plane::{self, Xy};
use crate::values::geo::point::Point;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use serde_json::{Value, json};
use std::f64::consts::TAU;

const CIRCLE_CORNERS: u32 = 64;

/// An outline, counter-clockwise, and then any holes, clockwise.
type Rings = Vec<Vec<Xy>>;

impl Alert {
    /// A `FeatureCollection` with one feature for each area of each `info`.
    ///
    /// Longitude comes first, outlines run counter-clockwise, and a shape that crosses the
    /// antimeridian is cut in two there. A circle becomes a ring of 64 corners, or a point if its
    /// radius is zero. An area with no shape, and an `info` with no area, have a null geometry.
    ///
    /// ```
    /// # use cap_validate::{DateTime, v1dot2::*};
    /// let area = Area::builder("Fiji").polygon("-16,177 -16,-179 -19,-179 -19,177 -16,177".parse::<Polygon>()?);
    /// let info = Info::builder(Category::Met, "Cyclone", Urgency::Expected, Severity::Severe, Certainty::Likely);
    /// let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
    ///     .info(info.area(area.build()).build())
    ///     .build()?;
    /// let feature = &alert.to_geojson()["features"][0];
    /// assert_eq!(feature["geometry"]["type"], "MultiPolygon");
    /// assert_eq!(feature["properties"]["severity"], "Severe");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_geojson(&self) -> Value {
        let mut features = Vec::new();
        for info in &self.info {
            features.extend(info.areas.iter().map(|area| feature(self, info, Some(area))));
            features.extend(info.areas.is_empty().then(|| feature(self, info, None)));
        }
        object([("type", "FeatureCollection".into()), ("features", features.into())])
    }
}

/// Unlike `json!`, this moves its values instead of copying them.
fn object<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Value::Object(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

fn feature(alert: &Alert, info: &Info, area: Option<&Area>) -> Value {
    let altitude = area.and_then(|area| area.altitude);
    let geocodes =
        area.iter().flat_map(|area| &area.geocode).map(|(name, value)| json!({"valueName": name, "value": value}));
    let mut properties = json!({
        "identifier": alert.identifier,
        "sender": alert.sender,
        "sent": alert.sent,
        "status": alert.status.name(),
        "msgType": alert.message_type.name(),
        "scope": alert.scope.name(),
        "language": info.language,
        "category": info.categories.iter().map(|category| category.name()).collect::<Vec<_>>(),
        "event": info.event,
        "responseType": info.response_type.iter().map(|response| response.name()).collect::<Vec<_>>(),
        "urgency": info.urgency.name(),
        "severity": info.severity.name(),
        "certainty": info.certainty.name(),
        "effective": info.effective,
        "onset": info.onset,
        "expires": info.expires,
        "senderName": info.sender_name,
        "headline": info.headline,
        "description": info.description,
        "instruction": info.instruction,
        "web": info.web,
        "areaDesc": area.map(|area| &area.area_desc),
        "geocode": geocodes.collect::<Vec<_>>(),
        "altitude": altitude.map(|altitude| altitude.feet()),
        "ceiling": altitude.and_then(|altitude| altitude.ceiling_feet()),
    });
    if let Some(properties) = properties.as_object_mut() {
        properties.retain(|_, value| !value.is_null());
    }
    object([("type", "Feature".into()), ("geometry", area.map_or(Value::Null, geometry)), ("properties", properties)])
}

fn geometry(area: &Area) -> Value {
    let (dots, discs): (Vec<&Circle>, Vec<&Circle>) = area.circles.iter().partition(|circle| circle.radius_km() == 0.0);
    let outlines = area.polygons.iter().flat_map(|polygon| cut(plane::flatten(polygon.points())));
    let polygons = outlines.chain(discs.into_iter().flat_map(disc)).map(|rings| json!(rings));
    let points = dots.into_iter().map(|dot| json!([dot.center.longitude(), dot.center.latitude()]));
    let mut parts: Vec<Value> = [one_or_many("Polygon", polygons.collect()), one_or_many("Point", points.collect())]
        .into_iter()
        .flatten()
        .collect();
    if parts.len() > 1 {
        object([("type", "GeometryCollection".into()), ("geometries", parts.into())])
    } else {
        parts.pop().unwrap_or_default()
    }
}

fn one_or_many(kind: &str, mut shapes: Vec<Value>) -> Option<Value> {
    let (kind, coordinates) =
        if shapes.len() > 1 { (format!("Multi{kind}"), shapes.into()) } else { (kind.to_owned(), shapes.pop()?) };
    Some(object([("type", kind.into()), ("coordinates", coordinates)]))
}

fn disc(circle: &Circle) -> Vec<Rings> {
    let world = |turn: f64| {
        vec![
            [turn - 180.0, -90.0],
            [turn + 180.0, -90.0],
            [turn + 180.0, 90.0],
            [turn - 180.0, 90.0],
            [turn - 180.0, -90.0],
        ]
    };
    let contains = |latitude: f64, longitude: f64| {
        Point::in_range(latitude, longitude).is_some_and(|point| circle.contains(point))
    };
    let (latitude, longitude) = (circle.center.latitude(), circle.center.longitude());
    if contains(-latitude, longitude - 180_f64.copysign(longitude)) {
        return vec![vec![world(0.0)]];
    }
    let corner = |index: u32| {
        circle
            .center
            .destination(TAU * f64::from(index % CIRCLE_CORNERS) / f64::from(CIRCLE_CORNERS), circle.radius_km())
    };
    let corners: Vec<Point> = (0..=CIRCLE_CORNERS).map(corner).collect();
    let pieces = cut(plane::flatten(&corners).into_iter().map(|point| point.map(round)).collect());
    if contains(90.0, 0.0) && contains(-90.0, 0.0) {
        // The ring then outlines the one part of the Earth that is not covered.
        let uncovered: Vec<Vec<Xy>> = pieces.into_iter().flatten().collect();
        return world(0.0)
            .overlay(&uncovered, OverlayRule::Difference, FillRule::NonZero)
            .into_iter()
            .map(tidy(0.0))
            .collect();
    }
    pieces
}

/// A flat ring as valid polygons within ±180°. One that already is keeps its exact points.
fn cut(ring: Vec<Xy>) -> Vec<Rings> {
    let (west, east) = plane::longitudes(&ring);
    if west >= -180.0 && east <= 180.0 && crossing::find(&ring, |_| true).is_none() {
        return vec![vec![wound(ring, true)]];
    }
    // A ring that spirals round the globe more often than this covers nothing new.
    let turns = (-2..=2).map(|turn| f64::from(turn) * 360.0).filter(|turn| west < turn + 180.0 && east > turn - 180.0);
    let clip = |turn: f64| {
        let strip = vec![[turn - 180.0, -90.0], [turn + 180.0, -90.0], [turn + 180.0, 90.0], [turn - 180.0, 90.0]];
        ring.overlay(&strip, OverlayRule::Intersect, FillRule::NonZero).into_iter().map(tidy(turn))
    };
    turns.flat_map(clip).collect()
}

/// Moves clipped rings back onto the map, and closes and winds them.
fn tidy(turn: f64) -> impl Fn(Rings) -> Rings {
    move |rings| {
        let tidy_ring = |(index, ring): (usize, Vec<Xy>)| {
            let points = ring
                .iter()
                .chain(ring.first())
                .map(|[x, y]| [round(x - turn).clamp(-180.0, 180.0), round(*y).clamp(-90.0, 90.0)]);
            wound(points.collect(), index == 0)
        };
        rings.into_iter().enumerate().map(tidy_ring).collect()
    }
}

/// To a tenth of a metre, for points that are computed rather than given.
fn round(degrees: f64) -> f64 {
    (degrees * 1e6).round() / 1e6
}

fn wound(mut ring: Vec<Xy>, counter_clockwise: bool) -> Vec<Xy> {
    let clockwise_area: f64 = ring.windows(2).map(|edge| (edge[1][0] - edge[0][0]) * (edge[1][1] + edge[0][1])).sum();
    if (clockwise_area > 0.0) == counter_clockwise {
        ring.reverse();
    }
    ring
}

//! The filters of `/api/v1/active`.

use std::collections::BTreeSet;

use anyhow::Context;
use cap_validate::State;
use cap_validate::geo::{Bounds, Point};
use cap_validate::v1dot2::{Category, Certainty, Info, Severity, Status, Urgency};
use serde::Deserialize;

use crate::server::error::{ApiError, ApiResult};
use crate::server::sources::Sources;
use crate::server::view::Standing;
use crate::store::Audience;

const MOST_LANGUAGES: usize = 8;

/// Beside `lat` and `lon`, an empty field is no filter, which is how a form sends it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Fields {
    lat: Option<String>,
    lon: Option<String>,
    bbox: String,
    status: String,
    severity: String,
    language: String,
    source: String,
    include: String,
}

pub struct Query {
    pub audience: Audience,
    pub point: Option<Point>,
    /// Two if the box crosses the antimeridian, and none if there is no box.
    pub boxes: Vec<Bounds>,
    pub languages: Vec<String>,
    sources: BTreeSet<String>,
    statuses: Vec<Status>,
    /// The first part of `Info::rank`, which is 0 for the worst.
    mildest: usize,
    states: Vec<State>,
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

impl Query {
    pub fn new(fields: &Fields, audience: Audience, sources: &Sources) -> ApiResult<Self> {
        let source = |name: &str| sources.check(name).map(|()| name.to_owned());
        let status = |text: &str| text.parse().map_err(|error| ApiError::bad_field("status", error));
        let state = |text| {
            let known = [State::AllClear, State::Upcoming].into_iter().find(|state| state.to_string() == text);
            known.ok_or_else(|| ApiError::bad_field("include", format!("{text:?} is not all-clear or upcoming")))
        };
        Ok(Self {
            audience,
            point: point(fields)?,
            boxes: boxes(&fields.bbox)?,
            languages: items(&fields.language).take(MOST_LANGUAGES).map(str::to_owned).collect(),
            sources: items(&fields.source).map(source).collect::<ApiResult<_>>()?,
            statuses: items(&fields.status).map(status).collect::<ApiResult<_>>()?,
            mildest: mildest(&fields.severity)?,
            states: items(&fields.include).map(state).chain([Ok(State::InForce)]).collect::<ApiResult<_>>()?,
        })
    }

    /// The block's state, if it passes every filter but the point and the language.
    pub fn admits(&self, standing: &Standing, block: usize) -> Option<State> {
        let (state, alert) = (*standing.states(self.audience).get(block)?, standing.alert());
        let meets = |bounds: &Bounds| standing.footprint(block).is_some_and(|footprint| footprint.meets(*bounds));
        let is_wanted = self.states.contains(&state)
            && (self.sources.is_empty() || self.sources.iter().any(|source| standing.entry().came_from(source)))
            && (self.statuses.is_empty() || self.statuses.contains(&alert.status))
            && alert.info[block].rank()[0] <= self.mildest
            && (self.boxes.is_empty() || self.boxes.iter().any(meets));
        is_wanted.then_some(state)
    }
}

fn point(Fields { lat, lon, .. }: &Fields) -> ApiResult<Option<Point>> {
    if lat.is_none() && lon.is_none() {
        return Ok(None);
    }
    let degrees = |field, text: &Option<String>, limit: f64| {
        let value = text.as_deref().and_then(|text| text.parse::<f64>().ok()).filter(|value| value.abs() <= limit);
        value.ok_or_else(|| ApiError::bad_field(field, format!("expected degrees from -{limit} to {limit}")))
    };
    let point = Point::new(degrees("lat", lat, 90.0)?, degrees("lon", lon, 180.0)?);
    Ok(Some(point.context("a point in range was refused")?))
}

fn boxes(text: &str) -> ApiResult<Vec<Bounds>> {
    let numbers: Vec<f64> = items(text).map(|number| number.parse().unwrap_or(f64::NAN)).collect();
    match numbers[..] {
        [] => Ok(Vec::new()),
        [west, south, east, north]
            if Point::new(south, west).and(Point::new(north, east)).is_ok() && south <= north =>
        {
            let whole = Bounds { south, west, north, east };
            Ok(if west <= east {
                vec![whole]
            } else {
                vec![Bounds { east: 180.0, ..whole }, Bounds { west: -180.0, ..whole }]
            })
        }
        _ => Err(ApiError::bad_field("bbox", "expected west,south,east,north in degrees, as in GeoJSON")),
    }
}

fn mildest(text: &str) -> ApiResult<usize> {
    if text.is_empty() {
        return Ok(usize::MAX);
    }
    let severity: Severity = text.parse().map_err(|error| ApiError::bad_field("severity", error))?;
    Ok(Info::builder(Category::Other, "", Urgency::Unknown, severity, Certainty::Unknown).build().rank()[0])
}

//! The alerts in force.

use std::sync::Arc;

use anyhow::{Context, Result};
use axum::Json;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use cap_validate::Coverage;
use cap_validate::geo::Point;
use cap_validate::v1dot2::Alert;
use chrono::Utc;
use serde::Deserialize;
use serde_json::json;

use super::cache::Cached;
use super::documents::{document_path, for_audience};
use super::error::{ApiError, ApiResult};
use super::extract::Params;
use super::{App, Shared};
use crate::store::{Audience, Entry};

type Alerts = Arc<[(Entry, Alert)]>;

#[derive(Default)]
pub struct Standing {
    public: Cached<Alerts>,
    all: Cached<Alerts>,
}

/// The alerts that nothing has replaced, newest first. Some may have expired or be yet to start.
pub async fn standing(app: &App, audience: Audience) -> Result<Alerts> {
    let make = async {
        let mut alerts = Vec::new();
        for entry in app.store.standing(Utc::now().timestamp(), audience).await? {
            let alert = app.store.alert(&entry).await?;
            alerts.push((entry, alert));
        }
        Ok(alerts.into())
    };
    let cache = if audience == Audience::Public { &app.standing.public } else { &app.standing.all };
    cache.get(app.live.head(), make).await
}

#[derive(Deserialize)]
pub struct Place {
    lat: Option<String>,
    lon: Option<String>,
}

impl Place {
    fn point(&self) -> ApiResult<Option<Point>> {
        if self.lat.is_none() && self.lon.is_none() {
            return Ok(None);
        }
        let degrees = |field, text: &Option<String>, limit: f64| {
            let value = text.as_deref().and_then(|text| text.parse::<f64>().ok()).filter(|value| value.abs() <= limit);
            value.ok_or_else(|| ApiError::bad_field(field, format!("expected degrees from -{limit} to {limit}")))
        };
        let point = Point::new(degrees("lat", &self.lat, 90.0)?, degrees("lon", &self.lon, 180.0)?);
        Ok(Some(point.context("a point in range was refused")?))
    }
}

pub async fn get(State(app): Shared, audience: Audience, Params(place): Params<Place>) -> ApiResult {
    let point = place.point()?;
    let now = cap_validate::DateTime::now();
    let mut features = Vec::new();
    for (entry, alert) in standing(&app, audience).await?.iter() {
        // Each info block has its own times and areas.
        let mut block = alert.clone();
        for info in std::mem::take(&mut block.info) {
            let coverage = point.map(|point| info.covers(point));
            block.info = vec![info];
            if coverage == Some(Coverage::Outside) || !block.is_in_force(now) {
                continue;
            }
            for feature in block.to_geojson()["features"].as_array_mut().into_iter().flatten() {
                let properties = &mut feature["properties"];
                properties["url"] = format!("{}{}", app.public_url, document_path(&entry.key)).into();
                if let Some(coverage) = coverage {
                    // An area that is only a name or a geocode may hold the point, so it is not left out.
                    properties["coverage"] = if coverage == Coverage::Inside { "inside" } else { "unknown" }.into();
                }
                features.push(feature.take());
            }
        }
    }
    let body = Json(json!({ "type": "FeatureCollection", "features": features }));
    Ok(for_audience(audience, ([(header::CONTENT_TYPE, "application/geo+json")], body).into_response()))
}

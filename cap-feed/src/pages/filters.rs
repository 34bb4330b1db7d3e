//! What a visitor asks of the front page.

use anyhow::Context;
use cap_validate::State;
use cap_validate::geo::Point;
use cap_validate::v1dot2::{Info, Severity, Status};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Visit;
use super::grade::Grade;
use crate::server::error::{ApiError, ApiResult};
use crate::server::labeller::{Choice, Facet};
use crate::server::sources::Sources;
use crate::server::view::Standing;
use crate::store::{Audience, POSTED};

/// The `maxlength` in `home.html`.
const LONGEST_SEARCH: usize = 100;

/// An empty field is no filter, which is how a form sends it.
#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Fields {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub q: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub severity: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub status: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub source: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub lat: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub lon: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub zoom: String,
}

impl Fields {
    fn link(&self) -> String {
        format!("/?{}#overview", serde_urlencoded::to_string(self).unwrap_or_default())
    }

    pub fn link_at_zoom(&self, zoom: u8) -> String {
        Self { zoom: if zoom == 0 { String::new() } else { zoom.to_string() }, ..self.clone() }.link()
    }

    pub fn link_to_everywhere(&self) -> String {
        Self { lat: String::new(), lon: String::new(), ..self.clone() }.link()
    }

    /// The form's lists.
    pub fn lists(&self, visit: &Visit) -> Vec<Facet> {
        let words = visit.words;
        let list = |title: &'static str, parameter: &'static str, given: &str, options: Vec<(String, String)>| {
            let choices = options.into_iter().map(|(value, name)| Choice { is_chosen: value == given, value, name });
            Facet { title, parameter, given: given.to_owned(), choices: choices.collect() }
        };
        let term = |name: &str| (name.to_owned(), words.term(name));
        let severities = [Grade::Extreme, Grade::Severe, Grade::Moderate, Grade::Minor].map(|grade| term(grade.name()));
        let statuses: Vec<_> = Status::ALL.iter().map(|status| term(status.name())).collect();
        let mut sources = vec![(POSTED.to_owned(), words.posted.to_owned())];
        sources.extend(visit.app.sources.names().map(|name| (name.to_owned(), name.to_owned())));
        vec![
            list(words.at_least, "severity", self.severity.as_str(), severities.to_vec()),
            list(words.status, "status", self.status.as_str(), statuses),
            list(words.source, "source", self.source.as_str(), sources),
        ]
    }
}

#[derive(Default)]
pub struct Filters {
    pub fields: Fields,
    pub point: Option<Point>,
    pub zoom: u8,
    /// Each must be somewhere in a block's event, headline or areas.
    terms: Vec<String>,
    mildest: Option<Grade>,
    status: Option<Status>,
}

impl Filters {
    /// A value that can match nothing is an error, since an empty list would look like calm.
    pub fn new(fields: Fields, sources: &Sources) -> ApiResult<Self> {
        if !fields.source.is_empty() {
            sources.check(&fields.source)?;
        }
        if fields.q.chars().count() > LONGEST_SEARCH {
            return Err(ApiError::bad_field("q", format!("expected at most {LONGEST_SEARCH} characters")));
        }
        let point = point(&fields)?;
        let zoom = optional::<u8>("zoom", &fields.zoom)?.unwrap_or(0);
        let terms = folded(&fields.q).split_whitespace().map(str::to_owned).collect();
        let mildest = optional::<Severity>("severity", &fields.severity)?.map(Grade::of_severity);
        let status = optional::<Status>("status", &fields.status)?;
        Ok(Self { fields, point, zoom, terms, mildest, status })
    }

    pub fn is_empty(&self) -> bool {
        self.fields == Fields::default()
    }

    /// The numbers of the blocks in force that pass every filter but the point.
    pub fn blocks(&self, standing: &Standing) -> Vec<usize> {
        let (alert, source) = (standing.alert(), &self.fields.source);
        let is_from_elsewhere = !source.is_empty() && !standing.entry().came_from(source);
        if is_from_elsewhere || self.status.is_some_and(|status| status != alert.status) {
            return Vec::new();
        }
        let blocks = alert.info.iter().zip(standing.states(Audience::Public)).enumerate();
        let wanted = blocks.filter(|(_, (info, state))| **state == State::InForce && self.admits(info));
        wanted.map(|(number, _)| number).collect()
    }

    fn admits(&self, info: &Info) -> bool {
        self.mildest.is_none_or(|mildest| Grade::of_severity(info.severity) <= mildest) && self.has_terms(info)
    }

    fn has_terms(&self, info: &Info) -> bool {
        if self.terms.is_empty() {
            return true;
        }
        let mut texts = vec![info.event.as_str(), info.title()];
        texts.extend(info.areas.iter().map(|area| area.area_desc.as_str()));
        let text = folded(&texts.join(" "));
        self.terms.iter().all(|term| text.contains(term.as_str()))
    }
}

/// Without case or accents.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfd().filter(|letter| !is_combining_mark(*letter)).flat_map(char::to_lowercase).collect()
}

fn optional<T>(field: &'static str, text: &str) -> ApiResult<Option<T>>
where
    T: std::str::FromStr,
    T::Err: std::fmt::Display,
{
    if text.is_empty() {
        return Ok(None);
    }
    text.parse::<T>().map(Some).map_err(|error| ApiError::bad_field(field, error))
}

fn point(fields: &Fields) -> ApiResult<Option<Point>> {
    if fields.lat.is_empty() && fields.lon.is_empty() {
        return Ok(None);
    }
    let degrees = |field: &'static str, text: &str, limit: f64| {
        let value = text.parse::<f64>().ok().filter(|value| value.abs() <= limit);
        value.ok_or_else(|| ApiError::bad_field(field, format!("expected degrees from -{limit} to {limit}")))
    };
    let point = Point::new(degrees("lat", fields.lat.as_str(), 90.0)?, degrees("lon", fields.lon.as_str(), 180.0)?);
    Ok(Some(point.context("a point in range was refused")?))
}

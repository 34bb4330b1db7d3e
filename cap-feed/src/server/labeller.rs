//! How a part that stores labels with its alerts explains them to a part that shows alerts.

use axum::http::Uri;
use cap_validate::geo::Point;

use super::error::ApiResult;
use crate::store::Entry;

pub trait Labeller: Send + Sync {
    /// What to mark on this alert's map, if it is one of the part's.
    fn landmarks(&self, entry: &Entry) -> Option<Landmarks>;

    /// The filters that the part offers, as the query of `request` sets them. `language` is the reader's.
    fn facets(&self, request: &Uri, language: &str) -> ApiResult<Facets>;
}

/// Places to mark beside the areas. Where names would collide, the earlier stays.
#[derive(Default)]
pub struct Landmarks {
    pub epicentre: Option<Point>,
    pub names: Vec<(String, Point)>,
}

pub struct Facets {
    pub lists: Vec<Facet>,
    /// An alert matches if it has at least one label of every group.
    pub label_groups: Vec<Vec<String>>,
}

/// One list to choose from.
pub struct Facet {
    pub title: &'static str,
    pub parameter: &'static str,
    /// The parameter's value in the request.
    pub given: String,
    pub choices: Vec<Choice>,
}

pub struct Choice {
    pub value: String,
    pub name: String,
    pub is_chosen: bool,
}

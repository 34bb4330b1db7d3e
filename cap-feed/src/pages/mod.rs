//! The web pages. They show Public alerts only, and read without JavaScript.

mod alert;
mod borders;
mod card;
mod filters;
mod framing;
mod grade;
mod grounds;
mod history;
mod home;
mod languages;
mod listing;
mod map;
mod outlines;
mod overview;
mod projection;
mod rows;
mod selection;
mod sources;
mod time;
mod towns;
mod validate;
mod words;

use std::sync::Arc;

use askama::Template;
use axum::Router;
use axum::body::Bytes;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use chrono::{DateTime, FixedOffset};

use crate::server::cache::Tagged;
use crate::server::error::{ApiError, ApiResult};
use crate::server::labeller::Labeller;
use crate::server::lane::Lane;
use crate::server::{App, Part};
use time::Time;
use words::Words;

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
     connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// What the pages keep between visits.
pub struct Pages {
    app: Arc<App>,
    labellers: Vec<Arc<dyn Labeller>>,
    home: home::Cache,
    grounds: grounds::Grounds,
    /// For the pages of single alerts and of the sources, which must not hold up the front page.
    lane: Lane,
    validator: validate::Places,
}

pub fn part(app: &Arc<App>, labellers: Vec<Arc<dyn Labeller>>) -> Part {
    let pages = Pages {
        app: app.clone(),
        labellers,
        home: Default::default(),
        grounds: Default::default(),
        lane: Lane::default(),
        validator: Default::default(),
    };
    let asset = |content_type, text: &'static str| {
        get(async move |headers: HeaderMap| ApiResult::Ok(Tagged::new(content_type, text)?.respond(&headers)))
    };
    let routes = Router::new()
        .route("/", get(home::get))
        .route("/history", get(history::get))
        .route("/alerts/{key}", get(alert::get))
        .route("/sources", get(sources::get))
        .route("/validate", get(validate::get).post(validate::post))
        .route("/assets/style.css", asset("text/css; charset=utf-8", include_str!("../../assets/style.css")))
        .route("/assets/front.js", asset("text/javascript; charset=utf-8", include_str!("../../assets/front.js")))
        .route("/assets/live.js", asset("text/javascript; charset=utf-8", include_str!("../../assets/live.js")))
        .route("/assets/times.js", asset("text/javascript; charset=utf-8", include_str!("../../assets/times.js")))
        .route("/assets/icon.svg", asset("image/svg+xml", include_str!("../../assets/icon.svg")))
        .fallback(not_found)
        .with_state(Arc::new(pages));
    Part { routes, openapi: None }
}

/// What every page knows about its reader.
#[derive(Clone)]
pub struct Visit {
    app: Arc<App>,
    pages: Arc<Pages>,
    words: &'static Words,
    /// For the alerts' own texts, the most wanted first.
    languages: Vec<String>,
}

impl FromRequestParts<Arc<Pages>> for Visit {
    type Rejection = std::convert::Infallible;

    async fn from_request_parts(parts: &mut Parts, pages: &Arc<Pages>) -> Result<Self, Self::Rejection> {
        let preference = parts.headers.get(header::ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
        let wanted = languages::wanted(preference.unwrap_or_default());
        let words = Words::preferred(&wanted);
        Ok(Self {
            app: pages.app.clone(),
            pages: pages.clone(),
            words,
            languages: languages::for_alerts(wanted, words),
        })
    }
}

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage<'a> {
    visit: &'a Visit,
    title: &'a str,
    cause: &'a str,
}

impl Visit {
    /// In the issuer's offset, which the date filters use too.
    fn time(&self, time: impl Into<DateTime<FixedOffset>>) -> Time {
        Time(time.into().with_timezone(&self.app.config.issuer.utc_offset))
    }

    /// Sends a page, or a page about why there is none.
    fn respond(&self, page: ApiResult<impl Into<Bytes>>) -> Response {
        let (status, html) = match page {
            Ok(html) => (StatusCode::OK, html.into()),
            Err(error) => {
                let title =
                    if error.status == StatusCode::NOT_FOUND { self.words.not_found } else { self.words.failed };
                (
                    error.status,
                    ErrorPage { visit: self, title, cause: &error.message }.render().unwrap_or_default().into(),
                )
            }
        };
        let headers = [
            (header::CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY),
            (header::CONTENT_LANGUAGE, self.words.language),
            (header::VARY, "accept-language"),
            (header::REFERRER_POLICY, "same-origin"),
        ];
        (status, headers, Html(html)).into_response()
    }
}

fn render(page: &impl Template) -> anyhow::Result<String> {
    Ok(page.render()?)
}

async fn not_found(visit: Visit, uri: Uri) -> Response {
    let error = ApiError::not_found(format!("there is no route {}", uri.path()));
    if uri.path().starts_with("/api/") { error.into_response() } else { visit.respond(Err::<Bytes, _>(error)) }
}

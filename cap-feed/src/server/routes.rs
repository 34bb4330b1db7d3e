//! The routes, and what is common to every answer.

use std::sync::Arc;

use anyhow::Result;
use axum::Router;
use axum::body::HttpBody;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};

use super::error::ApiError;
use super::{App, Part, Shared, active, documents, feeds, monitoring, openapi, stream};

pub fn router(app: &Arc<App>, parts: Vec<Part>) -> Result<Router> {
    let description = axum::body::Bytes::from(openapi::document(parts.iter().filter_map(|part| part.openapi))?);
    let openapi = ([(header::CONTENT_TYPE, "application/json")], description);
    let core = Router::new()
        .route("/api/v1/cap", post(documents::post))
        .route("/api/v1/documents/{key}", get(documents::get))
        .route("/api/v1/active", get(active::get))
        .route("/api/v1/stream", get(stream::get))
        .route("/feed.atom", get(feeds::atom))
        .route("/feed.rss", get(feeds::rss))
        .route("/healthz", get(monitoring::health))
        .route("/metrics", get(monitoring::metrics))
        .route("/openapi.json", get(openapi))
        .with_state(app.clone());
    let router = parts
        .into_iter()
        .fold(core, |router, part| router.merge(part.routes))
        .method_not_allowed_fallback(async |method: Method| {
            ApiError::new(StatusCode::METHOD_NOT_ALLOWED, format!("this route does not take {method}"))
        })
        .layer(middleware::from_fn_with_state(app.clone(), every_request));
    Ok(router)
}

async fn every_request(State(app): Shared, request: Request, next: Next) -> Response {
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let has_body = !request.body().is_end_stream();
    // A post has this time to arrive, and as much again to be answered.
    let limit = app.config.limits.request_time() * if method == Method::POST { 2 } else { 1 };
    let mut response = if method == Method::OPTIONS {
        preflight()
    } else {
        tokio::time::timeout(limit, next.run(request)).await.unwrap_or_else(|_| {
            ApiError::unavailable(format!("no answer was ready in {} seconds; try again", limit.as_secs()))
                .into_response()
        })
    };

    let status = response.status();
    app.counters.count_response(status);
    if method == Method::POST && !status.is_success() || status.is_server_error() {
        tracing::warn!(%method, path = uri.path(), status = status.as_u16(), "request failed");
    } else {
        tracing::debug!(%method, path = uri.path(), status = status.as_u16(), "request");
    }

    let headers = response.headers_mut();
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-cache"));
    // A posted document may name a stylesheet or hold XHTML, which a browser must not run.
    headers.entry(header::CONTENT_SECURITY_POLICY).or_insert(HeaderValue::from_static("default-src 'none'; sandbox"));
    // A refusal may leave the body unread, which ends the connection. Unless it is told so, a
    // client could send its next alert into the closing one.
    if has_body && !status.is_success() {
        headers.insert(header::CONNECTION, HeaderValue::from_static("close"));
    }
    if method != Method::POST {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
        headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static("etag"));
    }
    response
}

/// Other sites may read. They may not send the key.
fn preflight() -> Response {
    let headers = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "if-none-match, last-event-id, cache-control"),
        (header::ACCESS_CONTROL_MAX_AGE, "86400"),
    ];
    (StatusCode::NO_CONTENT, headers).into_response()
}

//! Answers that change only when an alert arrives.

use anyhow::Result;
use axum::body::{Body, Bytes};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use ring::digest::{SHA256, digest};
use tokio::sync::RwLock;

/// A value that is made once for each version, however many ask at the same time.
pub struct Cached<T, Version = i64>(RwLock<Option<(Version, T)>>);

impl<T, Version> Default for Cached<T, Version> {
    fn default() -> Self {
        Self(RwLock::new(None))
    }
}

impl<T: Clone, Version: PartialOrd> Cached<T, Version> {
    pub async fn get(&self, version: Version, make: impl Future<Output = Result<T>>) -> Result<T> {
        let fresh = |slot: &Option<(Version, T)>| {
            slot.as_ref().filter(|(made, _)| *made >= version).map(|(_, value)| value.clone())
        };
        if let Some(value) = fresh(&*self.0.read().await) {
            return Ok(value);
        }
        let mut slot = self.0.write().await;
        if let Some(value) = fresh(&slot) {
            return Ok(value);
        }
        let value = make.await?;
        *slot = Some((version, value.clone()));
        Ok(value)
    }
}

/// A body with its ETag. The tag is a digest, so that all servers give the same.
#[derive(Clone)]
pub struct Tagged {
    content_type: &'static str,
    etag: HeaderValue,
    body: Bytes,
}

impl Tagged {
    pub fn new(content_type: &'static str, body: impl Into<Bytes>) -> Result<Self> {
        let body = body.into();
        let etag = format!("\"{}\"", hex::encode(&digest(&SHA256, &body).as_ref()[..16])).try_into()?;
        Ok(Self { content_type, etag, body })
    }

    pub fn respond(self, request: &HeaderMap) -> Response {
        respond_unless_known(request, self.etag, self.content_type, self.body.into())
    }
}

/// The body, or 304 if the request holds its tag.
pub fn respond_unless_known(
    request: &HeaderMap,
    etag: HeaderValue,
    content_type: &'static str,
    body: Body,
) -> Response {
    let lists = request.get_all(header::IF_NONE_MATCH).into_iter().filter_map(|list| list.to_str().ok());
    // A proxy that compresses marks the tag as weak.
    let mut known = lists.flat_map(|list| list.split(',')).map(|tag| tag.trim().trim_start_matches("W/"));
    let is_known = known.any(|tag| tag == "*" || tag == etag);
    let etag = [(header::ETAG, etag)];
    if is_known {
        (StatusCode::NOT_MODIFIED, etag).into_response()
    } else {
        (etag, [(header::CONTENT_TYPE, HeaderValue::from_static(content_type))], body).into_response()
    }
}

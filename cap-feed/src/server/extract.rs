//! The parts of a request, each failing with the API's own kind of error.

use crate::keys::Powers;
use axum::body::Body;
use axum::extract::{FromRequestParts, Path, Query};
use axum::http::request::Parts;
use axum::http::{StatusCode, Uri, header};
use futures_util::StreamExt;
use serde::de::DeserializeOwned;

use super::App;
use super::error::{ApiError, ApiResult};
use crate::store::Audience;

/// Where CAP Composer's webhook puts its secret.
const COMPOSER_SECRET: &str = "cap-webhook-auth";

/// The one parameter in a route's path.
pub struct Segment(pub String);

pub struct Params<T>(pub T);

/// Proof that the request carries a key that may publish.
pub struct Authorized(Powers);

impl Authorized {
    pub fn may_send_as(&self, sender: &str) -> ApiResult<()> {
        if self.0.may_send_as(sender) { Ok(()) } else { Err(ApiError::not_this_sender("key", sender)) }
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Segment {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> ApiResult<Self> {
        let path = Path::from_request_parts(parts, state).await;
        path.map(|Path(text)| Self(text)).map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, error.body_text()))
    }
}

impl<T: DeserializeOwned> Params<T> {
    pub fn of(request: &Uri) -> ApiResult<Self> {
        Query::try_from_uri(request)
            .map(|Query(params)| Self(params))
            .map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, error.body_text()))
    }
}

impl<S: Sync, T: DeserializeOwned> FromRequestParts<S> for Params<T> {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> ApiResult<Self> {
        Self::of(&parts.uri)
    }
}

/// A wrong key is an error, since a quiet fall back to Public would hide alerts from its holder.
fn powers<'a>(parts: &Parts, app: &'a App) -> ApiResult<Option<&'a Powers>> {
    let given = parts.headers.get(header::AUTHORIZATION).or(parts.headers.get(COMPOSER_SECRET));
    let Some(value) = given else { return Ok(None) };
    let powers = value.to_str().ok().and_then(|value| app.keys.accept(value));
    powers.map(Some).ok_or_else(|| ApiError::new(StatusCode::UNAUTHORIZED, "the API key is wrong"))
}

impl<S: AsRef<App> + Sync> FromRequestParts<S> for Audience {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> ApiResult<Self> {
        Ok(if powers(parts, state.as_ref())?.is_some() { Self::KeyHolder } else { Self::Public })
    }
}

impl<S: AsRef<App> + Sync> FromRequestParts<S> for Authorized {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> ApiResult<Self> {
        match powers(parts, state.as_ref())? {
            None => Err(ApiError::new(StatusCode::UNAUTHORIZED, "send the API key as Authorization: Bearer KEY")),
            Some(Powers::ReadOnly) => Err(ApiError::new(StatusCode::FORBIDDEN, "this key is read-only")),
            Some(powers) => Ok(Self(powers.clone())),
        }
    }
}

/// Reads a whole body of up to `limit` bytes, within the request time.
pub async fn read_body(app: &App, body: Body, limit: usize) -> ApiResult<Vec<u8>> {
    let read = async {
        let mut bytes = Vec::new();
        let mut chunks = body.into_data_stream();
        while let Some(chunk) = chunks.next().await {
            let chunk = chunk
                .map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, format!("cannot read the body: {error}")))?;
            if bytes.len() + chunk.len() > limit {
                return Err(ApiError::too_large(limit));
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(bytes)
    };
    let time = app.config.limits.request_time();
    let too_slow = |_| {
        ApiError::new(StatusCode::REQUEST_TIMEOUT, format!("the body did not arrive in {} seconds", time.as_secs()))
    };
    tokio::time::timeout(time, read).await.map_err(too_slow)?
}

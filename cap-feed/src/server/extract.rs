//! The parts of a request, each failing with the API's own kind of error.

use axum::body::Body;
use axum::extract::{FromRequestParts, Path, Query};
use axum::http::request::Parts;
use axum::http::{StatusCode, Uri, header};
use futures_util::StreamExt;
use serde::de::DeserializeOwned;

use super::App;
use super::error::{ApiError, ApiResult};
use crate::store::Audience;

/// The one parameter in a route's path.
pub struct Segment(pub String);

pub struct Params<T>(pub T);

/// Proof that the request carries the key.
pub struct Authorized;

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
impl<S: AsRef<App> + Sync> FromRequestParts<S> for Audience {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> ApiResult<Self> {
        match parts.headers.get(header::AUTHORIZATION) {
            None => Ok(Self::Public),
            Some(value) if value.to_str().is_ok_and(|value| state.as_ref().keys.accept(value)) => Ok(Self::KeyHolder),
            Some(_) => Err(ApiError::new(StatusCode::UNAUTHORIZED, "the API key is wrong")),
        }
    }
}

impl<S: AsRef<App> + Sync> FromRequestParts<S> for Authorized {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> ApiResult<Self> {
        match Audience::from_request_parts(parts, state).await? {
            Audience::KeyHolder => Ok(Self),
            Audience::Public => {
                Err(ApiError::new(StatusCode::UNAUTHORIZED, "send the API key as Authorization: Bearer KEY"))
            }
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

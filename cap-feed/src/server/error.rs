//! Errors as the API gives them.

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use cap_validate::Finding;
use serde::Serialize;

pub type ApiResult<T = Response> = Result<T, ApiError>;

#[derive(Debug, Serialize)]
pub struct ApiError {
    #[serde(skip)]
    pub status: StatusCode,
    error: String,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    findings: Vec<Finding>,
}

impl ApiError {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        let error = status.canonical_reason().unwrap_or_default().to_lowercase();
        Self { status, error, message: message.into(), field: None, findings: Vec::new() }
    }

    pub fn bad_field(field: &'static str, problem: impl std::fmt::Display) -> Self {
        Self { field: Some(field), ..Self::new(StatusCode::BAD_REQUEST, format!("{field}: {problem}")) }
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    pub fn unavailable(message: impl Into<String>) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, message)
    }

    pub fn too_large(limit: usize) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the body is over the limit of {limit} bytes"))
    }

    /// `holder` is a key or a signer.
    pub fn not_this_sender(holder: &str, sender: &str) -> Self {
        Self::new(StatusCode::FORBIDDEN, format!("this {holder} may not publish, update or cancel as {sender:?}"))
    }

    pub fn nonconforming(message: impl Into<String>, findings: Vec<Finding>) -> Self {
        Self { findings, ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, message) }
    }
}

/// A failure on our side. Its cause goes to the log and not to the client.
impl From<anyhow::Error> for ApiError {
    fn from(error: anyhow::Error) -> Self {
        tracing::error!(error = format!("{error:#}"), "cannot answer a request");
        if error.is::<sqlx::Error>() || error.is::<tokio::time::error::Elapsed>() {
            Self::unavailable("the database is not available; try again")
        } else {
            Self::new(StatusCode::INTERNAL_SERVER_ERROR, "the server failed; its log has the cause")
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let mut response = (self.status, Json(&self)).into_response();
        let advice = match self.status {
            StatusCode::UNAUTHORIZED => {
                Some((header::WWW_AUTHENTICATE, r#"Bearer realm="cap-feed", Basic realm="cap-feed""#))
            }
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, "1")),
            _ => None,
        };
        response.headers_mut().extend(advice.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }
}

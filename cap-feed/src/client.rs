//! The API as a program that posts to it sees it.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use reqwest::header::{CONTENT_TYPE, LOCATION};
use reqwest::{Certificate, StatusCode, Url, redirect};
use serde::Deserialize;

use crate::files;
use crate::home::Home;
use crate::keys::Keys;

#[derive(Args)]
pub struct Api {
    /// The server's address, http:// or https://
    #[arg(long = "api", env = "CAP_FEED_API", value_name = "URL", default_value = "http://127.0.0.1:8080")]
    pub url: String,
    /// Trust the certificates in this PEM file instead of the system's
    #[arg(long, env = "CAP_FEED_CA_CERT", value_name = "FILE")]
    pub ca_cert: Option<PathBuf>,
    #[command(flatten)]
    pub home: Home,
}

pub struct Client {
    http: reqwest::Client,
    base: String,
    keys: Keys,
}

/// The server's verdict on a post. Anything that may pass with time, or that is
/// not about the content (a wrong key, a proxy's page), is an `Err` instead.
pub enum Answer {
    Stored { is_new: bool, location: String, effect: Effect },
    Refused(Refusal),
}

/// What a posted document did to the stored ones.
#[derive(Default, Deserialize)]
pub struct Effect {
    pub ended: Vec<Ended>,
    pub unmatched: Vec<String>,
}

#[derive(Deserialize)]
pub struct Ended {
    pub sender: String,
    pub identifier: String,
}

#[derive(Deserialize)]
pub struct Refusal {
    pub error: String,
    pub message: String,
    pub field: Option<String>,
    #[serde(default)]
    pub findings: Vec<serde_json::Value>,
}

impl Refusal {
    pub fn is_conflict(&self) -> bool {
        self.error == "conflict"
    }
}

impl Client {
    pub fn new(options: &Api) -> Result<Self> {
        let url = Url::parse(&options.url).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.context("--api must be an http:// or https:// URL")?;
        ensure!(
            url.password().is_none() && url.username().is_empty() && url.query().is_none() && url.fragment().is_none(),
            "--api must hold no user, password, query or fragment"
        );
        // This fails only if a provider is installed already.
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds with only a C compiler")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let mut http = reqwest::Client::builder()
            .connect_timeout(Duration::from_secs(3))
            .timeout(Duration::from_secs(10))
            .redirect(redirect::Policy::none())
            .no_proxy();
        if let Some(file) = &options.ca_cert {
            let certificates = Certificate::from_pem_bundle(files::read_text(file)?.as_bytes()).unwrap_or_default();
            ensure!(!certificates.is_empty(), "{file:?} holds no PEM certificate");
            http = http.tls_certs_only(certificates);
        } else if url.scheme() == "http" {
            // Plain HTTP must work on a machine with no certificate store.
            http = http.tls_certs_only([]);
        }
        let base = url.as_str().trim_end_matches('/');
        Ok(Self {
            http: http.build().context("cannot set up the HTTP client")?,
            base: base.strip_suffix("/api/v1").unwrap_or(base).to_owned(),
            keys: Keys::load(options.home.key_file.as_deref(), &options.home.data_dir)?,
        })
    }

    pub async fn post_document(&self, xml: Vec<u8>) -> Result<Answer> {
        self.post("cap", "application/cap+xml", xml).await
    }

    /// What a route under `/api/v1/` gives, or `None` if the server says that there is no such thing.
    pub async fn get(&self, route: &str) -> Result<Option<Vec<u8>>> {
        let response = self.http.get(format!("{}/api/v1/{route}", self.base)).send().await?;
        let (status, body) = (response.status(), response.bytes().await?);
        match status {
            StatusCode::OK => Ok(Some(body.into())),
            StatusCode::NOT_FOUND if serde_json::from_slice::<Refusal>(&body).is_ok() => Ok(None),
            _ => bail!("the API answered {status}"),
        }
    }

    pub async fn post(&self, route: &str, content_type: &str, body: Vec<u8>) -> Result<Answer> {
        let url = format!("{}/api/v1/{route}", self.base);
        let request = self.http.post(&url).bearer_auth(self.keys.first());
        let response = request.header(CONTENT_TYPE, content_type).body(body).send().await?;
        let status = response.status();
        let location = response.headers().get(LOCATION).and_then(|value| value.to_str().ok());
        // Some other site's 200 has no such Location, and must not count as delivery.
        if let (200 | 201, Some(path)) = (status.as_u16(), location.filter(|path| path.starts_with("/api/v1/"))) {
            let location = format!("{}{path}", self.base);
            // Reading the body also keeps the connection open for the next post.
            let effect = serde_json::from_slice(&response.bytes().await.unwrap_or_default()).unwrap_or_default();
            return Ok(Answer::Stored { is_new: status == StatusCode::CREATED, location, effect });
        }
        match (status.as_u16(), serde_json::from_slice(&response.bytes().await?)) {
            (400 | 409 | 413 | 422, Ok(refusal)) => Ok(Answer::Refused(refusal)),
            (_, Ok(Refusal { message, .. })) => bail!("{url} answered {status}: {message:?}"),
            (_, Err(_)) => bail!("{url} answered {status}, and not as cap-feed does"),
        }
    }
}

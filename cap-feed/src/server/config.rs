//! The settings of the core. Every setting has a default that is safe for a trial.

use std::num::{NonZeroU16, NonZeroU32};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cap_validate::v1dot2::Status;
use cap_validate::{Version, id::Id};
use chrono::{FixedOffset, TimeDelta};
use reqwest::Url;
use serde::{Deserialize, Deserializer, de};

use super::trust::Trust;

const PLACEHOLDER_SENDER: &str = "unconfigured.invalid";
const DEFAULT_OFFSET: FixedOffset = FixedOffset::west_opt(6 * 3600).unwrap();

#[derive(Default)]
pub struct Config {
    pub feed: Feed,
    pub issuer: Issuer,
    pub accept: Accept,
    pub places: Places,
    pub limits: Limits,
    pub sources: Vec<Source>,
}

/// What the core knows of a source that some part follows.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    /// With no secret in it.
    pub address: String,
    pub country: Option<String>,
    /// Whose signature its alerts need, if anyone's.
    pub trust: Option<Arc<Trust>>,
    /// It is stale after so long with no look at it, and after so long with no new alert.
    pub longest_unseen: TimeDelta,
    pub longest_quiet: Option<TimeDelta>,
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Feed {
    pub title: String,
    pub public_url: Option<String>,
    pub entries: NonZeroU16,
    pub entries_in_force: u32,
    max_age_hours: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Issuer {
    sender: String,
    pub name: String,
    pub contact: Option<String>,
    pub identifier_prefix: String,
    #[serde(deserialize_with = "from_text")]
    pub status: Status,
    #[serde(deserialize_with = "cap_version")]
    pub cap_version: Version,
    #[serde(deserialize_with = "from_text")]
    pub utc_offset: FixedOffset,
    pub signing_key: Option<PathBuf>,
    pub signing_certificate: Option<PathBuf>,
}

/// What a posted CAP document must conform to.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Accept {
    pub policy: Policy,
    pub profile: Option<String>,
    pub allow: Vec<String>,
    pub signers: Option<PathBuf>,
    pub authorities: Option<PathBuf>,
    pub crl: Option<PathBuf>,
    pub bound: Vec<Bound>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Policy {
    #[default]
    Strict,
    Lenient,
}

/// Signers that are trusted for some senders only.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bound {
    pub signers: Option<PathBuf>,
    pub authorities: Option<PathBuf>,
    pub senders: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Places {
    pub country: Option<String>,
    pub shapes: Vec<Shapes>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shapes {
    pub path: PathBuf,
    pub scheme: Option<String>,
    pub property: Option<String>,
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    body_bytes: NonZeroU32,
    request_seconds: NonZeroU16,
    pub stream_clients: u32,
}

impl Default for Feed {
    fn default() -> Self {
        Self {
            title: "cap-feed".to_owned(),
            public_url: None,
            entries: const { NonZeroU16::new(50).unwrap() },
            entries_in_force: 1000,
            max_age_hours: None,
        }
    }
}

impl Default for Issuer {
    fn default() -> Self {
        Self {
            sender: PLACEHOLDER_SENDER.to_owned(),
            name: "cap-feed".to_owned(),
            contact: None,
            identifier_prefix: String::new(),
            status: Status::Test,
            cap_version: Version::V1dot2,
            utc_offset: DEFAULT_OFFSET,
            signing_key: None,
            signing_certificate: None,
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: const { NonZeroU32::new(5 * 1024 * 1024).unwrap() },
            request_seconds: const { NonZeroU16::new(10).unwrap() },
            stream_clients: 2000,
        }
    }
}

impl Feed {
    pub fn max_age(&self) -> Option<TimeDelta> {
        self.max_age_hours.map(|hours| TimeDelta::hours(hours.get().into()))
    }
}

impl Limits {
    pub fn body_bytes(&self) -> usize {
        self.body_bytes.get() as usize
    }

    pub fn request_time(&self) -> Duration {
        Duration::from_secs(self.request_seconds.get().into())
    }
}

impl Issuer {
    pub fn sender(&self) -> Result<Id> {
        self.sender.parse().context("issuer.sender")
    }
}

impl Config {
    /// Makes the paths relative to the configuration file.
    pub fn locate(&mut self, file: &Path) {
        let Self { issuer, accept, places, .. } = self;
        let paths =
            [&mut issuer.signing_key, &mut issuer.signing_certificate, &mut accept.signers, &mut accept.authorities];
        let bound = accept.bound.iter_mut().flat_map(|bound| [&mut bound.signers, &mut bound.authorities]);
        let shapes = places.shapes.iter_mut().map(|shapes| &mut shapes.path);
        for path in paths.into_iter().chain([&mut accept.crl]).chain(bound).flatten().chain(shapes) {
            *path = file.with_file_name(&path);
        }
    }

    /// Checks what the types alone cannot, and puts `feed.public_url` in its plain form.
    pub fn check(&mut self) -> Result<()> {
        let issuer = &self.issuer;
        ensure!(
            issuer.status != Status::Actual || issuer.sender != PLACEHOLDER_SENDER,
            "issuer.status is Actual, so issuer.sender must be set"
        );
        let offset = issuer.utc_offset.local_minus_utc();
        ensure!(offset.abs() <= 14 * 3600, "issuer.utc_offset must be from -14:00 to +14:00");
        for (name, text) in [("feed.title", &self.feed.title), ("issuer.name", &issuer.name)] {
            ensure!(!text.trim().is_empty() && !text.contains(char::is_control), "{name} must be one line of text");
        }
        if let Some(code) = &self.places.country {
            ensure!(is_a_country_code(code), "places.country must be two or three letters of ISO 3166, such as MX");
        }
        if let Some(text) = &mut self.feed.public_url {
            let is_a_site = |url: &Url| {
                matches!(url.scheme(), "http" | "https") && url.as_str() == url.origin().ascii_serialization() + "/"
            };
            let url = Url::parse(text).ok().filter(is_a_site);
            *text = url
                .context("feed.public_url must be like https://alerts.example.org, with no path")?
                .origin()
                .ascii_serialization();
        }
        Ok(())
    }
}

pub fn is_a_country_code(code: &str) -> bool {
    (2..=3).contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_alphabetic())
}

fn from_text<'de, D: Deserializer<'de>, T: FromStr<Err: std::fmt::Display>>(input: D) -> Result<T, D::Error> {
    String::deserialize(input)?.parse().map_err(de::Error::custom)
}

fn cap_version<'de, D: Deserializer<'de>>(input: D) -> Result<Version, D::Error> {
    match String::deserialize(input)?.as_str() {
        "1.1" => Ok(Version::V1dot1),
        "1.2" => Ok(Version::V1dot2),
        _ => Err(de::Error::custom(r#"expected "1.1" or "1.2""#)),
    }
}

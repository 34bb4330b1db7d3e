//! Where alerts come from, and how to follow it.

use crate::follow::error::{Error, shown};
use reqwest::Url;
use std::fmt;
use std::time::Duration;

/// A source and its settings.
///
/// ```
/// let source = cap_sources::follow::Source::new("https://me:word@alerts.example.org/feed?pin=1234")?;
/// assert_eq!(source.address(), "https://alerts.example.org/feed?pin=***");
/// # Ok::<(), cap_sources::follow::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Source {
    /// The time between two looks: 60 s.
    pub interval: Duration,
    /// How long a server may be silent: 20 s, or 150 s for a stream. A whole answer may take six times that.
    pub timeout: Duration,
    /// Whether the source lists all that is in force, so that an alert which leaves it has ended.
    pub ends_when_absent: bool,
    /// Whether links and redirects may lead to any private, loopback or link-local address.
    pub allow_private_links: bool,
    /// Certificates in PEM, to trust beside the system's.
    pub certificates: Vec<u8>,
    /// For a NAADS stream, the URLs under which missed alerts are kept.
    pub recovery: Vec<String>,
    pub(super) url: Url,
}

impl Source {
    /// A source at an `http`, `https`, `tcp` or `tls` URL. The last two are NAADS streams, and need a port.
    pub fn new(url: &str) -> Result<Self, Error> {
        // What cannot be parsed cannot be shown without its secrets.
        let url = Url::parse(url).map_err(|error| Error::new(format_args!("the URL cannot be read: {error}")))?;
        let seconds = match url.scheme() {
            "http" | "https" => 20,
            "tcp" | "tls" if url.has_host() && url.port().is_some() => 150,
            "tcp" | "tls" => return Err(Error::new("a stream's URL needs a host and a port")),
            _ => return Err(Error::new("a source's URL must start with http://, https://, tcp:// or tls://")),
        };
        Ok(Self::at(url, Duration::from_secs(seconds)))
    }

    pub(super) fn at(url: Url, timeout: Duration) -> Self {
        Self {
            interval: Duration::from_secs(60),
            timeout,
            ends_when_absent: false,
            allow_private_links: false,
            certificates: Vec::new(),
            recovery: Vec::new(),
            url,
        }
    }

    /// The URL without its user, password and query values, which is safe to show and to log.
    pub fn address(&self) -> String {
        shown(&self.url)
    }

    pub(super) fn is_stream(&self) -> bool {
        matches!(self.url.scheme(), "tcp" | "tls")
    }

    /// A server's words without the source's secrets, which an error page may repeat.
    pub(super) fn scrub(&self, text: &str) -> String {
        let written = self.url.query().unwrap_or_default().split('&');
        let written = written.map(|pair| pair.split_once('=').map_or(pair, |(_, value)| value).into());
        let login = [self.url.username(), self.url.password().unwrap_or_default()].map(Into::into);
        let secrets = self.url.query_pairs().map(|(_, value)| value).chain(written).chain(login);
        secrets.filter(|secret| secret.len() > 2).fold(text.to_owned(), |text, secret| text.replace(&*secret, "***"))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("address", &self.address()).finish_non_exhaustive()
    }
}

//! Why something could not be followed, in words that are safe to show.

use reqwest::Url;
use std::fmt::{self, Display};
use std::sync::Arc;

const MOST_CHARACTERS: usize = 600;

/// Why a source, or a part of it, could not be read. Its text holds no secret and no control character.
#[derive(Clone, Debug)]
pub struct Error {
    message: Arc<str>,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// The server says that there is no such thing.
    Missing,
    /// Nothing was asked, since the server wants to be left alone.
    Deferred,
    Other,
}

impl Error {
    pub(super) fn new(message: impl Display) -> Self {
        let message: String = message.to_string().chars().take(MOST_CHARACTERS).collect();
        Self { message: cap_validate::printable(message).into(), kind: Kind::Other }
    }

    pub(super) fn at(url: &Url, cause: impl Display) -> Self {
        Self::new(format_args!("{}: {cause}", shown(url)))
    }

    pub(super) fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// This as the first of `count`.
    pub(super) fn among(&self, count: usize) -> Self {
        if count > 1 { Self::new(format_args!("{self} (and {} more)", count - 1)) } else { self.clone() }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.message)
    }
}

impl std::error::Error for Error {}

/// The outer errors of an HTTP client say only that a request failed, and name its whole URL.
pub(super) fn innermost(error: &dyn std::error::Error) -> String {
    error.source().map_or_else(|| error.to_string(), innermost)
}

/// The URL without its user, password, query values and fragment.
pub(super) fn shown(url: &Url) -> String {
    let hide = |pair: &str| pair.split_once('=').map_or_else(|| "***".to_owned(), |(name, _)| format!("{name}=***"));
    let query = url.query().map(|query| query.split('&').map(hide).collect::<Vec<_>>().join("&"));
    let mut url = url.clone();
    // These fail only for a URL that can have neither.
    let _ = (url.set_username(""), url.set_password(None));
    url.set_query(query.as_deref());
    url.set_fragment(None);
    url.into()
}

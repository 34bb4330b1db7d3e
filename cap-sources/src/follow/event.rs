//! What following gives.

use crate::follow::error::Error;
use cap_validate::Report;
use cap_validate::references::Reference;
use std::fmt;

/// What happened next at a source.
#[derive(Clone, Debug)]
pub enum Event {
    /// Alerts that are new or have changed, as soon as they are in.
    Found(Vec<Found>),
    /// The end of one look at the source. A stream gives one at each heartbeat, connection and loss.
    Round(Round),
}

/// An alert from a source.
#[derive(Clone)]
#[non_exhaustive]
pub struct Found {
    /// The alert, or why the reader refused it. If it came as XML, [`Report::source`] has that.
    pub report: Report,
    /// The alert's own JSON, if it came as JSON.
    pub original: Option<Vec<u8>>,
    /// Where it was fetched, without any secret.
    pub address: String,
}

impl Found {
    pub(super) fn new(report: Report, address: &str) -> Self {
        Self { original: report.json_source().map(<[u8]>::to_vec), report, address: address.to_owned() }
    }
}

// The original may hold a CAP 1.0 password.
impl fmt::Debug for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Found").field("report", &self.report).field("address", &self.address).finish_non_exhaustive()
    }
}

/// How one look at a source went. All that it found has been given before.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// Why it was not complete.
    pub error: Option<Error>,
    /// False if the source gave nothing that it had not given before, and no document was fetched.
    pub is_changed: bool,
    /// Every alert that the source lists now. Given only if it [ends alerts by their
    /// absence](super::Source::ends_when_absent), the listing has changed, and each entry is accounted for.
    pub listed: Option<Vec<Reference>>,
}

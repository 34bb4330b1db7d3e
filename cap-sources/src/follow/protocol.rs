//! The sources that are asked for what came after a time. They are known by their paths.

use cap_validate::DateTime;
use cap_validate::chrono::{self, TimeDelta};
use reqwest::Url;

/// Each question goes back this far before the last, for alerts that reach the server late.
const OVERLAP_SECONDS: i64 = 15 * 60;
const HOUR: i64 = 3600;

pub fn seconds(time: DateTime) -> i64 {
    time.to_chrono().timestamp()
}

/// A URL with a time in it that moves on.
pub struct Window {
    url: Url,
    is_in_path: bool,
    since: i64,
    /// It lags, so that a calm source's progress does not change at each round.
    pub saved: i64,
}

impl Window {
    /// As Atom, each alert would take a request of its own.
    pub const NWS_ACCEPT: &str = "application/geo+json, */*;q=0.5";

    /// IPAWS: `…/rest/{channel}/recent/`, with the time to start at or without.
    pub fn ipaws(url: &Url) -> Option<Self> {
        let (before, after) = url.path().rsplit_once("/recent")?;
        let after = after.replace("%3A", ":").replace("%3a", ":");
        let given = after.strip_prefix('/').and_then(|time| chrono::DateTime::parse_from_rfc3339(time).ok());
        let is_bare = matches!(&*after, "" | "/" | "/%7Btime%7D") && before.rsplit('/').nth(1) == Some("rest");
        let since = given.map(|time| time.timestamp()).or(is_bare.then(|| seconds(DateTime::now()) - HOUR))?;
        let mut url = url.clone();
        url.set_path(&format!("{before}/recent/"));
        Some(Self { url, is_in_path: true, since, saved: since })
    }

    /// The NWS's `/alerts/active` never lists a Cancel. This asks for them, with the same filters.
    pub fn nws_cancels(active: &Url) -> Option<Self> {
        let (before, after) = active.path().rsplit_once("/alerts/active")?;
        let in_path = match after.split('/').collect::<Vec<_>>()[..] {
            ["" | ".atom" | ".json"] | ["", ""] => None,
            ["", name @ ("area" | "zone" | "region"), value] => Some((name, value.trim_end_matches(".atom"))),
            _ => return None,
        };
        // A Cancel's own urgency, severity and certainty are not those of what it ends.
        let dropped = ["message_type", "limit", "urgency", "severity", "certainty"];
        let filters = active.query_pairs().filter(|(name, _)| !dropped.contains(&&**name));
        let mut url = active.clone();
        url.set_path(&format!("{before}/alerts"));
        url.query_pairs_mut().clear().append_pair("message_type", "cancel").extend_pairs(filters).extend_pairs(in_path);
        let since = seconds(DateTime::now()) - 6 * HOUR;
        Some(Self { url, is_in_path: false, since, saved: since })
    }

    pub fn url(&self) -> Url {
        let time = chrono::DateTime::UNIX_EPOCH.checked_add_signed(TimeDelta::seconds(self.since)).unwrap_or_default();
        let (mut url, time) = (self.url.clone(), time.format("%Y-%m-%dT%H:%M:%SZ").to_string());
        if self.is_in_path {
            url.set_path(&format!("{}{time}", self.url.path()));
        } else {
            url.query_pairs_mut().append_pair("start", &time);
        }
        url
    }

    pub fn resume(&mut self, saved: i64) {
        if (0..=seconds(DateTime::now())).contains(&saved) {
            (self.since, self.saved) = (saved, saved);
        }
    }

    /// After a whole answer to a question that was put at `asked`.
    pub fn advance(&mut self, asked: DateTime, is_changed: bool) {
        self.since = self.since.max(seconds(asked) - OVERLAP_SECONDS);
        if is_changed || self.since - self.saved > HOUR {
            self.saved = self.since;
        }
    }
}

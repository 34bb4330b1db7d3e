//! What has become of one alert, in the eyes of each audience.

use anyhow::Result;
use cap_validate::v1dot2::{Alert, Info};
use cap_validate::{Lifecycle, State};
use chrono::{DateTime, TimeDelta, Utc};

use crate::store::{Audience, Entry, Link};

#[derive(Default)]
pub struct Fate {
    public: Lifecycle,
    all: Lifecycle,
    /// When the messages that bear on it were sent, since each acts from then.
    moments: Vec<i64>,
    has_hidden_cancel: bool,
    is_dropped: bool,
    /// The names of the Updates that the public cannot see.
    pub(super) detours: Vec<String>,
}

impl Fate {
    pub fn of(entry: &Entry, alert: &Alert, links: &[Link]) -> Result<Self> {
        let mut fate = Self { is_dropped: entry.is_dropped, ..Self::default() };
        links.iter().try_for_each(|link| fate.record(entry, alert, link))?;
        Ok(fate)
    }

    /// Any Cancel counts for everyone. An Update that the public cannot see does not replace a
    /// warning for them, since they would be left with none.
    pub fn record(&mut self, entry: &Entry, alert: &Alert, link: &Link) -> Result<()> {
        let (named, message) = ((&*alert.sender, &*alert.identifier), &link.entry.summary);
        let is_itself_or_earlier = link.up_to.is_none() && message.sent <= alert.sent.to_chrono();
        if is_itself_or_earlier || !link.entry.may_end(entry) {
            return Ok(());
        }
        link.record(named, &mut self.all)?;
        if link.entry.is_public || message.message_type == "Cancel" {
            link.record(named, &mut self.public)?;
            self.has_hidden_cancel |= !link.entry.is_public;
        }
        self.detours.extend((entry.is_public && link.is_hidden_update()).then(|| message.name()));
        self.moments.push(message.sent.timestamp());
        Ok(())
    }

    pub fn has_hidden_cancel(&self) -> bool {
        self.has_hidden_cancel
    }

    /// Each block's state. One with no `expires` lasts for `max_age`.
    pub fn states(&self, alert: &Alert, audience: Audience, now: i64, max_age: Option<TimeDelta>) -> Box<[State]> {
        let lifecycle = if audience == Audience::Public { &self.public } else { &self.all };
        let time = DateTime::<Utc>::from_timestamp(now, 0).unwrap_or_default();
        let state = |info| match lifecycle.state(alert, info, time) {
            State::InForce | State::AllClear if too_old(alert, info, max_age).is_some_and(|end| end <= now) => {
                State::Expired
            }
            State::Upcoming | State::InForce | State::AllClear if self.is_dropped => State::Expired,
            state => state,
        };
        alert.info.iter().map(state).collect()
    }

    /// When the clock alone may next change a state.
    pub fn next_change(&self, alert: &Alert, now: i64, max_age: Option<TimeDelta>) -> Option<i64> {
        let own = alert.info.iter().flat_map(|info| {
            let times = [Some(info.effective.unwrap_or(alert.sent)), info.expires];
            times.into_iter().flatten().map(seconds).chain(too_old(alert, info, max_age))
        });
        own.chain(self.moments.iter().copied()).filter(|moment| *moment > now).min()
    }
}

fn seconds(time: cap_validate::DateTime) -> i64 {
    time.to_chrono().timestamp()
}

/// Counted from the last of its times, so that a warning given well ahead lasts into its event.
fn too_old(alert: &Alert, info: &Info, max_age: Option<TimeDelta>) -> Option<i64> {
    let start = [info.effective, info.onset].into_iter().flatten().fold(alert.sent, Ord::max);
    max_age.filter(|_| info.expires.is_none()).map(|age| seconds(start) + age.num_seconds())
}

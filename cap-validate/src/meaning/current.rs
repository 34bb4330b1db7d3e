use crate::model::v1dot2::{Alert, MessageType};
use crate::values::datetime::DateTime;
use crate::values::id::Id;
use std::collections::BTreeMap;

/// Status, sender and identifier.
type Key = (&'static str, Id, Id);

/// The alerts that no Update has replaced and no Cancel has withdrawn.
///
/// The result is the same in whatever order messages arrive, and however often. A message acts
/// only on those of its own status, so a Test can never cancel an Actual alert. Nothing here
/// checks that a message is authentic.
///
/// ```
/// # use cap_validate::{CurrentAlerts, DateTime, v1dot2::*};
/// let now = DateTime::now();
/// let info = Info::builder(Category::Met, "Gale", Urgency::Future, Severity::Minor, Certainty::Likely).build();
/// let first = Alert::builder("1".parse()?, "b".parse()?, now, Status::Actual, Scope::Public).info(info.clone()).build()?;
/// let update = first.update("2".parse()?, now).info(info).build()?;
///
/// let mut current = CurrentAlerts::new();
/// current.insert(update.clone());
/// current.insert(first);
/// assert_eq!(current.in_force(now).collect::<Vec<_>>(), [&update]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CurrentAlerts {
    alerts: BTreeMap<Key, Alert>,
    /// Messages under this key that were sent up to this time no longer count. Some senders use
    /// an identifier again, and their next warning must not be lost to an old Cancel.
    retired: BTreeMap<Key, DateTime>,
}

impl CurrentAlerts {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes a message in. An Ack or Error changes nothing.
    pub fn insert(&mut self, alert: Alert) {
        let key = |sender: &Id, identifier: &Id| (alert.status.name(), sender.clone(), identifier.clone());
        let own = key(&alert.sender, &alert.identifier);
        if matches!(alert.message_type, MessageType::Update | MessageType::Cancel) {
            for reference in alert.references.iter().flatten() {
                let target = key(&reference.sender, &reference.identifier);
                if target != own || alert.message_type == MessageType::Cancel {
                    self.retire(target, reference.sent.max(alert.sent));
                }
            }
        }
        let is_live = matches!(alert.message_type, MessageType::Alert | MessageType::Update)
            && self.retired.get(&own).is_none_or(|until| alert.sent > *until);
        // Two different messages with one identifier and time are ranked by content, not arrival.
        let outranks = |held: &Alert| {
            alert.sent > held.sent || (alert.sent == held.sent && format!("{alert:?}") > format!("{held:?}"))
        };
        if is_live && self.alerts.get(&own).is_none_or(outranks) {
            self.alerts.insert(own, alert);
        }
    }

    fn retire(&mut self, key: Key, until: DateTime) {
        if self.alerts.get(&key).is_some_and(|held| held.sent <= until) {
            self.alerts.remove(&key);
        }
        let latest = self.retired.entry(key).or_insert(until);
        *latest = until.max(*latest);
    }

    /// Every alert that stands, expired or not, by status, sender and identifier.
    pub fn iter(&self) -> impl Iterator<Item = &Alert> {
        self.alerts.values()
    }

    /// The alerts that stand and are [in force](Alert::is_in_force) at `time`.
    pub fn in_force(&self, time: impl Into<DateTime>) -> impl Iterator<Item = &Alert> {
        let time = time.into();
        self.iter().filter(move |alert| alert.is_in_force(time))
    }

    /// Frees the alerts that had expired by `cutoff`, and forgets updates and cancellations sent before it.
    ///
    /// A withdrawn alert that arrives again afterwards counts as new, so choose a cutoff older
    /// than anything that your sources still repeat.
    pub fn prune(&mut self, cutoff: impl Into<DateTime>) {
        let cutoff = cutoff.into();
        self.alerts.retain(|_, alert| {
            alert.sent >= cutoff || alert.info.iter().any(|info| info.expires.is_none_or(|expires| expires > cutoff))
        });
        self.retired.retain(|_, until| *until >= cutoff);
    }
}

impl Extend<Alert> for CurrentAlerts {
    fn extend<I: IntoIterator<Item = Alert>>(&mut self, alerts: I) {
        alerts.into_iter().for_each(|alert| self.insert(alert));
    }
}

impl FromIterator<Alert> for CurrentAlerts {
    fn from_iter<I: IntoIterator<Item = Alert>>(alerts: I) -> Self {
        let mut current = Self::new();
        current.extend(alerts);
        current
    }
}

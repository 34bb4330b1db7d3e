use crate::meaning::lifecycle::{Key, Lifecycle, key};
use crate::model::v1dot2::{Alert, MessageType};
use crate::values::datetime::DateTime;
use std::collections::BTreeMap;

/// The alerts that no Update has replaced and no Cancel has withdrawn.
///
/// The result is the same in whatever order messages arrive, and however often. A message acts
/// only on those of its own status, so a Test can never cancel an Actual alert. Nothing here
/// checks that a message is authentic. It follows the rules of [`Lifecycle`], which also tells
/// all-clears from warnings, and can look back in time.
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
    lifecycle: Lifecycle,
}

impl CurrentAlerts {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes a message in. An Ack or Error changes nothing.
    pub fn insert(&mut self, alert: Alert) {
        self.lifecycle.record_latest(&alert);
        for reference in alert.references.iter().flatten() {
            let target = (alert.status.name(), reference.sender.clone(), reference.identifier.clone());
            self.drop_if_ended(&target);
        }
        let own = key(&alert);
        self.drop_if_ended(&own);
        let is_live =
            matches!(alert.message_type, MessageType::Alert | MessageType::Update) && !self.lifecycle.has_ended(&alert);
        if is_live
            && self.alerts.get(&own).is_none_or(|held| {
                alert.sent > held.sent || (alert.sent == held.sent && alert.is_better_copy_than(held))
            })
        {
            self.alerts.insert(own, alert);
        }
    }

    fn drop_if_ended(&mut self, key: &Key) {
        if self.alerts.get(key).is_some_and(|held| self.lifecycle.has_ended(held)) {
            self.alerts.remove(key);
        }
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
        self.lifecycle.prune(cutoff);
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

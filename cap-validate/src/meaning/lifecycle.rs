//! Which messages end which: the one rule for Update and Cancel.

use crate::meaning::state::{State, own_state};
use crate::model::any_version::{Alert, any_version};
use crate::model::v1dot2::{self, Info, MessageType};
use crate::values::datetime::DateTime;
use crate::values::id::Id;
use crate::values::references::Reference;
use crate::values::references_v1dot0::Reference as AnyReference;
use std::collections::{BTreeSet, HashMap};

/// Status, sender and identifier.
pub(crate) type Key = (&'static str, Id, Id);

pub(crate) fn key(alert: &v1dot2::Alert) -> Key {
    (alert.status.name(), alert.sender.clone(), alert.identifier.clone())
}

/// What is known of the messages with one key. Some senders use an identifier again.
#[derive(Clone, Debug, Default)]
struct History {
    /// When each Alert or Update was sent.
    sent: BTreeSet<DateTime>,
    ends: BTreeSet<End>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct End {
    /// It ends the messages sent up to this time, so that an old Cancel cannot hide a new warning.
    up_to: DateTime,
    /// When the Update or Cancel was sent.
    at: DateTime,
    is_cancel: bool,
}

impl History {
    /// How the message sent at `sent` had ended by `time`, or by any time.
    fn ending(&self, sent: DateTime, time: Option<DateTime>) -> Option<State> {
        let has_happened = |at: DateTime| time.is_none_or(|time| at <= time);
        let ends = || self.ends.iter().rev().take_while(|end| end.up_to >= sent).filter(|end| has_happened(end.at));
        let is_sent_again =
            || self.sent.range(sent..).find(|other| **other > sent).is_some_and(|next| has_happened(*next));
        if ends().any(|end| end.is_cancel) {
            return Some(State::Cancelled);
        }
        (ends().next().is_some() || is_sent_again()).then_some(State::Replaced)
    }

    /// When the message was sent that nothing has ended, if there is one.
    fn standing(&self) -> Option<DateTime> {
        self.sent.last().copied().filter(|sent| self.ends.last().is_none_or(|end| end.up_to < *sent))
    }
}

/// What a message did to those recorded before it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effect {
    /// The messages that stood until now.
    pub ended: Vec<Reference>,
    /// Its references to messages that have not been recorded. They are ended if they come.
    pub unmatched: Vec<AnyReference>,
}

/// Remembers who ended what, and so knows the [`State`] of any block at any time.
///
/// - A reference finds its message by sender and identifier, whatever time it gives, and in CAP 1.0's form too.
/// - A message acts only on those of its own status, so a Test never cancels an Actual alert.
/// - An Update or Cancel acts from when it was sent, and so does a later message of the same identifier.
/// - The order of recording, and recording twice, change no state.
///
/// It holds no alerts, and does not check that a message is authentic.
///
/// ```
/// # use cap_validate::{DateTime, Lifecycle, State, v1dot2::*};
/// let at = |clock: &str| format!("2026-03-01T{clock}:00+01:00").parse::<DateTime>().unwrap();
/// let info = Info::builder(Category::Met, "Gale", Urgency::Future, Severity::Minor, Certainty::Likely).build();
/// let gale = Alert::builder("1".parse()?, "b".parse()?, at("10:00"), Status::Actual, Scope::Public).info(info).build()?;
/// let cancel = gale.cancel("2".parse()?, at("12:00")).build()?;
///
/// let mut lifecycle = Lifecycle::new();
/// lifecycle.record(&gale.clone().into());
/// assert_eq!(lifecycle.record(&cancel.into()).ended, [gale.reference()]);
/// let states = ["09:00", "11:00", "13:00"].map(|clock| lifecycle.state(&gale, &gale.info[0], at(clock)));
/// assert_eq!(states, [State::Upcoming, State::InForce, State::Cancelled]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lifecycle(HashMap<Key, History>);

impl Lifecycle {
    /// One that knows no message.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes note of a message. Do so before upgrading it, which drops CAP 1.0's references.
    pub fn record(&mut self, alert: &Alert) -> Effect {
        any_version!(alert, alert => {
            let own = (alert.status.name(), alert.sender.clone(), alert.identifier.clone());
            #[allow(clippy::useless_conversion, reason = "only CAP 1.0 has this form already")]
            let references = alert.references.iter().flatten().cloned().map(AnyReference::from);
            self.add(own, alert.sent, alert.message_type, references)
        })
    }

    pub(crate) fn record_latest(&mut self, alert: &v1dot2::Alert) -> Effect {
        self.add(key(alert), alert.sent, alert.message_type, alert.references.iter().flatten().cloned().map(Into::into))
    }

    fn add(
        &mut self,
        own: Key,
        at: DateTime,
        kind: MessageType,
        references: impl Iterator<Item = AnyReference>,
    ) -> Effect {
        let (mut effect, is_cancel) = (Effect::default(), kind == MessageType::Cancel);
        let named = |(_, sender, identifier): &Key, sent| Reference {
            sender: sender.clone(),
            identifier: identifier.clone(),
            sent,
        };
        for reference in references.filter(|_| is_cancel || kind == MessageType::Update) {
            let target = (own.0, reference.sender.clone(), reference.identifier.clone());
            if target == own && !is_cancel {
                continue;
            }
            let history = self.0.entry(target.clone()).or_default();
            let standing = history.standing();
            history.ends.insert(End { up_to: reference.sent.map_or(at, |sent| sent.max(at)), at, is_cancel });
            effect.ended.extend(standing.filter(|_| history.standing().is_none()).map(|sent| named(&target, sent)));
            effect.unmatched.extend(history.sent.is_empty().then_some(reference));
        }
        if matches!(kind, MessageType::Alert | MessageType::Update) {
            let history = self.0.entry(own.clone()).or_default();
            effect.ended.extend(history.standing().filter(|earlier| *earlier < at).map(|sent| named(&own, sent)));
            history.sent.insert(at);
        }
        effect
    }

    /// What one of `alert`'s blocks is at `time`. The status is left for the caller to weigh.
    pub fn state(&self, alert: &v1dot2::Alert, info: &Info, time: impl Into<DateTime>) -> State {
        let time = time.into();
        let ending = self.0.get(&key(alert)).and_then(|history| history.ending(alert.sent, Some(time)));
        // A Cancel may reuse the identifier of what it withdraws, and its own all-clear stands.
        let is_own_end = |ending: &State| *ending == State::Cancelled && alert.message_type == MessageType::Cancel;
        ending.filter(|ending| !is_own_end(ending)).unwrap_or_else(|| own_state(alert, info, time))
    }

    /// Whether any recorded message ends this one, whenever that was sent.
    pub(crate) fn has_ended(&self, alert: &v1dot2::Alert) -> bool {
        self.0.get(&key(alert)).is_some_and(|history| history.ending(alert.sent, None).is_some())
    }

    /// Forgets the messages sent before `cutoff`, and so what they ended.
    ///
    /// Drop the alerts that have ended first. One that comes again afterwards counts as new, so
    /// choose a cutoff older than anything that your sources still repeat.
    pub fn prune(&mut self, cutoff: impl Into<DateTime>) {
        let cutoff = cutoff.into();
        self.0.retain(|_, history| {
            history.sent.retain(|sent| *sent >= cutoff);
            history.ends.retain(|end| end.up_to >= cutoff);
            !history.sent.is_empty() || !history.ends.is_empty()
        });
    }
}

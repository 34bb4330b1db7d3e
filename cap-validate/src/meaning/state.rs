//! What a block is at a given time, going by its own message alone.

use crate::model::v1dot2::{Alert, Info, MessageType, ResponseType};
use crate::values::datetime::DateTime;
use std::fmt;

/// Environment Canada ends a warning for some places with an Update, in a block that has this parameter.
const CANADIAN_LAYER: &str = "layer:EC-MSC-SMC:";
const CANADIAN_STATUS: &str = ":Alert_Location_Status";
const CANADIAN_ENDS: [&str; 3] = ["ended", "transitioned_out", "cancelled"];
/// MeteoAlarm's level 1, green, says that there is nothing to warn of.
const EUROPEAN_LEVEL: &str = "awareness_level";

/// What an `info` block is at some time. [`Lifecycle::state`](crate::Lifecycle::state) tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// A warning that does not apply yet: its `effective`, or else `sent`, is still to come.
    Upcoming,
    /// A warning that applies, even if its `onset` is still to come.
    InForce,
    /// Word that a danger is over, or that there is none.
    AllClear,
    /// Past its `expires`.
    Expired,
    /// An Update, or a later message of the same identifier, has taken its place.
    Replaced,
    /// A Cancel has withdrawn it. So too for any block of a Cancel, Ack or Error that is no all-clear.
    Cancelled,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Upcoming => "upcoming",
            Self::InForce => "in-force",
            Self::AllClear => "all-clear",
            Self::Expired => "expired",
            Self::Replaced => "replaced",
            Self::Cancelled => "cancelled",
        })
    }
}

impl Info {
    /// Whether it has the response `AllClear`, or its issuer marks it as over or as no warning:
    /// Environment Canada's ended locations, and MeteoAlarm's green.
    pub fn is_all_clear(&self) -> bool {
        let says_so = |(name, value): (&str, &str)| {
            let (name, value) = (name.trim(), value.trim());
            if name.starts_with(CANADIAN_LAYER) && name.ends_with(CANADIAN_STATUS) {
                return CANADIAN_ENDS.iter().any(|end| end.eq_ignore_ascii_case(value));
            }
            name.eq_ignore_ascii_case(EUROPEAN_LEVEL)
                && value.split(';').next().is_some_and(|level| level.trim() == "1")
        };
        self.response_type.contains(&ResponseType::AllClear) || self.parameters.iter().any(says_so)
    }
}

/// The state of a block that no other message has ended.
pub(crate) fn own_state(alert: &Alert, info: &Info, time: DateTime) -> State {
    match alert.message_type {
        MessageType::Ack | MessageType::Error => State::Cancelled,
        MessageType::Cancel if !info.is_all_clear() => State::Cancelled,
        _ if info.expires.is_some_and(|expires| expires <= time) => State::Expired,
        _ if info.is_all_clear() => State::AllClear,
        _ if time < info.effective.unwrap_or(alert.sent) => State::Upcoming,
        _ => State::InForce,
    }
}

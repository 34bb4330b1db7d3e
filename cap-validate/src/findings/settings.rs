use crate::findings::limits::Limits;
use chrono::FixedOffset;

/// When a [`Reader`](crate::Reader) gives an alert. The findings are the same under every policy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Policy {
    /// Only if no finding is an error.
    Strict,
    /// If its meaning is unambiguous. No value is guessed, and none is dropped but an unusable link
    /// or half a pair.
    #[default]
    Lenient,
    /// If its identifier, sender, time, status, type and scope are usable. The rest is repaired
    /// or dropped, each time with a finding.
    Salvage,
}

/// All that a [`Reader`](crate::Reader) is told, but for its profiles.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub policy: Policy,
    pub limits: Limits,
    pub allowed: Vec<String>,
    pub assumed_offset: Option<FixedOffset>,
    pub schema_only: bool,
    pub general_only: bool,
}

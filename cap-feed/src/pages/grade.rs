//! How the front page marks an alert.

use cap_validate::v1dot2::{Alert, Info, Severity, Status};

use super::words::Words;

/// A severity, or no real alert at all. The worst is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Grade {
    Extreme,
    Severe,
    Moderate,
    Minor,
    Unknown,
    Unreal,
}

impl Grade {
    pub fn of(alert: &Alert, info: &Info) -> Self {
        if alert.status == Status::Actual { Self::of_severity(info.severity) } else { Self::Unreal }
    }

    pub fn of_severity(severity: Severity) -> Self {
        match severity {
            Severity::Extreme => Self::Extreme,
            Severity::Severe => Self::Severe,
            Severity::Moderate => Self::Moderate,
            Severity::Minor => Self::Minor,
            _ => Self::Unknown,
        }
    }

    /// As CAP spells the severity, and `style.css` the class.
    pub fn name(self) -> &'static str {
        match self {
            Self::Extreme => "Extreme",
            Self::Severe => "Severe",
            Self::Moderate => "Moderate",
            Self::Minor => "Minor",
            Self::Unknown => "Unknown",
            Self::Unreal => "Unreal",
        }
    }

    pub fn word(self, words: &Words) -> String {
        if self == Self::Unreal { words.unreal.to_owned() } else { words.term(self.name()) }
    }

    /// A path to tile its ground with, so that colour is not the only sign.
    pub fn hatching(self) -> &'static str {
        match self {
            Self::Extreme => "M0 0 10 10M10 0 0 10",
            Self::Severe => "M0 10 10 0M-1 1 1-1M9 11 11 9",
            Self::Moderate => "M4.5 5h1",
            Self::Minor => "",
            Self::Unknown => "M3 5h4",
            Self::Unreal => "M5 0v10",
        }
    }
}

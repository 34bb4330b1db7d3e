//! Rules that a network or country adds to CAP's own.
//!
//! The built-in ones follow other implementations, because the profiles' own texts were not to
//! hand: each [`Rule`](crate::Rule) names its source. Passing them is no certification.

pub(crate) mod australia;
mod australia_events;
pub(crate) mod canada;
mod canada_events;
pub(crate) mod channels;
mod common;
pub(crate) mod google;
pub(crate) mod ipaws;
mod same_events;
mod translations;

use crate::model::v1dot2::Alert;

pub use crate::findings::path::Path;
pub use crate::meaning::findings::Findings;

/// A set of rules for [`Reader::profile`](crate::Reader::profile).
///
/// ```
/// use cap_validate::profile::{Findings, Path, Profile};
/// use cap_validate::{Element, Level, Reader, Rule, v1dot2};
///
/// static SOURCE: Rule = Rule::new("ours-source", Level::Error, "Every alert names its source.", "Add `source`.");
///
/// struct Ours;
///
/// impl Profile for Ours {
///     fn check(&self, alert: &v1dot2::Alert, findings: &mut Findings<'_>) {
///         if alert.source.is_none() {
///             findings.report_missing(&SOURCE, Path::ALERT, Element::Source);
///         }
///     }
/// }
///
/// let report = Reader::new().profile(Ours).check(
///     "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>
///      <identifier>a</identifier><sender>b</sender><sent>2026-01-02T03:04:05-00:00</sent>
///      <status>Test</status><msgType>Alert</msgType><scope>Public</scope></alert>",
/// );
/// assert!(!report.conforms());
/// assert_eq!(report.findings()[0].path, "/alert/source");
/// ```
pub trait Profile: Send + Sync {
    /// Reports what `alert` breaks.
    ///
    /// It is called even for an alert that will be refused, so that all findings come at once.
    fn check(&self, alert: &Alert, findings: &mut Findings<'_>);
}

/// The profiles that come with this crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Builtin {
    /// The US Integrated Public Alert and Warning System, version 1.0.
    Ipaws,
    /// IPAWS, for Wireless Emergency Alerts.
    Wea,
    /// IPAWS, for the Emergency Alert System.
    Eas,
    /// IPAWS, for Non-Weather Emergency Messages.
    Nwem,
    /// The Canadian profile.
    CapCp,
    /// The Australian profile.
    CapAu,
    /// Google Public Alerts.
    Google,
    /// Whichever of IPAWS, CAP-CP and CAP-AU the alert names in a `code`.
    Auto,
}

impl Builtin {
    /// Every one of them.
    pub const ALL: &'static [Self] =
        &[Self::Ipaws, Self::Wea, Self::Eas, Self::Nwem, Self::CapCp, Self::CapAu, Self::Google, Self::Auto];

    /// Its name on the command line, such as `cap-cp`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ipaws => "ipaws",
            Self::Wea => "wea",
            Self::Eas => "eas",
            Self::Nwem => "nwem",
            Self::CapCp => "cap-cp",
            Self::CapAu => "cap-au",
            Self::Google => "google",
            Self::Auto => "auto",
        }
    }

    /// The profile with this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|profile| profile.name() == name)
    }

    /// A channel makes errors of some IPAWS warnings, so it must speak before plain IPAWS does.
    fn rank(self) -> u8 {
        match self {
            Self::Eas | Self::Nwem => 0,
            Self::Wea => 1,
            _ => 2,
        }
    }
}

impl Profile for Builtin {
    fn check(&self, alert: &Alert, findings: &mut Findings<'_>) {
        match self {
            Self::Ipaws | Self::Wea | Self::Eas | Self::Nwem => {
                ipaws::check(alert, *self, findings);
                channels::check(alert, *self, findings);
            }
            Self::CapCp => canada::check(alert, findings),
            Self::CapAu => australia::check(alert, findings),
            Self::Google => google::check(alert, findings),
            Self::Auto => {
                let declared = [
                    (Self::Ipaws, ipaws::is_declared(alert)),
                    (Self::CapCp, canada::is_declared(alert)),
                    (Self::CapAu, australia::is_declared(alert)),
                ];
                declared
                    .into_iter()
                    .filter(|(_, is_declared)| *is_declared)
                    .for_each(|(profile, _)| profile.check(alert, findings));
            }
        }
    }
}

/// Where a profile goes in the order of checking.
pub(crate) fn rank(profile: &dyn std::any::Any) -> u8 {
    profile.downcast_ref::<Builtin>().map_or(u8::MAX, |builtin| builtin.rank())
}

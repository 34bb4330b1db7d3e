use crate::entry::input::Input;
use crate::entry::report::{Report, Source};
use crate::findings::error::Error;
use crate::findings::limits::Limits;
use crate::findings::log::{Log, Outcome};
use crate::findings::settings::{Policy, Settings};
use crate::formats::xml;
use crate::meaning::judge::Profiles;
use crate::meaning::profile::Profile;
use crate::model::any_version::Alert;
use chrono::FixedOffset;
use std::fmt;

/// Reads and checks documents. Configure one and use it from any number of threads.
///
/// ```
/// use cap_validate::{Policy, Reader};
///
/// let open_ring = "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>
///     <identifier>a</identifier><sender>b</sender><sent>2026-01-02T03:04:05-00:00</sent>
///     <status>Actual</status><msgType>Alert</msgType><scope>Public</scope>
///     <info><category>Fire</category><event>Wildfire</event>
///       <urgency>Immediate</urgency><severity>Severe</severity><certainty>Observed</certainty>
///       <area><areaDesc>Ridge</areaDesc><polygon>1,1 1,2 2,2 2,1</polygon></area>
///     </info></alert>";
/// assert!(Reader::new().read(open_ring).unwrap_err().is_salvageable());
///
/// let report = Reader::new().policy(Policy::Salvage).check(open_ring);
/// assert_eq!(report.findings()[0].path, "/alert/info[1]/area[1]/polygon[1]");
/// let alert = report.into_alert()?.into_latest();
/// assert_eq!(alert.info[0].areas[0].polygons[0].to_string(), "1,1 1,2 2,2 2,1 1,1");
/// # Ok::<(), cap_validate::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Reader {
    pub(crate) settings: Settings,
    pub(crate) profiles: Profiles,
    pub(crate) keeps_sources: bool,
}

impl Reader {
    /// A reader with the Lenient policy, the default limits and no profile.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the policy.
    #[must_use]
    pub fn policy(mut self, policy: Policy) -> Self {
        self.settings.policy = policy;
        self
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Adds a profile's rules.
    #[must_use]
    pub fn profile(mut self, profile: impl Profile + 'static) -> Self {
        self.profiles.add(profile);
        self
    }

    /// Leaves this rule out of reports, and lets Strict overlook it.
    ///
    /// A value that cannot be read still cannot.
    #[must_use]
    pub fn allow(mut self, rule: impl Into<String>) -> Self {
        self.settings.allowed.push(rule.into());
        self
    }

    /// Reads a time that has no UTC offset as having this one. Otherwise such a time is unusable.
    #[must_use]
    pub fn assume_offset(mut self, offset: FixedOffset) -> Self {
        self.settings.assumed_offset = Some(offset);
        self
    }

    /// Reports only what an XML Schema validator would.
    #[must_use]
    pub fn schema_only(mut self) -> Self {
        self.settings.schema_only = true;
        self
    }

    /// Keeps each alert's own XML in its report, as [`Report::source`].
    #[must_use]
    pub fn keep_sources(mut self) -> Self {
        self.keeps_sources = true;
        self
    }

    /// Skips the fast reader. For differential tests; not part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn general_only(mut self) -> Self {
        self.settings.general_only = true;
        self
    }

    /// Reads one alert. This is faster than [`check`](Self::check), as it words no findings
    /// unless it refuses.
    pub fn read<'a>(&self, input: impl Into<Input<'a>>) -> Result<Alert, Error> {
        self.read_input(input.into())
    }

    /// Reads one alert and reports all its findings.
    pub fn check<'a>(&self, input: impl Into<Input<'a>>) -> Report {
        self.check_input(input.into())
    }

    fn read_input(&self, input: Input<'_>) -> Result<Alert, Error> {
        Log::read(&self.settings, |log| self.examine(input, log))
    }

    pub(crate) fn check_input(&self, input: Input<'_>) -> Report {
        let mut log = Log::new(&self.settings);
        let alert = self.examine(input, &mut log);
        self.report(log.close(alert), input)
    }

    pub(crate) fn report(&self, outcome: Outcome<Alert>, input: Input<'_>) -> Report {
        let mut report = Report::new(outcome);
        let bytes = match input {
            _ if !self.keeps_sources => return report,
            Input::Xml(bytes) => bytes.into(),
            // The mark says that it is UTF-8 now, whatever it declares.
            Input::XmlText(text) if text.starts_with("<?xml") && !text.is_ascii() => {
                ["\u{FEFF}", text].concat().into_bytes().into()
            }
            Input::XmlText(text) => text.as_bytes().into(),
            #[cfg(any(feature = "json", feature = "prost"))]
            _ => return report,
        };
        report.source = Some(Source(bytes));
        report
    }

    #[inline]
    pub(crate) fn examine(&self, input: Input<'_>, log: &mut Log<'_>) -> Option<Alert> {
        match input {
            Input::Xml(bytes) => xml::examine_bytes(bytes, &self.profiles, log),
            Input::XmlText(text) => xml::examine_text(text, &self.profiles, log),
            #[cfg(feature = "json")]
            Input::Json(bytes) => crate::formats::json::examine(bytes, &self.profiles, log),
            #[cfg(feature = "prost")]
            Input::Protobuf(bytes) => crate::formats::protobuf::examine(bytes, &self.profiles, log),
        }
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("policy", &self.settings.policy)
            .field("limits", &self.settings.limits)
            .field("allowed", &self.settings.allowed)
            .finish_non_exhaustive()
    }
}

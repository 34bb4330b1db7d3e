use super::locate::Source;
use super::log::Log;
use super::{Input, Limits, decode, xml};
use crate::profile::Profile;
use crate::{Alert, Error, Report};
use chrono::FixedOffset;
use std::fmt;
use std::sync::Arc;

/// When a [`Reader`] gives an alert. The findings are the same under every policy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Policy {
    /// Only if no finding is an error.
    Strict,
    /// If its meaning is unambiguous. No value is guessed or dropped.
    #[default]
    Lenient,
    /// If its identifier, sender, time, status, type and scope are usable. The rest is repaired
    /// or dropped, each time with a finding.
    Salvage,
}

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
    pub(crate) policy: Policy,
    pub(crate) limits: Limits,
    pub(crate) profiles: Vec<(u8, Arc<dyn Profile>)>,
    pub(crate) allowed: Vec<String>,
    pub(crate) assumed_offset: Option<FixedOffset>,
    pub(crate) schema_only: bool,
    pub(crate) general_only: bool,
}

impl Reader {
    /// A reader with the Lenient policy, the default limits and no profile.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the policy.
    #[must_use]
    pub fn policy(mut self, policy: Policy) -> Self {
        self.policy = policy;
        self
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Adds a profile's rules.
    #[must_use]
    pub fn profile(mut self, profile: impl Profile + 'static) -> Self {
        self.profiles.push((crate::profile::rank(&profile), Arc::new(profile)));
        self.profiles.sort_by_key(|(rank, _)| *rank);
        self
    }

    /// Leaves this rule out of reports, and lets Strict overlook it.
    ///
    /// A value that cannot be read still cannot.
    #[must_use]
    pub fn allow(mut self, rule: impl Into<String>) -> Self {
        self.allowed.push(rule.into());
        self
    }

    /// Reads a time that has no UTC offset as having this one. Otherwise such a time is unusable.
    #[must_use]
    pub fn assume_offset(mut self, offset: FixedOffset) -> Self {
        self.assumed_offset = Some(offset);
        self
    }

    /// Reports only what an XML Schema validator would.
    #[must_use]
    pub fn schema_only(mut self) -> Self {
        self.schema_only = true;
        self
    }

    /// Skips the fast reader. For differential tests; not part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn general_only(mut self) -> Self {
        self.general_only = true;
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
        if self.policy != Policy::Strict {
            let mut log = Log::quiet(self);
            if let Some(alert) = examine(input, &mut log, |_, _| {})
                && !log.refuses()
            {
                return Ok(alert);
            }
        }
        self.check_input(input).into_alert()
    }

    pub(crate) fn check_input(&self, input: Input<'_>) -> Report {
        let mut log = Log::new(self);
        let alert = examine(input, &mut log, |text, log| log.locate(&mut Source::new(text), 0..text.len()));
        log.into_report(alert)
    }
}

/// Calls `with_source` at the end if there is XML text that positions can refer to.
#[inline]
fn examine(input: Input<'_>, log: &mut Log<'_>, with_source: impl FnOnce(&str, &mut Log<'_>)) -> Option<Alert> {
    log.within_limit(input.as_bytes().len(), log.reader.limits.alert_bytes, "bytes for an alert")?;
    let text = match input {
        Input::Xml(bytes) => decode::decode(bytes, log)?,
        Input::XmlText(text) => text.into(),
        #[cfg(feature = "json")]
        Input::Json(bytes) => return crate::formats::json::examine(bytes, log),
        #[cfg(feature = "prost")]
        Input::Protobuf(bytes) => return crate::formats::protobuf::examine(bytes, log),
    };
    let alert = xml::examine(&text, &[], log);
    with_source(&text, log);
    alert
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("policy", &self.policy)
            .field("limits", &self.limits)
            .field("allowed", &self.allowed)
            .finish_non_exhaustive()
    }
}

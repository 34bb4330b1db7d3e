//! Which blocks a reader should see, and when. `place` says where.

use crate::model::v1dot2::{Alert, Info, MessageType};
use crate::model::v1dot2::{Certainty, Severity, Urgency};
use crate::values::datetime::DateTime;
use crate::values::language::Language;

pub(crate) fn primary_language(tag: &str) -> &str {
    match tag.split(['-', '_']).next().unwrap_or(tag) {
        // Norway's alerts say `no`, and its readers' browsers name one of its two written forms.
        "nb" | "nn" => "no",
        language => language,
    }
}

/// For each preference the exact tag, and then any of the same language. Failing all, the first on offer.
pub(crate) fn best_language<'a>(
    mut offered: impl Iterator<Item = &'a Language> + Clone,
    preferred: &[impl AsRef<str>],
) -> Option<&'a Language> {
    let best_for = |tag: &str| {
        let is_related = |language: &&Language| primary_language(language).eq_ignore_ascii_case(primary_language(tag));
        offered.clone().find(|language| language.eq_ignore_ascii_case(tag)).or_else(|| offered.clone().find(is_related))
    };
    preferred.iter().find_map(|tag| best_for(tag.as_ref())).or_else(|| offered.next())
}

impl Info {
    /// A key that sorts the worst first: by severity, then urgency, then certainty.
    pub fn rank(&self) -> [usize; 3] {
        fn place<T: PartialEq>(worst_first: &[T], value: &T) -> usize {
            worst_first.iter().position(|known| known == value).unwrap_or(worst_first.len())
        }
        [
            place(&[Severity::Extreme, Severity::Severe, Severity::Moderate, Severity::Minor], &self.severity),
            place(&[Urgency::Immediate, Urgency::Expected, Urgency::Future, Urgency::Unknown], &self.urgency),
            place(&[Certainty::Observed, Certainty::Likely, Certainty::Possible, Certainty::Unknown], &self.certainty),
        ]
    }

    /// What to show it under: its headline, or its event if that is absent or blank.
    pub fn title(&self) -> &str {
        self.headline.as_deref().filter(|headline| !headline.trim().is_empty()).unwrap_or(&self.event)
    }
}

impl Alert {
    /// Of two copies of one message, as from two sources, whether this is the one to keep.
    ///
    /// The one with more shapes is. Otherwise their content decides, so that the order of arrival does not.
    pub fn is_better_copy_than(&self, other: &Self) -> bool {
        let shapes =
            |alert: &Self| alert.info.iter().flat_map(|info| &info.areas).filter(|area| area.has_shape()).count();
        self != other
            && shapes(self).cmp(&shapes(other)).then_with(|| format!("{self:?}").cmp(&format!("{other:?}"))).is_gt()
    }

    /// The blocks in the best language for a reader who prefers these, in this order.
    ///
    /// For each preference the exact tag is tried, and then any tag of the same language. If none
    /// matches, the alert's first language is used, so an alert with any `info` gives some. There
    /// are several blocks when the sender tells different areas different things.
    ///
    /// ```
    /// # use cap_validate::{DateTime, language::Language, v1dot2::*};
    /// let info = |event, tag: &str| {
    ///     let info = Info::builder(Category::Met, event, Urgency::Future, Severity::Minor, Certainty::Likely);
    ///     info.language(tag.parse::<Language>().unwrap()).build()
    /// };
    /// let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
    ///     .info(info("Fog", "en-CA"))
    ///     .info(info("Brouillard", "fr-CA"))
    ///     .build()?;
    /// assert_eq!(alert.info_for(&["de", "fr-FR"])[0].event, "Brouillard");
    /// assert_eq!(alert.info_for(&["ja"])[0].event, "Fog");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn info_for(&self, preferred: &[impl AsRef<str>]) -> Vec<&Info> {
        let best = best_language(self.info.iter().map(|info| &info.language), preferred);
        self.info.iter().filter(|info| Some(&info.language) == best).collect()
    }

    /// The blocks that apply at `time`: from `effective`, or else `sent`, until just before `expires`.
    ///
    /// A block without `expires` never stops applying, and only an Alert or Update has any that
    /// do. The status is left for the caller to weigh. Later messages are not known here: see
    /// [`CurrentAlerts`](crate::CurrentAlerts).
    pub fn info_in_force(&self, time: impl Into<DateTime>) -> impl Iterator<Item = &Info> {
        let time = time.into();
        let is_warning = matches!(self.message_type, MessageType::Alert | MessageType::Update);
        self.info.iter().filter(move |info| {
            is_warning
                && info.effective.unwrap_or(self.sent) <= time
                && info.expires.is_none_or(|expires| time < expires)
        })
    }

    /// Whether any block [applies](Self::info_in_force) at `time`.
    pub fn is_in_force(&self, time: impl Into<DateTime>) -> bool {
        self.info_in_force(time).next().is_some()
    }
}

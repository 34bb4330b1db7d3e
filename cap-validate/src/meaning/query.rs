//! The questions that every consumer asks of an alert.

use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info, MessageType};
use crate::values::datetime::DateTime;
use crate::values::geo::point::Point;
use crate::values::language::Language;

/// Whether an alert applies at some place. Ordered from `Outside` to `Inside`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Coverage {
    /// Every area has a shape, and none of them holds the place.
    Outside,
    /// No shape holds the place, but there is an area without one, or no area at all. Look at
    /// the geocodes before deciding that the alert can be ignored.
    Unknown,
    /// A polygon or circle holds the place.
    Inside,
}

pub(crate) fn primary_language(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
}

impl Area {
    /// Whether the area holds `point`. Heights are ignored, and so are geocodes beside a shape.
    pub fn covers(&self, point: Point) -> Coverage {
        let is_inside = self.circles.iter().any(|circle| circle.contains(point))
            || self.polygons.iter().any(|polygon| polygon.contains(point));
        match (is_inside, self.has_shape()) {
            (true, _) => Coverage::Inside,
            (false, true) => Coverage::Outside,
            (false, false) => Coverage::Unknown,
        }
    }
}

impl Info {
    /// What to show it under: its headline, or its event if that is absent or blank.
    pub fn title(&self) -> &str {
        self.headline.as_deref().filter(|headline| !headline.trim().is_empty()).unwrap_or(&self.event)
    }

    /// Whether any of its areas holds `point`.
    pub fn covers(&self, point: Point) -> Coverage {
        self.areas.iter().map(|area| area.covers(point)).max().unwrap_or(Coverage::Unknown)
    }
}

impl Alert {
    /// Whether any area of any `info` holds `point`.
    pub fn covers(&self, point: Point) -> Coverage {
        self.info.iter().map(|info| info.covers(point)).max().unwrap_or(Coverage::Unknown)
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
        let languages = || self.info.iter().map(|info| &info.language);
        let best_for = |tag: &str| -> Option<&Language> {
            let related =
                || languages().find(|language| primary_language(language).eq_ignore_ascii_case(primary_language(tag)));
            languages().find(|language| language.eq_ignore_ascii_case(tag)).or_else(related)
        };
        let best = preferred.iter().find_map(|tag| best_for(tag.as_ref())).or_else(|| languages().next());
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

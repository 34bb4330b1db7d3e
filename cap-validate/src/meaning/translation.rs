//! Which blocks say the same thing in different languages.

use crate::meaning::query::best_language;
use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info};
use crate::values::language::Language;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

impl Alert {
    /// The blocks to show a reader who prefers these languages: all but the translations of one that is shown.
    ///
    /// Unlike [`info_for`](Self::info_for), it loses no warning that lacks the reader's language. Blocks
    /// are translations if they agree in their ground, times, codes and levels. An area that is
    /// only a name agrees with none but the same name.
    ///
    /// ```
    /// # use cap_validate::{DateTime, language::Language, v1dot2::*};
    /// let info = |event, tag: &str, code| {
    ///     let info = Info::builder(Category::Met, event, Urgency::Future, Severity::Minor, Certainty::Likely);
    ///     let area = Area::builder("A district").geocode("SGC", code).build();
    ///     info.language(tag.parse::<Language>().unwrap()).area(area).build()
    /// };
    /// let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
    ///     .info(info("Fog", "en-CA", "35"))
    ///     .info(info("Brouillard", "fr-CA", "35"))
    ///     .info(info("Neige", "fr-CA", "24"))
    ///     .build()?;
    /// let events: Vec<_> = alert.info_to_show(&["en"]).iter().map(|info| &info.event).collect();
    /// assert_eq!(events, ["Fog", "Neige"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn info_to_show(&self, preferred: &[impl AsRef<str>]) -> Vec<&Info> {
        if self.info.iter().all(|info| info.language == self.info[0].language) {
            return self.info.iter().collect();
        }
        let mut groups: HashMap<u64, Vec<usize>> = HashMap::new();
        for (number, info) in self.info.iter().enumerate() {
            groups.entry(substance(info)).or_default().push(number);
        }
        let mut shown = Vec::new();
        for group in groups.into_values() {
            let language = |number: &usize| &self.info[*number].language;
            let mut counts: HashMap<&Language, usize> = HashMap::new();
            group.iter().for_each(|number| *counts.entry(language(number)).or_default() += 1);
            let Some(best) = best_language(group.iter().map(language), preferred) else { continue };
            // A language with more blocks than the reader's says something that the reader's does not.
            let most = counts.values().max();
            let mut fullest = group.iter().map(language).filter(|language| counts.get(language) == most);
            let fuller = fullest.next().filter(|_| counts.get(best) != most);
            shown.extend(group.iter().filter(|number| language(number) == best || Some(language(number)) == fuller));
        }
        shown.sort_unstable();
        shown.into_iter().map(|number: usize| &self.info[number]).collect()
    }
}

/// A digest of what a translation leaves as it is.
fn substance(info: &Info) -> u64 {
    let mut areas: Vec<u64> = info.areas.iter().map(ground).collect();
    areas.sort_unstable();
    let categories: Vec<_> = info.categories.iter().map(|category| category.name()).collect();
    // Some issuers put translated words among their event codes, or in all but one block leave them out.
    let is_code = |(name, _): &(&str, &str)| name.eq_ignore_ascii_case("SAME") || name.starts_with("profile:");
    let codes: Vec<_> = info.event_codes.iter().filter(is_code).collect();
    let mut digest = DefaultHasher::new();
    (areas, categories, codes, info.rank(), info.is_all_clear()).hash(&mut digest);
    (info.effective, info.onset, info.expires).hash(&mut digest);
    digest.finish()
}

fn ground(area: &Area) -> u64 {
    let mut digest = DefaultHasher::new();
    let centres = area.circles.iter().map(|circle| &circle.center);
    for point in area.polygons.iter().flat_map(|polygon| polygon.points()).chain(centres) {
        [point.latitude(), point.longitude()].map(f64::to_bits).hash(&mut digest);
    }
    area.circles.iter().for_each(|circle| circle.radius_km().to_bits().hash(&mut digest));
    area.geocode.iter().for_each(|code| code.hash(&mut digest));
    if !area.has_shape() && area.geocode.is_empty() {
        area.area_desc.trim().hash(&mut digest);
    }
    digest.finish()
}

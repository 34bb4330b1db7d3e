//! Pairs each block with the one that it translates, and compares all but their words.

use crate::findings::path::Path;
use crate::findings::rule::Rule;
use crate::meaning::checks::times::usable_sent;
use crate::meaning::findings::Findings;
use crate::meaning::profile::common::{areas, infos, value_set};
use crate::model::v1dot2::{Alert, Info};
use crate::values::datetime::DateTime;
use crate::values::geo::point::Point;
use cap_generated::Element;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// A profile's rule for each kind of difference, and what it has already complained of.
pub(super) struct Comparison {
    pub count: &'static Rule,
    pub values: &'static Rule,
    pub times: &'static Rule,
    pub places: &'static Rule,
    pub compares_event_codes: bool,
    /// Takes a geocode's name and value.
    pub is_sound_geocode: fn(&str, &str) -> bool,
}

const VALUES: [Element; 6] = [
    Element::Category,
    Element::ResponseType,
    Element::Urgency,
    Element::Severity,
    Element::Certainty,
    Element::EventCode,
];
const TIMES: [Element; 3] = [Element::Effective, Element::Onset, Element::Expires];

/// What a block says in any language. `None` is not compared: it is unusable, or another rule misses it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Facts<'a> {
    values: [Option<BTreeSet<(&'a str, &'a str)>>; 6],
    times: [Option<Option<DateTime>>; 3],
    places: Places<'a>,
}

/// The bits of an area's altitude and ceiling.
type Heights = Option<(u64, Option<u64>)>;

/// The union of a block's areas, whatever their names, order and grouping.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Places<'a> {
    /// Circles, and edges without direction, so that a ring may start anywhere and run either way.
    shapes: Option<BTreeSet<[[u64; 2]; 2]>>,
    heights: Option<BTreeSet<Heights>>,
    /// The codes of each list.
    geocodes: BTreeMap<&'a str, BTreeSet<&'a str>>,
}

struct Block<'a> {
    path: Path,
    language: &'a str,
    facts: &'a Facts<'a>,
    /// The same for blocks with equal facts.
    kind: usize,
}

/// Adding zero makes -0 and 0 one number.
fn bits(number: f64) -> u64 {
    (number + 0.0).to_bits()
}

fn corner(point: &Point) -> [u64; 2] {
    [bits(point.latitude()), bits(point.longitude())]
}

fn differ<T: PartialEq>(one: &Option<T>, other: &Option<T>) -> bool {
    one.is_some() && other.is_some() && one != other
}

impl Comparison {
    pub(super) fn check(&self, alert: &Alert, findings: &mut Findings<'_>) {
        if alert.info.windows(2).all(|pair| pair[0].language == pair[1].language)
            || infos(alert).any(|(path, _)| findings.is_unusable(path.child(Element::Language)))
        {
            return;
        }
        let all: Vec<Facts<'_>> = infos(alert).map(|(path, info)| self.facts(alert, path, info, findings)).collect();
        let mut kinds: BTreeMap<&Facts<'_>, usize> = BTreeMap::new();
        let mut by_language: BTreeMap<String, Vec<Block<'_>>> = BTreeMap::new();
        for ((path, info), facts) in infos(alert).zip(&all) {
            let next = kinds.len();
            let kind = *kinds.entry(facts).or_insert(next);
            let language = info.language.as_str();
            by_language.entry(language.to_ascii_lowercase()).or_default().push(Block { path, language, facts, kind });
        }
        // No list is empty.
        let mut languages: Vec<Vec<Block<'_>>> = by_language.into_values().collect();
        languages.sort_by_key(|blocks| blocks[0].path);
        // Where the counts differ, nothing says which block translates which.
        let mut first_with_count: BTreeMap<usize, usize> = BTreeMap::new();
        for (index, blocks) in languages.iter().enumerate() {
            let first = &languages[0];
            if blocks.len() != first.len() && !findings.is_unusable(Path::ALERT.child(Element::Info)) {
                findings.report(
                    self.count,
                    blocks[0].path,
                    format_args!(
                        "the number of blocks is {} in {}, but {} in {}",
                        blocks.len(),
                        blocks[0].language,
                        first.len(),
                        first[0].language
                    ),
                );
            }
            let original = *first_with_count.entry(blocks.len()).or_insert(index);
            if original != index {
                self.pair(&languages[original], blocks, findings);
            }
        }
    }

    /// Blocks that agree in everything are a pair wherever they stand. The rest pair up in order.
    fn pair(&self, originals: &[Block<'_>], translations: &[Block<'_>], findings: &mut Findings<'_>) {
        let mut free: BTreeMap<usize, VecDeque<usize>> = BTreeMap::new();
        for (index, block) in originals.iter().enumerate() {
            free.entry(block.kind).or_default().push_back(index);
        }
        let mut unpaired = Vec::new();
        for block in translations {
            if free.get_mut(&block.kind).and_then(VecDeque::pop_front).is_none() {
                unpaired.push(block);
            }
        }
        let left: BTreeSet<usize> = free.into_values().flatten().collect();
        for (index, block) in left.into_iter().zip(unpaired) {
            self.compare(&originals[index], block, findings);
        }
    }

    fn compare(&self, original: &Block<'_>, translation: &Block<'_>, findings: &mut Findings<'_>) {
        let (theirs, own, path) = (original.facts, translation.facts, translation.path);
        let with = "the block that it translates";
        let mut report = |rule: &'static Rule, element: Element| {
            findings.report(
                rule,
                path.child(element),
                format_args!("`{}` differs from that of {with}", element.name()),
            );
        };
        for (index, element) in VALUES.into_iter().enumerate() {
            if differ(&theirs.values[index], &own.values[index]) {
                report(self.values, element);
            }
        }
        for (index, element) in TIMES.into_iter().enumerate() {
            if differ(&theirs.times[index], &own.times[index]) {
                report(self.times, element);
            }
        }
        let (theirs, own) = (&theirs.places, &own.places);
        let what = if differ(&theirs.shapes, &own.shapes) {
            "shapes"
        } else if own
            .geocodes
            .iter()
            .any(|(list, codes)| theirs.geocodes.get(*list).is_some_and(|other| other != codes))
        {
            "geocodes"
        } else if differ(&theirs.heights, &own.heights) {
            "heights"
        } else {
            return;
        };
        findings.report(self.places, path.child(Element::Area), format_args!("the {what} differ from those of {with}"));
    }

    fn facts<'a>(&self, alert: &Alert, path: Path, info: &'a Info, findings: &Findings<'_>) -> Facts<'a> {
        let is_usable = |element: Element| !findings.is_unusable(path.child(element));
        let values = VALUES.map(|element| {
            let is_compared = is_usable(element) && (self.compares_event_codes || element != Element::EventCode);
            is_compared.then(|| value_set(info, element))
        });
        let effective = info.effective.or(usable_sent(alert, findings)).filter(|_| is_usable(Element::Effective));
        let times = [effective.map(Some), is_usable(Element::Onset).then_some(info.onset), info.expires.map(Some)];
        Facts { values, times, places: self.places_of(path, info, findings) }
    }

    fn places_of<'a>(&self, path: Path, info: &'a Info, findings: &Findings<'_>) -> Places<'a> {
        let is_usable =
            |element: Element| areas(path, info).all(|(path, _)| !findings.is_unusable(path.child(element)));
        let mut shapes: BTreeSet<[[u64; 2]; 2]> = BTreeSet::new();
        let mut heights: BTreeSet<Option<(u64, Option<u64>)>> = BTreeSet::new();
        let mut geocodes: BTreeMap<&'a str, BTreeSet<&'a str>> = BTreeMap::new();
        let mut has_sound_geocodes = is_usable(Element::Geocode);
        for area in &info.areas {
            for edge in area.polygons.iter().flat_map(|polygon| polygon.points().windows(2)) {
                let (from, to) = (corner(&edge[0]), corner(&edge[1]));
                if from != to {
                    shapes.insert([from.min(to), from.max(to)]);
                }
            }
            for circle in &area.circles {
                // No longitude has these bits, so no edge is taken for a circle.
                shapes.insert([corner(&circle.center), [bits(circle.radius_km()), u64::MAX]]);
            }
            heights.insert(area.altitude.map(|altitude| (bits(altitude.feet()), altitude.ceiling_feet().map(bits))));
            for (list, code) in &area.geocode {
                let (list, code) = (list.trim(), code.trim());
                has_sound_geocodes &= (self.is_sound_geocode)(list, code);
                geocodes.entry(list).or_default().insert(code);
            }
        }
        let has_shapes = !shapes.is_empty() && is_usable(Element::Polygon) && is_usable(Element::Circle);
        let has_heights = !heights.is_empty() && is_usable(Element::Altitude) && is_usable(Element::Ceiling);
        Places {
            shapes: has_shapes.then_some(shapes),
            heights: has_heights.then_some(heights),
            geocodes: if has_sound_geocodes { geocodes } else { BTreeMap::new() },
        }
    }
}

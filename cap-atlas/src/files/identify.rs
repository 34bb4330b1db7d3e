//! Works out a record's scheme and code.

use super::record::Record;
use crate::scheme::{self, EMMA, KNOWN, SAME, UGC, UGC_FIRE, fits};
use crate::{boxes, builtin, us};
use std::path::Path;

/// How near its state a record must lie for bare digits to be taken as a US county's.
const NEAR_STATE_KM: f64 = 100.0;

/// What the user and the file's name say about its records.
pub(super) struct Naming<'a> {
    scheme: Option<&'a str>,
    hinted: Option<&'static str>,
    property: Option<&'a str>,
}

impl<'a> Naming<'a> {
    pub(super) fn new(path: &Path, scheme: Option<&'a str>, property: Option<&'a str>) -> Self {
        // The longest start of the file's name that is a scheme's.
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let ends = name.rmatch_indices(['.', '-', '_', ' ']).map(|(end, _)| end);
        let hinted = ends.filter_map(|end| name.get(..end)).find_map(scheme::known).map(|known| known.name);
        Self { scheme, hinted, property }
    }

    pub(super) fn identify(&self, record: &Record) -> Option<(String, String)> {
        let (scheme, code) = match (self.scheme, self.property) {
            (Some(scheme), Some(names)) => (scheme, spelled(scheme, &composed(names, record)?)),
            (Some(scheme), None) => (scheme, code_in(scheme, record)?),
            (None, Some(names)) => self.guess_for(names, record)?,
            (None, None) => {
                self.hinted.and_then(|scheme| Some((scheme, code_in(scheme, record)?))).or_else(|| guess(record))?
            }
        };
        if scheme == UGC && us::is_zone(&code) && is_fire_zone(record) {
            return Some((UGC_FIRE.to_owned(), code));
        }
        let scheme = scheme::narrowed(scheme, &code);
        Some((scheme.to_owned(), scheme::code(scheme, &code)))
    }

    /// The scheme of the property that the user named.
    fn guess_for(&self, names: &str, record: &Record) -> Option<(&'static str, String)> {
        let code = composed(names, record)?;
        let is_named = |property: &&str| property.eq_ignore_ascii_case(names);
        let by_property = || KNOWN.iter().find(|known| known.properties.iter().any(is_named)).map(|known| known.name);
        match self.hinted.or_else(by_property) {
            Some(scheme) => Some((scheme, spelled(scheme, &code))),
            None if is_emma(record) && names.eq_ignore_ascii_case("code") => Some((EMMA, code)),
            None => us_code(&code).filter(|(scheme, code)| is_plausible(scheme, code, record)),
        }
    }

    /// Why a record has no code, and what to do.
    pub(super) fn complaint(&self, record: &Record) -> String {
        let names: Vec<&str> = record.properties.iter().take(12).map(|(name, _)| name.as_str()).collect();
        let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        let fault = match (self.scheme, self.property) {
            (_, Some(property)) if composed(property, record).is_none() => format!("found no property {property}"),
            (Some(scheme), _) => {
                format!("found no {scheme} codes; name the property that holds them, as in PATH#PROPERTY")
            }
            (None, _) => "cannot tell its geocode scheme; name it by its valueName, as in EMMA_ID=PATH".to_owned(),
        };
        format!("{fault} (its properties: {names})")
    }
}

/// The NWS's fire zones have the properties of its public zones, less `SHORTNAME`.
pub(super) fn is_fire_zone(record: &Record) -> bool {
    record.get("type") == Some("fire")
        || (record.has("STATE_ZONE") && record.has("FE_AREA") && !record.has("SHORTNAME"))
}

fn is_emma(record: &Record) -> bool {
    record.get("type") == Some(EMMA)
}

/// The values of the properties in `A+B`, joined.
fn composed(names: &str, record: &Record) -> Option<String> {
    let id = |name: &str| record.id.as_deref().filter(|_| name.eq_ignore_ascii_case("id"));
    names.split('+').map(|name| record.get(name).or_else(|| id(name))).collect()
}

/// The code in a property that the user named.
fn spelled(scheme: &str, given: &str) -> String {
    let as_us = match given.split_at_checked(2) {
        // The NWS's `STATE+ZONE` and `STATE+FIPS`.
        Some((state, zone)) if fits(given, "AA999") => us_code(&format!("{state}Z{zone}")),
        Some((_, fips)) if fits(given, "AA99999") => us_code(fips),
        _ => us_code(given),
    };
    as_us.and_then(|code| converted(code, scheme)).unwrap_or_else(|| scheme::code(scheme, given))
}

/// The record's code in a scheme that is named or hinted at.
fn code_in(scheme: &str, record: &Record) -> Option<String> {
    let known = scheme::known(scheme);
    let form = known.and_then(|known| known.form);
    let id = record.id.as_deref();
    // An id may be a mere serial number, so it comes first only if it has the scheme's form.
    if let Some(id) = id.filter(|id| form.is_some_and(|form| fits(id, form))) {
        return Some(id.to_owned());
    }
    if matches!(scheme, UGC | UGC_FIRE | SAME) {
        return converted(us_properties(record).or_else(|| us_id(record))?, scheme);
    }
    let properties = known.map(|known| known.properties).unwrap_or_default();
    let own = properties.iter().copied().chain([scheme]).filter_map(|name| record.get(name));
    // MeteoAlarm's codes look like those of NUTS, and are not.
    let plain = record.get("code").filter(|_| scheme == EMMA || !is_emma(record));
    let mut codes = own.chain(plain).chain(id).chain(record.get("id")).map(|code| scheme::code(scheme, code));
    codes.find(|code| form.is_none_or(|form| fits(code, form)))
}

/// The scheme and code of a record of which nothing is said.
fn guess(record: &Record) -> Option<(&'static str, String)> {
    if is_emma(record) {
        return Some((EMMA, record.get("code")?.to_owned()));
    }
    let has_property = |name: &&str| record.get(name).is_some();
    let mut by_property = KNOWN.iter().filter(|known| known.properties.iter().any(has_property));
    by_property.find_map(|known| Some((known.name, code_in(known.name, record)?))).or_else(|| {
        let code = us_properties(record).or_else(|| us_id(record));
        code.filter(|(scheme, code)| is_plausible(scheme, code, record))
    })
}

/// Reads a UGC or SAME code, or a state's or county's FIPS number.
fn us_code(given: &str) -> Option<(&'static str, String)> {
    let code = given.trim().to_ascii_uppercase();
    if fits(&code, "AAZ999") || fits(&code, "AAC999") {
        return (us::region_of_ugc(&code).is_some() || us::is_canadian_ugc(&code)).then_some((UGC, code));
    }
    // A number has lost its first zero.
    let same = match code.len() {
        1 | 2 => format!("{code:0>3}000"),
        4..=6 => format!("{code:0>6}"),
        _ => return None,
    };
    us::region_of_same(&same).map(|_| (SAME, same))
}

/// The code in the files of the NWS and the Census Bureau.
fn us_properties(record: &Record) -> Option<(&'static str, String)> {
    let zone = || {
        let (state, zone) = match record.get("STATE_ZONE") {
            Some(both) => both.split_at_checked(2)?,
            None => (record.get("STATE")?, record.get("ZONE")?),
        };
        us_code(&format!("{state}Z{zone:0>3}"))
    };
    let first_of = |names: &[&str]| names.iter().find_map(|name| us_code(record.get(name)?));
    first_of(&["AREA_SAME", "UGC", "SAME"])
        .or_else(|| first_of(&["ID"]).filter(|(scheme, _)| *scheme == UGC))
        .or_else(zone)
        .or_else(|| first_of(&["FIPS", "GEOID"]))
}

fn us_id(record: &Record) -> Option<(&'static str, String)> {
    us_code(record.id.as_deref().filter(|id| id.len() >= 5 || record.is_state)?)
}

fn converted((from, code): (&str, String), to: &str) -> Option<String> {
    match (from, to) {
        (UGC, UGC | UGC_FIRE) | (SAME, SAME) => Some(code),
        (UGC, SAME) => us::same_of_ugc(&code),
        (SAME, UGC) => us::ugc_of_same(&code),
        _ => None,
    }
}

/// Many countries number their districts with five digits, and those must not displace US counties.
fn is_plausible(scheme: &str, code: &str, record: &Record) -> bool {
    let Some(region) = us::region_of_same(code) else { return scheme == UGC };
    let is_near = || {
        let position = *record.polygons.first()?.first()?.first()?;
        let shape = if region.is_sea { builtin::sea(region.letters) } else { builtin::fips(region.number) }?;
        Some(boxes::widened(boxes::at(position), NEAR_STATE_KM).any(|window| shape.meets(window)))
    };
    record.get("STATE") == Some(region.letters) || is_near() == Some(true)
}

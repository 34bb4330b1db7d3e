//! The SAME event codes, and the WEA handling classes that take them.
//!
//! The codes and classes are those that SeasonalNet capgo lists. `EAT` is from a digest of the ECIG guide.

pub(super) const IMMINENT_THREAT: &str = "Imminent Threat";
const PUBLIC_SAFETY: &str = "Public Safety";
const AMBER: &str = "Amber";
const PRESIDENTIAL: &str = "Presidential";
const TEST: &str = "WEA Test";
const EARTHQUAKE: &str = "Earthquake";

pub(super) const CLASSES: [&str; 6] = [PRESIDENTIAL, AMBER, IMMINENT_THREAT, PUBLIC_SAFETY, TEST, EARTHQUAKE];

/// Each code once, beside its classes.
const EVENTS: &[(&str, &[&str])] = &[
    ("EAN", &[PRESIDENTIAL]),
    ("CAE", &[AMBER]),
    ("DMO NPT RMT RWT", &[TEST]),
    ("EQW", &[IMMINENT_THREAT, PUBLIC_SAFETY, EARTHQUAKE]),
    ("AVW BLU CDW CEM EVI FRW HMW LEW NUW RHW SPW VOW", &[IMMINENT_THREAT, PUBLIC_SAFETY]),
    ("LAE MEP TOE", &[PUBLIC_SAFETY]),
    // capgo gives these natural hazards no class, yet the National Weather Service sends `FFW` as an
    // Imminent Threat. So neither general class is refused for them.
    (
        "AVA BZW CFA CFW DSW EWW FFA FFS FFW FLA FLS FLW HLS HUA HUW HWA HWW NWS SMW SPS SQW SSA SSW SVA SVR SVS \
         TOA TOR TRA TRW TSA TSW WSA WSW",
        &[IMMINENT_THREAT, PUBLIC_SAFETY],
    ),
    ("ADR EAT NIC NMN", &[]),
];

pub(super) fn is_well_formed(code: &str) -> bool {
    code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// The classes that take an event, if it is on the list.
pub(super) fn classes_of(code: &str) -> Option<&'static [&'static str]> {
    EVENTS.iter().find(|(codes, _)| codes.split(' ').any(|known| known == code)).map(|(_, classes)| *classes)
}

//! The states and seas of SAME and UGC, and how a code of one is said in the other.

use crate::scheme::fits;

/// A state, a territory or a sea.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Region {
    /// As in SAME.
    pub(crate) number: &'static str,
    /// As in UGC.
    pub(crate) letters: &'static str,
    pub(crate) is_sea: bool,
}

const STATES: &str = "01AL 02AK 04AZ 05AR 06CA 08CO 09CT 10DE 11DC 12FL 13GA 15HI 16ID 17IL 18IN 19IA 20KS 21KY \
    22LA 23ME 24MD 25MA 26MI 27MN 28MS 29MO 30MT 31NE 32NV 33NH 34NJ 35NM 36NY 37NC 38ND 39OH 40OK 41OR 42PA 44RI \
    45SC 46SD 47TN 48TX 49UT 50VT 51VA 53WA 54WV 55WI 56WY 60AS 64FM 66GU 68MH 69MP 70PW 72PR 74UM 78VI";
const SEAS: &str = "57PZ 58PK 59PH 61PS 65PM 73AN 75AM 77GM 91LS 92LM 93LH 94LC 96LE 97LO 98SL";

/// Tsunami warnings give Canada's coasts UGC zones too.
const PROVINCES: [&str; 13] = ["AB", "BC", "MB", "NB", "NL", "NS", "NT", "NU", "ON", "PE", "QC", "SK", "YT"];

/// The countries, by ISO 3166, where a SAME code is one of the NWS's.
const SERVED: [&str; 20] = [
    "US", "USA", "AS", "ASM", "FM", "FSM", "GU", "GUM", "MH", "MHL", "MP", "MNP", "PR", "PRI", "PW", "PLW", "UM",
    "UMI", "VI", "VIR",
];

pub(crate) fn regions() -> impl Iterator<Item = Region> {
    [(STATES, false), (SEAS, true)].into_iter().flat_map(|(list, is_sea)| {
        let pairs = list.split(' ').filter_map(|pair| pair.split_at_checked(2));
        pairs.map(move |(number, letters)| Region { number, letters, is_sea })
    })
}

pub(crate) fn region_by_letters(letters: &str) -> Option<Region> {
    regions().find(|region| region.letters == letters)
}

pub(crate) fn region_of_ugc(code: &str) -> Option<Region> {
    region_by_letters(code.get(..2)?)
}

pub(crate) fn region_of_same(code: &str) -> Option<Region> {
    let number = code.get(1..3).filter(|_| fits(code, "999999"))?;
    regions().find(|region| region.number == number)
}

pub(crate) fn is_canadian_ugc(code: &str) -> bool {
    code.get(..2).is_some_and(|letters| PROVINCES.contains(&letters))
}

pub(crate) fn is_served(country: &str) -> bool {
    SERVED.contains(&country)
}

pub(crate) fn is_zone(ugc: &str) -> bool {
    fits(ugc, "AAZ999") && !is_whole_region(ugc)
}

/// Whether a SAME or UGC code names all of a state or sea, or the whole country.
pub(crate) fn is_whole_region(code: &str) -> bool {
    matches!(code.get(3..), Some("000" | "ALL"))
}

/// The SAME code for the same ground. A zone on land has none.
pub(crate) fn same_of_ugc(code: &str) -> Option<String> {
    let region = region_of_ugc(code)?;
    if is_whole_region(code) {
        return Some(format!("0{}000", region.number));
    }
    let form = if region.is_sea { "AAZ999" } else { "AAC999" };
    code.get(3..).filter(|_| fits(code, form)).map(|digits| format!("0{}{digits}", region.number))
}

/// The UGC code for the same ground. A part of a county has none.
pub(crate) fn ugc_of_same(code: &str) -> Option<String> {
    let region = region_of_same(code).filter(|_| code.starts_with('0'))?;
    Some(format!("{}{}{}", region.letters, if region.is_sea { 'Z' } else { 'C' }, code.get(3..)?))
}

/// A county's code in the built-in data, which is of 2016.
pub(crate) fn renumbered(fips: &str) -> &str {
    match fips {
        "02270" => "02158",
        "12025" => "12086",
        "46113" => "46102",
        _ => fips,
    }
}

/// The county of 2016 that holds one which was split from it or merged into it.
pub(crate) fn holder(fips: &str) -> Option<&'static str> {
    match fips {
        "02063" | "02066" => Some("02261"),
        "51515" => Some("51019"),
        "51560" => Some("51005"),
        _ => None,
    }
}

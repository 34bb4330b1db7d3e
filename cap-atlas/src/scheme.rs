//! The geocode schemes that we know, and the one spelling of their names and codes.

use std::borrow::Cow;

pub(crate) const UGC: &str = "UGC";
/// The NWS's fire zones, which reuse the codes of its public zones.
pub(crate) const UGC_FIRE: &str = "UGC-FIRE";
pub(crate) const SAME: &str = "SAME";
pub(crate) const FIPS: &str = "FIPS";
pub(crate) const EMMA: &str = "EMMA_ID";
pub(crate) const NUTS: &str = "NUTS";
pub(crate) const NUTS3: &str = "NUTS3";
pub(crate) const SGC: &str = "SGC";
pub(crate) const CPEAS: &str = "CPEAS";
pub(crate) const SUBDIVISION: &str = "ISO3166-2";
pub(crate) const COUNTRY: &str = "ISO3166-1";

/// How much ground one code of a scheme tends to name, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grain {
    Zone,
    PartOfCounty,
    District,
    Unfamiliar,
    County,
    Region,
    State,
    Country,
}

/// Where the country of a scheme's codes is found.
#[derive(Clone, Copy)]
pub(crate) enum Home {
    In(&'static str),
    /// In the code's first letters.
    Prefix,
}

pub(crate) struct Known {
    pub(crate) name: &'static str,
    /// Its names in capitals and digits alone. `*` is any text.
    spellings: &'static [&'static str],
    pub(crate) grain: Grain,
    pub(crate) home: Home,
    /// The form of a code: `A` is a letter, `9` a digit, `X` either, and a last `*` any text.
    pub(crate) form: Option<&'static str>,
    /// The properties that hold the code in its publisher's files, the finest first.
    pub(crate) properties: &'static [&'static str],
}

const fn scheme(
    name: &'static str,
    spellings: &'static [&'static str],
    grain: Grain,
    home: Home,
    form: Option<&'static str>,
    properties: &'static [&'static str],
) -> Known {
    Known { name, spellings, grain, home, form, properties }
}

#[rustfmt::skip]
pub(crate) static KNOWN: &[Known] = {
    use Grain::*;
    use Home::*;
    &[
        scheme(UGC, &["UGC"], District, In("US"), Some("AAA999"), &[]),
        scheme(UGC_FIRE, &["UGCFIRE"], Zone, In("US"), Some("AAA999"), &[]),
        scheme(SAME, &["SAME", "FIPS6"], County, In("US"), Some("999999"), &[]),
        scheme(FIPS, &["FIPS"], County, Prefix, Some("AA99"), &[]),
        scheme(EMMA, &["EMMAID"], District, Prefix, Some("AA9*"), &["EMMA_ID"]),
        scheme(NUTS, &["NUTS", "NUTSID"], Region, Prefix, Some("AA*"), &["NUTS_ID"]),
        scheme(NUTS3, &["NUTS3"], County, Prefix, Some("AAXXX"), &["NUTS_ID"]),
        scheme("NUTS2", &["NUTS2"], Region, Prefix, Some("AAXX"), &["NUTS_ID"]),
        scheme("NUTS1", &["NUTS1"], State, Prefix, Some("AAX"), &["NUTS_ID"]),
        scheme("WARNCELLID", &["WARNCELLID", "WARNCELL"], Zone, In("DE"), Some("999999999"), &["WARNCELLID"]),
        scheme("CLC", &["CLC", "LAYEREC*CLC"], District, In("CA"), Some("999999"), &["CLC"]),
        scheme(SGC, &["SGC", "PROFILECAPCPLOCATION*"], County, In("CA"), None, &["CSDUID", "CDUID", "PRUID"]),
        scheme("AMOC-AreaCode", &["AMOC", "AMOCAREACODE"], District, In("AU"), None, &["AAC"]),
        scheme(CPEAS, &["CPEAS", "CPEASGEOGRAPHICCODE"], District, In("CN"), Some("999999999999"),
            &["dt_adcode", "ct_adcode", "pr_adcode"]),
        scheme("Taiwan_Geocode", &["TAIWANGEOCODE*"], District, In("TW"), None, &["VILLCODE", "TOWNCODE", "nTown103"]),
        scheme("LGD", &["LGD", "LGDDISTRICTCODE"], District, In("IN"), None, &["Dist_LGD"]),
        scheme("CISORP", &["CISORP"], Zone, In("CZ"), None, &[]),
        scheme(SUBDIVISION, &["*ISO31662", "HTTP*ISOORGISOCOUNTRYCODESHTML"], State, Prefix, Some("AA-X*"),
            &["ISO3166-2", "iso_3166_2"]),
        scheme(COUNTRY, &["ISO3166", "ISO31661", "ISO31661ALPHA*"], Country, Prefix, Some("AA"), &[]),
    ]
};

/// The scheme that goes by this `valueName`.
pub(crate) fn known(name: &str) -> Option<&'static Known> {
    let name: String = name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_uppercase()).collect();
    let is_spelled = |spelling: &&str| match spelling.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end),
        None => name == *spelling,
    };
    KNOWN.iter().find(|scheme| scheme.spellings.iter().any(is_spelled))
}

/// Our name for a scheme. That of an unfamiliar one is its own, in capitals.
pub(crate) fn name(given: &str) -> Cow<'static, str> {
    known(given).map_or_else(|| Cow::Owned(given.trim().to_uppercase()), |scheme| Cow::Borrowed(scheme.name))
}

/// The scheme that a code is filed under, where its form tells more than the name did.
pub(crate) fn narrowed<'a>(scheme: &'a str, code: &str) -> &'a str {
    match (scheme, code.len()) {
        (NUTS, 3) => "NUTS1",
        (NUTS, 4) => "NUTS2",
        (NUTS, 5) => NUTS3,
        // MeteoAlarm's FIPS codes start with letters.
        (FIPS, _) if fits(code, "99999*") => SAME,
        _ => scheme,
    }
}

/// Our spelling of a code.
pub(crate) fn code(scheme: &str, given: &str) -> String {
    let code = given.trim().to_uppercase();
    match scheme {
        SAME if fits(&code, "99999") => format!("0{code}"),
        CPEAS if fits(&code, "999999") => format!("{code}000000"),
        SUBDIVISION => code.replace('_', "-"),
        _ => code,
    }
}

/// Whether `code` has a [form](Known::form).
pub(crate) fn fits(code: &str, form: &str) -> bool {
    let start = form.trim_end_matches('*');
    let has_length = code.len() == start.len() || (code.len() > start.len() && start.len() < form.len());
    has_length
        && code.bytes().zip(start.bytes()).all(|(byte, kind)| match kind {
            b'A' => byte.is_ascii_uppercase(),
            b'9' => byte.is_ascii_digit(),
            b'X' => byte.is_ascii_alphanumeric(),
            _ => byte == kind,
        })
}

/// The ISO 3166 code of the country that a code lies in.
pub(crate) fn country<'a>(scheme: &str, code: &'a str) -> Option<&'a str> {
    match (known(scheme)?.home, scheme) {
        (Home::In(country), _) => Some(country),
        (Home::Prefix, COUNTRY) => Some(code),
        // A bare `SA` may be South Australia.
        (Home::Prefix, SUBDIVISION) => code.split_once('-').map(|(country, _)| country),
        // FIPS has country codes of its own, and only Ireland's is known to be in use.
        (Home::Prefix, FIPS) => code.starts_with("EI").then_some("IE"),
        (Home::Prefix, _) => code.get(..2).map(|prefix| if prefix == "EI" { "IE" } else { prefix }),
    }
}

/// The codes that hold this one, from the smallest, in the schemes whose codes nest.
pub(crate) fn parents(scheme: &str, code: &str) -> Vec<String> {
    let starts = [4, 2].into_iter().filter_map(|length| code.get(..length));
    match scheme {
        SGC => starts.map(str::to_owned).collect(),
        CPEAS => code.get(..6).into_iter().chain(starts).map(|start| format!("{start:0<12}")).collect(),
        _ => Vec::new(),
    }
}

//! The HTML entities that turn up in alerts.

/// The names of U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
    deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
    Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml \
    ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
    eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
const OTHER_NAMES: &str = "OElig oelig Scaron scaron Yuml ensp emsp thinsp ndash mdash lsquo rsquo sbquo ldquo rdquo \
    bdquo dagger bull hellip permil prime Prime lsaquo rsaquo euro trade larr uarr rarr darr minus asymp ne le ge mu";
const OTHER_CHARACTERS: &str = "ŒœŠšŸ\u{2002}\u{2003}\u{2009}–—‘’‚“”„†•…‰′″‹›€™←↑→↓−≈≠≤≥μ";

/// The character that an HTML entity of this name stands for.
pub(crate) fn character(name: &str) -> Option<char> {
    static TABLE: std::sync::LazyLock<std::collections::BTreeMap<&str, char>> = std::sync::LazyLock::new(|| {
        LATIN_1
            .split(' ')
            .zip('\u{A0}'..='\u{FF}')
            .chain(OTHER_NAMES.split(' ').zip(OTHER_CHARACTERS.chars()))
            .collect()
    });
    TABLE.get(name).copied()
}

/// Whether `&name;` or `&#name;` would be a reference in HTML.
pub(crate) fn is_name_or_number(name: &str) -> bool {
    let is_number =
        name.parse::<u32>().is_ok() || name.strip_prefix('x').is_some_and(|hex| u32::from_str_radix(hex, 16).is_ok());
    is_number || matches!(name, "amp" | "lt" | "gt" | "quot" | "apos") || character(name).is_some()
}

#[test]
fn names_and_characters_line_up() {
    assert_eq!(
        ["nbsp", "eacute", "yuml", "OElig", "euro", "mu"].map(character),
        ['\u{A0}', 'é', 'ÿ', 'Œ', '€', 'μ'].map(Some)
    );
}

//! The built-in types that the generator supports.

use crate::pattern::Pattern;
use std::sync::OnceLock;

/// The variants are those of the readers' `Datatype`. Every built-in type is one, with facets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Datatype {
    String,
    Language,
    LanguageOrEmpty,
    Name,
    NcName,
    NmToken,
    AnyUri,
    Boolean,
    Decimal,
    Integer,
    Float,
    Double,
    DateTime,
    Date,
    Time,
    Duration,
    HexBinary,
    Base64Binary,
    List,
}

/// The name that stands for the anonymous type of `xml:lang`.
pub(crate) const XML_LANG: &str = "language, or nothing";

pub(crate) fn datatype(builtin: &str) -> Option<Datatype> {
    Some(match builtin {
        "string" | "normalizedString" | "token" => Datatype::String,
        "language" => Datatype::Language,
        XML_LANG => Datatype::LanguageOrEmpty,
        "Name" => Datatype::Name,
        "NCName" => Datatype::NcName,
        "NMTOKEN" => Datatype::NmToken,
        "anyURI" => Datatype::AnyUri,
        "boolean" => Datatype::Boolean,
        "decimal" => Datatype::Decimal,
        "float" => Datatype::Float,
        "double" => Datatype::Double,
        "dateTime" => Datatype::DateTime,
        "date" => Datatype::Date,
        "time" => Datatype::Time,
        "duration" => Datatype::Duration,
        "hexBinary" => Datatype::HexBinary,
        "base64Binary" => Datatype::Base64Binary,
        _ => integer_range(builtin).map(|_| Datatype::Integer)?,
    })
}

/// The least and the greatest value of an integer type.
pub(crate) fn integer_range(builtin: &str) -> Option<(Option<i128>, Option<i128>)> {
    let signed = |bits: u32| (Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    Some(match builtin {
        "integer" => (None, None),
        "nonNegativeInteger" => (Some(0), None),
        "positiveInteger" => (Some(1), None),
        "nonPositiveInteger" => (None, Some(0)),
        "negativeInteger" => (None, Some(-1)),
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}

const DAY: &str = concat!(
    "-?([1-9][0-9]{3,}|0[0-9]{3})-",
    "((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-9])|(0[13-9]|1[0-2])-30|(0[13578]|1[02])-31)",
);
const CLOCK: &str = r"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)";
const ZONE: &str = "(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?";
const UNSIGNED: &str = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)";
const LANGUAGE: &str = "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*";

impl Datatype {
    /// Whether its values are their spellings, so that an enumeration of them can be a Rust enum.
    pub(crate) fn is_textual(self) -> bool {
        use Datatype::*;
        matches!(self, String | Language | LanguageOrEmpty | Name | NcName | NmToken | AnyUri)
    }

    pub(crate) fn is_decimal(self) -> bool {
        matches!(self, Self::Decimal | Self::Integer)
    }

    pub(crate) fn is_number(self) -> bool {
        self.is_decimal() || matches!(self, Self::Float | Self::Double)
    }

    pub(crate) fn is_ordered(self) -> bool {
        self.is_number() || matches!(self, Self::DateTime | Self::Date | Self::Time | Self::Duration)
    }

    pub(crate) fn has_length(self) -> bool {
        !self.is_ordered() && self != Self::Boolean
    }

    pub(crate) fn is_ascii(self) -> bool {
        !matches!(self, Self::String | Self::Name | Self::NcName | Self::NmToken | Self::AnyUri | Self::List)
    }

    /// Whether `text` spells a value. The readers parse where this matches a pattern, so a
    /// fixture does not share their mistakes. Leap years and odd URIs are left to the samples.
    pub(crate) fn accepts(self, text: &str) -> bool {
        static PATTERNS: [OnceLock<Option<Pattern>>; Datatype::List as usize + 1] = [const { OnceLock::new() }; _];
        let pattern = PATTERNS[self as usize].get_or_init(|| self.spellings().try_into().ok());
        pattern.as_ref().is_some_and(|pattern| pattern.matches(text)) && !self.samples().1.contains(&text)
    }

    fn spellings(self) -> String {
        match self {
            Self::String | Self::List => r"[\s\S]*".to_owned(),
            Self::Language => LANGUAGE.to_owned(),
            Self::LanguageOrEmpty => format!("({LANGUAGE})?"),
            Self::Name => r"\i\c*".to_owned(),
            Self::NcName => r"[\i-[:]][\c-[:]]*".to_owned(),
            Self::NmToken => r"\c+".to_owned(),
            Self::AnyUri => {
                let rest = r"([^%#\[\]]|%[0-9a-fA-F]{2})*";
                format!(r"([a-zA-Z][a-zA-Z0-9+.\-]*:{rest}|[^%#\[\]:/?]*([/?]{rest})?)(#{rest})?")
            }
            Self::Boolean => "true|false|1|0".to_owned(),
            Self::Decimal => format!("[+-]?{UNSIGNED}"),
            Self::Integer => "[+-]?[0-9]+".to_owned(),
            Self::Float | Self::Double => format!("[+-]?{UNSIGNED}([eE][+-]?[0-9]+)?|-?INF|NaN"),
            Self::DateTime => format!("{DAY}T{CLOCK}{ZONE}"),
            Self::Date => format!("{DAY}{ZONE}"),
            Self::Time => format!("{CLOCK}{ZONE}"),
            Self::Duration => {
                let time = format!("T(([0-9]+H)?([0-9]+M)?{UNSIGNED}S|([0-9]+H)?[0-9]+M|[0-9]+H)");
                format!("-?P((([0-9]+Y)?([0-9]+M)?[0-9]+D|([0-9]+Y)?[0-9]+M|[0-9]+Y)({time})?|{time})")
            }
            Self::HexBinary => "([0-9a-fA-F]{2})*".to_owned(),
            Self::Base64Binary => {
                let symbol = "([A-Za-z0-9+/] ?)";
                format!("({symbol}{{4}})*({symbol}{{2}}[AEIMQUYcgkosw048] ?=|{symbol}[AQgw] ?= ?=)?")
            }
        }
    }

    /// Texts that it has, the most ordinary first, and near misses.
    pub(crate) fn samples(self) -> (&'static [&'static str], &'static [&'static str]) {
        match self {
            Self::String | Self::List => (&["text", "two  words", "a\tb", "<é&\"'>"], &[]),
            Self::Language | Self::LanguageOrEmpty => (&["pt-BR", "pt", "x-1"], &["pt_BR", "1", "abcdefghi"]),
            Self::Name => (&["name", "a:b", "_é-1"], &["1a", "a b"]),
            Self::NcName => (&["name", "_é-1"], &["a:b", "-a"]),
            Self::NmToken => (&["token", "1:a.b"], &["a b", "a,b"]),
            Self::AnyUri => (&["https://example.org/a", "a", "urn:a:b#c"], &["a#b#c"]),
            Self::Boolean => (&["true", "false", "1", "0"], &["True", "2"]),
            Self::Decimal => (&["1.5", "1", "-0.25", "+.5", "012.50", "0"], &["1e2", "1,5", "."]),
            Self::Integer => (&["1", "10", "-1", "007", "0"], &["1.0", "-"]),
            Self::Float | Self::Double => (&["1.5", "-1E-2", "1.e3", "0", "INF", "-INF", "NaN"], &["inf", "e3", "0x1"]),
            Self::DateTime => (
                &["2030-01-02T03:04:05+06:00", "2030-01-02T03:04:05Z", "2030-01-02T03:04:05", "2028-02-29T23:59:59.5Z"],
                &["2030-02-29T03:04:05Z", "2030-01-02", "2030-01-02T03:04:05+14:01"],
            ),
            Self::Date => {
                (&["2030-01-02", "2028-02-29Z", "1999-12-31-06:00"], &["2030-02-29", "2030-1-2", "0000-01-02"])
            }
            Self::Time => (&["03:04:05", "12:00:00.25Z", "15:59:59+06:00"], &["03:04", "24:00:01", "03:04:60"]),
            Self::Duration => {
                (&["PT1H", "P1Y2M3DT4H5M6.5S", "-P1D", "PT0S", "P40D"], &["P", "P1DT", "P1H", "P1M1Y", "P1.5D"])
            }
            Self::HexBinary => (&["0fB7", "00"], &["abc", "0g"]),
            Self::Base64Binary => (&["YWJj", "YQ==", "YW Jj YWI="], &["YWJ", "YR==", "Y=Jj"]),
        }
    }
}

//! Simple types, and which texts they have.

use super::builtins::{self, Datatype};
use super::{Aside, is_default};
use crate::pattern::{self, Pattern, Ranges};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Simple {
    /// The built-in type that it derives from, or `list`.
    pub builtin: String,
    #[serde(skip_serializing_if = "is_default")]
    pub item: Option<Box<Simple>>,
    #[serde(skip_serializing_if = "is_default")]
    pub white_space: WhiteSpace,
    #[serde(skip_serializing_if = "is_default")]
    pub facets: Vec<Facet>,
    /// The values of an enumeration that becomes a Rust enum.
    #[serde(skip_serializing_if = "is_default")]
    pub variants: Vec<Variant>,
    /// What an empty element stands for.
    #[serde(skip_serializing_if = "is_default")]
    pub default: Option<String>,
    #[serde(skip)]
    pub is_builtin: Aside<bool>,
    /// The name of its enum, and the stem of its table's.
    #[serde(skip)]
    pub rust: Aside<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum WhiteSpace {
    #[default]
    Preserve,
    Replace,
    Collapse,
}

/// The variants are those of the readers' `Facet`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Facet {
    MinLength(usize),
    MaxLength(usize),
    MinInclusive(String),
    MinExclusive(String),
    MaxInclusive(String),
    MaxExclusive(String),
    TotalDigits(usize),
    FractionDigits(usize),
    OneOf(Vec<String>),
    Pattern(Box<Pattern>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Variant {
    pub text: String,
    #[serde(skip)]
    pub doc: Aside<String>,
}

/// `Err` holds the kind of fault, as a fixture names it.
pub(crate) type Verdict = Result<(), &'static str>;

const SPACES: [char; 4] = [' ', '\t', '\n', '\r'];

impl WhiteSpace {
    pub(crate) fn apply(self, text: &str) -> String {
        match self {
            Self::Preserve => text.to_owned(),
            Self::Replace => text.replace(SPACES, " "),
            Self::Collapse => text.split(SPACES).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
        }
    }
}

impl Simple {
    pub(crate) fn builtin(name: &str) -> Option<Self> {
        let white_space = match name {
            "string" => WhiteSpace::Preserve,
            "normalizedString" => WhiteSpace::Replace,
            "NMTOKENS" => {
                return Some(Self { facets: vec![Facet::MinLength(1)], ..Self::list(Self::builtin("NMTOKEN")?) });
            }
            _ => builtins::datatype(name).map(|_| WhiteSpace::Collapse)?,
        };
        Some(Self { builtin: name.to_owned(), white_space, is_builtin: Aside(true), ..Self::default() })
    }

    pub(crate) fn list(item: Self) -> Self {
        Self {
            builtin: "list".to_owned(),
            item: Some(item.into()),
            white_space: WhiteSpace::Collapse,
            ..Self::default()
        }
    }

    pub(crate) fn datatype(&self) -> Datatype {
        builtins::datatype(&self.builtin).unwrap_or(Datatype::List)
    }

    pub(crate) fn is_enum(&self) -> bool {
        !self.variants.is_empty()
    }

    /// Its own facets, after those that its built-in type and its variants imply.
    pub(crate) fn all_facets(&self) -> Vec<Facet> {
        let (least, greatest) = builtins::integer_range(&self.builtin).unwrap_or_default();
        let implied = [
            least.map(|least| Facet::MinInclusive(least.to_string())),
            greatest.map(|greatest| Facet::MaxInclusive(greatest.to_string())),
            self.is_enum().then(|| Facet::OneOf(self.variants.iter().map(|variant| variant.text.clone()).collect())),
        ];
        implied.into_iter().flatten().chain(self.facets.iter().cloned()).collect()
    }

    /// Its only pattern, if that has a fixed length and can match only ASCII here.
    pub(crate) fn ascii_pattern(&self) -> Option<(&Pattern, Vec<Ranges>)> {
        let [Facet::Pattern(only)] = &self.facets[..] else { return None };
        let positions = only.positions()?;
        let narrowed: Vec<_> = positions.iter().map(|ranges| pattern::ascii(ranges)).collect();
        let is_exact =
            self.datatype().is_ascii() || (self.white_space == WhiteSpace::Preserve && narrowed == positions);
        is_exact.then_some((only, narrowed))
    }

    /// Whether an element's shape can say all about it.
    pub(crate) fn fits_shape(&self) -> bool {
        let base_fits = match self.builtin.as_str() {
            "string" => self.white_space == WhiteSpace::Preserve,
            "list" => self.item.as_deref() == Self::builtin("string").as_ref(),
            other => matches!(other, "dateTime" | "decimal" | "integer" | "language" | "anyURI"),
        };
        let enum_fits = !self.is_enum() || (self.builtin == "string" && self.default.is_none());
        base_fits && enum_fits && (self.facets.is_empty() || self.ascii_pattern().is_some())
    }

    /// What the readers should say of `text`, if that is beyond doubt.
    pub(crate) fn judge(&self, text: &str) -> Option<Verdict> {
        let value = self.white_space.apply(self.default.as_deref().filter(|_| text.is_empty()).unwrap_or(text));
        let mut verdicts = vec![Some(if self.datatype().accepts(&value) { Ok(()) } else { Err("type") })];
        if let Some(item) = &self.item {
            verdicts.extend(value.split(' ').filter(|word| !word.is_empty()).map(|word| item.judge(word)));
        }
        verdicts.extend(self.all_facets().iter().map(|facet| {
            let kind = match facet {
                Facet::OneOf(_) => "enum",
                Facet::Pattern(_) => "pattern",
                _ => "type",
            };
            facet.admits(self.datatype(), &value).map(|admits| if admits { Ok(()) } else { Err(kind) })
        }));
        verdicts.into_iter().find(|verdict| *verdict != Some(Ok(()))).unwrap_or(Some(Ok(())))
    }
}

impl Facet {
    pub(crate) fn admits(&self, datatype: Datatype, value: &str) -> Option<bool> {
        let order = |bound: &str| compare(datatype, value, bound);
        let length = || match datatype {
            Datatype::List => value.split(' ').filter(|word| !word.is_empty()).count(),
            Datatype::HexBinary => value.len() / 2,
            Datatype::Base64Binary => value.replace([' ', '='], "").len() * 3 / 4,
            _ => value.chars().count(),
        };
        let (whole, fraction) = value.split_once('.').unwrap_or((value, ""));
        let fraction_digits = fraction.trim_end_matches('0').len();
        Some(match self {
            Self::MinLength(least) => length() >= *least,
            Self::MaxLength(most) => length() <= *most,
            Self::MinInclusive(bound) => order(bound)?.is_ge(),
            Self::MinExclusive(bound) => order(bound)?.is_gt(),
            Self::MaxInclusive(bound) => order(bound)?.is_le(),
            Self::MaxExclusive(bound) => order(bound)?.is_lt(),
            Self::TotalDigits(most) => whole.trim_start_matches(['+', '-', '0']).len() + fraction_digits <= *most,
            Self::FractionDigits(most) => fraction_digits <= *most,
            Self::OneOf(values) if values.iter().any(|listed| listed == value) => true,
            Self::OneOf(values) => {
                values.iter().map(|listed| order(listed)).collect::<Option<Vec<_>>>()?.contains(&Ordering::Equal)
            }
            Self::Pattern(pattern) => pattern.matches(value),
        })
    }
}

/// Compares two values where that is plain to see. For a type with no order only equality counts.
pub(crate) fn compare(datatype: Datatype, a: &str, b: &str) -> Option<Ordering> {
    match datatype {
        Datatype::Float | Datatype::Double if a == "NaN" || b == "NaN" => None,
        _ if a == b => Some(Ordering::Equal),
        Datatype::Decimal | Datatype::Integer => Some(in_billionths(a)?.cmp(&in_billionths(b)?)),
        Datatype::Float => a.parse::<f32>().ok()?.partial_cmp(&b.parse().ok()?),
        Datatype::Double => a.parse::<f64>().ok()?.partial_cmp(&b.parse().ok()?),
        Datatype::DateTime | Datatype::Date | Datatype::Time => {
            let layout = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "0");
            let zone = |text: &str| {
                text.get(text.len().saturating_sub(6)..)
                    .filter(|end| end.starts_with(['+', '-']) && end.contains(':'))
                    .map(str::to_owned)
            };
            let year = |text: &str| text.split('-').next()?.parse::<i64>().ok();
            let alike = layout(a) == layout(b) && zone(a) == zone(b) && !a.starts_with('-');
            let ends_day = |text: &str| text.contains("24:00:00");
            if alike && !ends_day(a) && !ends_day(b) {
                return Some(a.cmp(b));
            }
            Some(year(a)? - year(b)?).filter(|years| years.abs() > 1).map(|years| years.cmp(&0))
        }
        Datatype::Duration => {
            let (a, b) = (rough_seconds(a)?, rough_seconds(b)?);
            a.partial_cmp(&b).filter(|_| (a - b).abs() > a.abs().max(b.abs()) / 8.0)
        }
        Datatype::Boolean => Some(matches!(a, "true" | "1").cmp(&matches!(b, "true" | "1"))),
        Datatype::HexBinary => Some(a.to_lowercase().cmp(&b.to_lowercase())),
        Datatype::Base64Binary => Some(a.replace(' ', "").cmp(&b.replace(' ', ""))),
        Datatype::List => Some(a.split(' ').count().cmp(&b.split(' ').count())).filter(|order| order.is_ne()),
        _ => Some(a.cmp(b)),
    }
}

pub(crate) fn in_billionths(decimal: &str) -> Option<i128> {
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    format!("{whole}{fraction:0<9}").parse().ok().filter(|_| fraction.len() <= 9)
}

fn rough_seconds(duration: &str) -> Option<f64> {
    let (mut seconds, mut in_time) = (0.0, false);
    for field in duration.trim_start_matches(['-', 'P']).split_inclusive(|c: char| c.is_ascii_uppercase()) {
        let (number, unit) = field.split_at_checked(field.len() - 1)?;
        let unit = match unit {
            "T" => {
                in_time = true;
                continue;
            }
            "Y" => 31_557_600.0,
            "M" if !in_time => 2_629_800.0,
            "D" => 86_400.0,
            "H" => 3600.0,
            "M" => 60.0,
            _ => 1.0,
        };
        seconds += number.parse::<f64>().ok()? * unit;
    }
    Some(if duration.starts_with('-') { -seconds } else { seconds })
}

/// As a schema's author would say it.
impl fmt::Display for Facet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinLength(length) => write!(f, "minLength {length}"),
            Self::MaxLength(length) => write!(f, "maxLength {length}"),
            Self::MinInclusive(bound) => write!(f, "minInclusive {bound}"),
            Self::MinExclusive(bound) => write!(f, "minExclusive {bound}"),
            Self::MaxInclusive(bound) => write!(f, "maxInclusive {bound}"),
            Self::MaxExclusive(bound) => write!(f, "maxExclusive {bound}"),
            Self::TotalDigits(digits) => write!(f, "totalDigits {digits}"),
            Self::FractionDigits(digits) => write!(f, "fractionDigits {digits}"),
            Self::OneOf(values) => write!(f, "the restriction to `{}`", values.join("`, `")),
            Self::Pattern(pattern) => write!(f, "the pattern `{}`", pattern.source),
        }
    }
}

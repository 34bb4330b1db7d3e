use super::is_any_uri;

/// The XSD types that the schemas use, and `List` for a list of strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "named after the XSD types")]
pub enum Builtin {
    String,
    List,
    DateTime,
    Decimal,
    Integer,
    Language,
    AnyUri,
}

impl Builtin {
    /// The type's name in XML Schema.
    pub fn name(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::List => "list",
            Self::DateTime => "dateTime",
            Self::Decimal => "decimal",
            Self::Integer => "integer",
            Self::Language => "language",
            Self::AnyUri => "anyURI",
        }
    }

    /// Whether `text`, already trimmed, is a value of this type.
    pub fn accepts(self, text: &str) -> bool {
        let unsigned = || text.strip_prefix(['+', '-']).unwrap_or(text);
        match self {
            Self::String | Self::List => true,
            Self::DateTime => check_date_time(text).is_some(),
            Self::Decimal => {
                let (whole, fraction) = unsigned().split_once('.').unwrap_or((unsigned(), ""));
                whole.len() + fraction.len() > 0 && all_digits(whole) && all_digits(fraction)
            }
            Self::Integer => !unsigned().is_empty() && all_digits(unsigned()),
            Self::Language => text.as_bytes().split(|byte| *byte == b'-').enumerate().all(|(index, part)| {
                let allowed = |byte: &u8| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit());
                (1..=8).contains(&part.len()) && part.iter().all(allowed)
            }),
            Self::AnyUri => is_any_uri(text),
        }
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Takes `separator` and two digits from the front of `rest`.
fn field(rest: &mut &[u8], separator: u8) -> Option<u8> {
    match *rest.split_off(..3)? {
        [found, tens @ b'0'..=b'9', units @ b'0'..=b'9'] if found == separator => {
            Some((tens - b'0') * 10 + (units - b'0'))
        }
        _ => None,
    }
}

fn check_date_time(text: &str) -> Option<()> {
    let text = text.strip_prefix('-').unwrap_or(text);
    let (digits, rest) = text.split_at(text.bytes().position(|byte| !byte.is_ascii_digit())?);
    let padded_to_four = digits.len() == 4 || (digits.len() > 4 && !digits.starts_with('0'));
    let year = digits.parse::<i64>().ok().filter(|year| *year != 0 && padded_to_four)?;
    let rest = &mut rest.as_bytes();
    let (month, day) = (field(rest, b'-')?, field(rest, b'-')?);
    let (hour, minute, second) = (field(rest, b'T')?, field(rest, b':')?, field(rest, b':')?);
    let mut whole_second = true;
    if let [b'.', fraction @ ..] = *rest {
        let length = fraction.iter().take_while(|byte| byte.is_ascii_digit()).count();
        whole_second = fraction[..length].iter().all(|digit| *digit == b'0');
        *rest = (length > 0).then(|| &fraction[length..])?;
    }
    let zone_fits = match **rest {
        [] | [b'Z'] => true,
        [sign @ (b'+' | b'-'), _, _, _, _, _] => {
            matches!((field(rest, sign)?, field(rest, b':')?), (0..14, 0..60) | (14, 0))
        }
        _ => false,
    };
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return None,
    };
    let time_fits = matches!((hour, minute, second, whole_second), (0..24, 0..60, 0..60, _) | (24, 0, 0, true));
    (zone_fits && time_fits && (1..=days).contains(&day)).then_some(())
}

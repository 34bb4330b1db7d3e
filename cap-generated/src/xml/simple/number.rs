//! Numbers, compared digit by digit because XML Schema's decimals have no limit of size.

use crate::xml::Builtin;
use std::cmp::Ordering;

/// A decimal without its leading and trailing zeros.
pub(super) struct Decimal<'a> {
    is_negative: bool,
    whole: &'a str,
    fraction: &'a str,
}

impl<'a> Decimal<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let unsigned = text.trim_start_matches(['+', '-']);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        Self { is_negative: text.starts_with('-') && whole.len() + fraction.len() > 0, whole, fraction }
    }

    pub(super) fn total_digits(&self) -> usize {
        self.whole.len() + self.fraction.len()
    }

    pub(super) fn fraction_digits(&self) -> usize {
        self.fraction.len()
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let size = |number: &Self| (number.whole.len(), number.whole, number.fraction);
        match (self.is_negative, other.is_negative) {
            (false, false) => size(self).cmp(&size(other)),
            (true, true) => size(other).cmp(&size(self)),
            (ours, theirs) => theirs.cmp(&ours),
        }
    }
}

pub(super) fn is_float(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    matches!(text, "INF" | "-INF" | "NaN") || (Builtin::Decimal.accepts(mantissa) && Builtin::Integer.accepts(exponent))
}

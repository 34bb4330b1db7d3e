//! Decimal numbers, read and written exactly and without exponents.
//!
//! Forcing these inline, with their two callers in `Point`, saves 2% of the instructions of parsing
//! and of writing on the peer benchmark's alerts.

use std::io::Write;

const POWERS_OF_TEN: [f64; 20] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

/// Reads an `xs:decimal` at `*at` and moves past it. The result is what `str::parse` gives.
#[inline(always)]
pub(crate) fn take_decimal(text: &str, at: &mut usize) -> Option<f64> {
    let bytes = text.as_bytes();
    let (start, sign) = (*at, *bytes.get(*at)?);
    let first_digit = start + usize::from(sign == b'-' || sign == b'+');
    let mut mantissa = 0_u64;
    let point = take_digits(bytes, first_digit, &mut mantissa);
    *at = if bytes.get(point) == Some(&b'.') { take_many_digits(bytes, point + 1, &mut mantissa) } else { point };
    let decimals = (*at - point).saturating_sub(1);
    if !(1..=19).contains(&(point - first_digit + decimals)) || mantissa > 1 << 53 {
        return text.get(start..*at)?.parse().ok().filter(|value: &f64| value.is_finite());
    }
    // Both operands are exact, so the one division rounds correctly.
    let value = mantissa as i64 as f64 / POWERS_OF_TEN[decimals];
    Some(if sign == b'-' { -value } else { value })
}

/// Appends the digits at `at` to `number`, and returns where they end.
#[inline(always)]
fn take_digits(bytes: &[u8], mut at: usize, number: &mut u64) -> usize {
    while let Some(digit @ 0..10) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        *number = number.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    at
}

/// The same, up to eight digits at a time and without a branch on how many there are.
#[inline(always)]
fn take_many_digits(bytes: &[u8], mut at: usize, number: &mut u64) -> usize {
    const SCALES: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
    while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let digits = u64::from_le_bytes(*block) ^ (EACH_BYTE * 0x30);
        let not_digits = (digits | digits.wrapping_add(EACH_BYTE * 0x76)) & (EACH_BYTE * 0x80);
        let count = not_digits.trailing_zeros() / 8;
        let digits = digits.checked_shl(64 - 8 * count).unwrap_or(0);
        let twos = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (twos.wrapping_mul(100) + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
        let value = (fours & 0xFFFF) * 10_000 + (fours >> 32);
        *number = number.wrapping_mul(SCALES[count as usize]).wrapping_add(value);
        at += count as usize;
        if count < 8 {
            return at;
        }
    }
    take_digits(bytes, at, number)
}

/// Reads a whole text as an `xs:decimal`.
pub(crate) fn parse_decimal(text: &str) -> Option<f64> {
    let mut at = 0;
    take_decimal(text, &mut at).filter(|_| at == text.len())
}

/// Reads a finite number, with or without an exponent.
pub(crate) fn parse_float(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Each number below 1000 as text, padded to four bytes, and its length.
const SMALL: [([u8; 4], u8); 1000] = {
    let (mut table, mut n) = ([([0; 4], 0); 1000], 0);
    while n < 1000 {
        let [a, b, c] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8];
        table[n] = match n {
            0..10 => ([c, b'.', 0, 0], 1),
            10..100 => ([b, c, b'.', 0], 2),
            _ => ([a, b, c, b'.'], 3),
        };
        n += 1;
    }
    table
};

/// The eight decimal digits of `n` as bytes 0 to 9, the first in the lowest byte.
#[inline(always)]
fn eight_digits(n: u64) -> u64 {
    let fours = (n / 10_000) | (n % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (twos - tens * 10) << 8
}

/// Appends the shortest decimal that reads back as `value`: what `Display` gives.
#[inline(always)]
pub(crate) fn write_decimal(value: f64, out: &mut Vec<u8>) {
    // Coordinates mostly have eight decimals or fewer, and then integer arithmetic is exact.
    let size = value.abs();
    let scaled = (size * 1e8 + 0.5) as i64;
    if size >= 1000.0 || scaled as f64 / 1e8 != size {
        return write_long_decimal(value, out);
    }
    let (whole, whole_length) = SMALL[(scaled as u64 / 100_000_000) as usize % SMALL.len()];
    let digits = eight_digits(scaled as u64 % 100_000_000);
    let decimals = 8 - digits.leading_zeros() as usize / 8;
    let (start, sign) = (out.len(), usize::from(value.is_sign_negative()));
    let point = sign + usize::from(whole_length & 3);
    out.extend_from_slice(&[b'-'; 16]);
    let text = &mut out[start..start + 16];
    text[sign..sign + 4].copy_from_slice(&whole);
    text[point + 1..point + 9].copy_from_slice(&(digits | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
    out.truncate(start + point + decimals + usize::from(decimals > 0));
}

#[inline(never)]
fn write_long_decimal(value: f64, out: &mut Vec<u8>) {
    if (1e-4..1e15).contains(&value.abs()) {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value);
        out.extend_from_slice(text.strip_suffix(".0").unwrap_or(text).as_bytes());
    } else {
        // zmij would use an exponent. Writing to a vector cannot fail.
        let _ = write!(out, "{value}");
    }
}

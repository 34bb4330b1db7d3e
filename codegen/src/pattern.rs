use crate::error::unsupported;
use std::ops::RangeInclusive;
use std::str::Chars;

/// An XSD pattern of fixed length: ASCII literals, `\d` (ASCII digits), classes and `{n}`.
#[derive(Debug, PartialEq)]
pub struct Pattern {
    /// The pattern as written.
    pub source: String,
    /// The bytes allowed at each position.
    pub positions: Vec<Vec<RangeInclusive<u8>>>,
}

impl Pattern {
    pub(crate) fn parse(source: &str) -> Result<Self, String> {
        let positions = positions(source).ok_or_else(|| unsupported(format!("the xs:pattern `{source}`")))?;
        Ok(Self { source: source.to_owned(), positions })
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        let allowed = |(byte, ranges): (u8, &Vec<RangeInclusive<u8>>)| ranges.iter().any(|range| range.contains(&byte));
        text.len() == self.positions.len() && text.bytes().zip(&self.positions).all(allowed)
    }

    pub(crate) fn example(&self) -> String {
        let firsts = self.positions.iter().filter_map(|ranges| ranges.first());
        firsts.map(|range| char::from(*range.end())).collect()
    }
}

fn positions(source: &str) -> Option<Vec<Vec<RangeInclusive<u8>>>> {
    if !source.is_ascii() {
        return None;
    }
    let mut positions: Vec<Vec<RangeInclusive<u8>>> = Vec::new();
    let mut rest = source.chars();
    while let Some(next) = rest.next() {
        match next {
            '\\' => positions.push(vec![escape(&mut rest)?]),
            '[' => positions.push(class(until(&mut rest, ']')?)?),
            '{' => {
                let count: usize = until(&mut rest, '}')?.parse().ok()?;
                let repeated = positions.pop()?;
                positions.extend(std::iter::repeat_n(repeated, count));
            }
            '.' | '?' | '*' | '+' | '(' | ')' | '|' => return None,
            literal => positions.push(vec![literal as u8..=literal as u8]),
        }
    }
    Some(positions)
}

fn until<'a>(rest: &mut Chars<'a>, end: char) -> Option<&'a str> {
    let (inside, after) = rest.as_str().split_once(end)?;
    *rest = after.chars();
    Some(inside)
}

fn escape(rest: &mut Chars<'_>) -> Option<RangeInclusive<u8>> {
    match rest.next()? {
        'd' => Some(b'0'..=b'9'),
        literal if literal.is_ascii_punctuation() => Some(literal as u8..=literal as u8),
        _ => None,
    }
}

fn class(inside: &str) -> Option<Vec<RangeInclusive<u8>>> {
    if inside.is_empty() || inside.starts_with('^') || inside.contains('[') {
        return None;
    }
    let mut ranges = Vec::new();
    let mut rest = inside.chars();
    while let Some(first) = rest.next() {
        ranges.push(match (first, rest.as_str().as_bytes()) {
            ('\\', _) => escape(&mut rest)?,
            (_, &[b'-', last, ..]) => {
                rest.nth(1);
                first as u8..=last
            }
            _ => first as u8..=first as u8,
        });
    }
    Some(ranges)
}

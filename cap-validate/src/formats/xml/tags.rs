//! Where the tags of a text are: what [`Tokens`] would say, without reading each to its end.

use crate::formats::xml::markup::{Kind, Tokens, starts_name};
use wide::u8x16;

const BLOCK: usize = 64;

/// The kind and offset of each start, end and empty tag.
pub(super) struct Tags<'a> {
    bytes: &'a [u8],
    tokens: Tokens<'a>,
    block_start: usize,
    /// A bit for each `<` in the block that is still to come.
    openings: u64,
    /// The tags that start before this offset are not empty, being further than the next `<` from any `/>`.
    plain_until: usize,
}

impl<'a> Tags<'a> {
    pub(super) fn after_header(text: &'a str) -> Self {
        let tokens = Tokens::after_header(text);
        let start = tokens.at;
        let mut tags = Self { bytes: text.as_bytes(), tokens, block_start: 0, openings: 0, plain_until: 0 };
        tags.go_to(start);
        tags
    }

    #[inline]
    fn go_to(&mut self, offset: usize) {
        let rest = self.bytes.get(offset..).unwrap_or_default();
        self.block_start = offset;
        self.openings = match rest.first_chunk::<BLOCK>() {
            Some(block) => block.as_chunks().0.iter().rev().fold(0, |bits, part| {
                bits << 16 | u64::from(u8x16::from_array(*part).simd_eq(u8x16::splat(b'<')).to_bitmask())
            }),
            None => rest.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(*byte == b'<')),
        };
    }

    /// Reads the markup at `start` in full.
    #[inline(never)]
    fn read(&mut self, start: usize) -> Option<Kind> {
        /// So that a finding near the top does not cost a search of all the text.
        const LOOK_AHEAD: usize = 2048;
        self.tokens.at = start;
        let kind = self.tokens.next()?.kind;
        let end = self.tokens.at;
        self.go_to(end);
        if end > self.plain_until {
            let ahead = &self.bytes[end..self.bytes.len().min(end + LOOK_AHEAD)];
            let clear = &ahead[..memchr::memmem::find(ahead, b"/>").unwrap_or(ahead.len())];
            self.plain_until = end + memchr::memrchr(b'<', clear).unwrap_or(0);
        }
        Some(kind)
    }
}

impl Iterator for Tags<'_> {
    type Item = (Kind, usize);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if self.openings == 0 {
                let next = self.block_start + BLOCK;
                self.go_to(next + memchr::memchr(b'<', self.bytes.get(next..)?)?);
            }
            let start = self.block_start + self.openings.trailing_zeros() as usize;
            self.openings &= self.openings - 1;
            let kind = match *self.bytes.get(start + 1)? {
                b'/' => Kind::End,
                first if start < self.plain_until && starts_name(first) => Kind::Start,
                _ => self.read(start)?,
            };
            if matches!(kind, Kind::Start | Kind::Empty | Kind::End) {
                return Some((kind, start));
            }
        }
    }
}

#[test]
fn they_are_the_tags_among_the_tokens_of_any_text() {
    let long = "x".repeat(700);
    let pieces = [
        "<a>",
        "</a>",
        "<b/>",
        "<c d='/>'",
        "<",
        ">",
        "/>",
        "/",
        "'",
        "\"",
        "<!--",
        "-->",
        "<![CDATA[",
        "]]>",
        "<?p",
        "?>",
        "<!DOCTYPE a",
        "<?xml",
        "é",
        " ",
        "<é",
        "<1",
        &long,
    ];
    let mut state = 1_u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % below
    };
    for _ in 0..5000 {
        let choice = 2 + random(pieces.len() - 1);
        let piece = |_| if random(8) == 0 { &long } else { pieces[random(choice)] };
        let text: String = (0..60).map(piece).collect();
        let tags = Tokens::after_header(&text).filter(|token| token.opens() || token.kind == Kind::End);
        assert!(Tags::after_header(&text).eq(tags.map(|token| (token.kind, token.start))), "{text}");
    }
}

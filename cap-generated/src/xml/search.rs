//! Searches that look at sixteen bytes at a time. Most texts and gaps in an alert are shorter than
//! that, so these are inlined where a call to memchr would cost more than the search.

use wide::u8x16;

#[inline(always)]
fn is(block: u8x16, byte: u8) -> u8x16 {
    block.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
fn at_most(block: u8x16, byte: u8) -> u8x16 {
    block.min(u8x16::splat(byte)).simd_eq(block)
}

/// The last bytes of a text as a block, filled up with a letter.
#[inline(always)]
fn padded(rest: &[u8]) -> u8x16 {
    let mut block = [b'a'; 16];
    block.iter_mut().zip(rest).for_each(|(slot, byte)| *slot = *byte);
    u8x16::from_array(block)
}

/// The offset of the first byte above the space, or the length.
#[inline(always)]
pub(super) fn past_space(bytes: &[u8]) -> usize {
    let mut at = 0;
    while let Some(block) = bytes[at..].first_chunk() {
        let run = at_most(u8x16::from_array(*block), b' ').to_bitmask().trailing_ones() as usize;
        at += run;
        if run < 16 {
            return at;
        }
    }
    at + bytes[at..].iter().take_while(|byte| **byte <= b' ').count()
}

/// The offset of the first `<`, `&` or carriage return.
#[inline(always)]
pub(super) fn text_end(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    for block in bytes.as_chunks().0.iter().take(4).map(|block| u8x16::from_array(*block)) {
        let found = (is(block, b'<') | is(block, b'&') | is(block, b'\r')).to_bitmask();
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize);
        }
        at += 16;
    }
    Some(at + memchr::memchr3(b'<', b'&', b'\r', &bytes[at..])?)
}

/// Whether there is a control character that XML forbids, and whether there is a `]` or the byte EF.
pub(super) fn survey(bytes: &[u8]) -> (bool, bool) {
    let (blocks, rest) = bytes.as_chunks();
    let (mut control, mut suspect) = (u8x16::splat(0), u8x16::splat(0));
    let mut look = |block: u8x16| {
        // Tab and carriage return differ in one bit.
        control |= at_most(block, 0x1F) ^ (is(block, b'\n') | is(block | u8x16::splat(4), b'\r'));
        suspect |= is(block, b']') | is(block, 0xEF);
    };
    blocks.iter().for_each(|block| look(u8x16::from_array(*block)));
    look(padded(rest));
    (control.to_bitmask() != 0, suspect.to_bitmask() != 0)
}

#[test]
fn each_search_agrees_with_a_plain_loop_for_every_byte_and_place() {
    for (length, byte) in [1, 15, 16, 17, 70].into_iter().flat_map(|length| (0..=255).map(move |byte| (length, byte))) {
        for place in [0, length / 2, length - 1] {
            let mut bytes = vec![b' '; length];
            bytes[place] = byte;
            assert_eq!(past_space(&bytes), if byte > b' ' { place } else { length });
            assert_eq!(text_end(&bytes), b"<&\r".contains(&byte).then_some(place));
            assert_eq!(survey(&bytes), (!super::is_char(char::from(byte)), byte == b']' || byte == 0xEF));
        }
    }
}

//! The members of a gzip file as one stream, which knows how much of it has passed a checksum.

use crate::archive::inflate::{Inflater, Inflating};
use crate::archive::stream::{Room, Unpacked, cut_short, wrong_checksum};
use std::io::{self, Read};

const START: &[u8] = &[0x1F, 0x8B, 8];
const HAS_HEADER_CHECKSUM: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;

/// Unpacks up to the first damaged member. Gives the input from the next member on, if there is one.
pub fn unpack<'a>(bytes: &'a [u8], inflater: &mut Inflater, room: Room) -> (Unpacked, Option<&'a [u8]>) {
    let mut members = Members { body: inflater.start(bytes), in_member: false, given: 0, checked: 0 };
    let mut unpacked = room.drain(&mut members);
    unpacked.checked = members.checked;
    let (rest, is_damaged) = (members.body.rest, unpacked.fault.is_some() && !unpacked.is_cut_short());
    let next = if is_damaged { memchr::memmem::find(rest, START) } else { None };
    (unpacked, next.map(|at| &rest[at..]))
}

struct Members<'s, 'a> {
    body: Inflating<'s, 'a>,
    in_member: bool,
    given: usize,
    checked: usize,
}

impl Read for Members<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_member {
                // Tapes pad with zeros, and scripts add a line end.
                let rest = self.body.rest;
                let Some(start) = rest.iter().position(|byte| *byte != 0 && !byte.is_ascii_whitespace()) else {
                    return Ok(0);
                };
                let member = &rest[start..];
                if !member.starts_with(START) && !START.starts_with(member) {
                    return Err(io::Error::other("some of its bytes are no gzip member"));
                }
                self.body.restart(after_header(member).ok_or_else(cut_short)?);
                self.in_member = true;
            }
            let length = self.body.read(buffer)?;
            self.given += length;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let (trailer, rest) = self.body.rest.split_at_checked(8).ok_or_else(cut_short)?;
            (self.body.rest, self.in_member) = (rest, false);
            let (checksum, size) = (self.body.checksum().unwrap_or_default(), (self.given - self.checked) as u32);
            if !trailer.starts_with(&checksum.to_le_bytes()) || !trailer.ends_with(&size.to_le_bytes()) {
                return Err(wrong_checksum());
            }
            self.checked = self.given;
        }
    }
}

/// `None` if the header is cut short.
fn after_header(member: &[u8]) -> Option<&[u8]> {
    let (fixed, mut rest) = member.split_first_chunk::<10>()?;
    let has = |flag: u8| fixed[3] & flag != 0;
    if has(HAS_EXTRA) {
        let (length, extra) = rest.split_first_chunk::<2>()?;
        rest = extra.get(usize::from(u16::from_le_bytes(*length))..)?;
    }
    for text in [HAS_NAME, HAS_COMMENT] {
        if has(text) {
            rest = rest.get(memchr::memchr(0, rest)? + 1..)?;
        }
    }
    if has(HAS_HEADER_CHECKSUM) { rest.get(2..) } else { Some(rest) }
}

//! The members of a zip that has lost its directory, by the header in front of each.
//!
//! The zip library cannot do this for a zip that was written to a pipe, where each member's size
//! and checksum come after it, in a descriptor.

use crate::archive::inflate::Inflater;
use crate::archive::stream::{Room, Unpacked, cut_short};
use memchr::memmem;

const HEADER: &[u8] = b"PK\x03\x04";
const DESCRIPTOR: &[u8] = b"PK\x07\x08";
const STORED: usize = 0;
const DEFLATED: usize = 8;

pub struct Member<'a> {
    pub name: String,
    pub unpacked: Unpacked,
    /// The input after it.
    pub rest: &'a [u8],
}

fn number(bytes: &[u8], at: usize) -> Option<u32> {
    bytes.get(at..)?.first_chunk::<4>().copied().map(u32::from_le_bytes)
}

pub fn next_member<'a>(bytes: &'a [u8], inflater: &mut Inflater, room: Room) -> Option<Member<'a>> {
    let (header, rest) = bytes[memmem::find(bytes, HEADER)?..].split_at_checked(30)?;
    let short = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let (is_encrypted, has_descriptor) = (short(6) & 1 != 0, short(6) & 8 != 0);
    let (name, rest) = rest.split_at_checked(short(26))?;
    let (extra, body) = rest.split_at_checked(short(28))?;
    let (unpacked, checksum, rest) = match (short(8), is_encrypted) {
        (DEFLATED, false) => {
            let mut stream = inflater.start(body);
            let unpacked = room.drain(&mut stream);
            (unpacked, stream.checksum(), stream.rest)
        }
        (STORED, false) if has_descriptor => {
            let states_own_place = |at: &usize| number(body, at + 8).is_some_and(|size| size as usize == *at);
            stored(body, memmem::find_iter(body, DESCRIPTOR).find(states_own_place), room)
        }
        (STORED, false) => {
            // Zip64 moves the size to the extra field.
            let size = number(header, 18).filter(|size| *size != u32::MAX).or_else(|| number(extra, 4));
            stored(body, size.map(|size| size as usize), room)
        }
        _ => (Unpacked::failed(std::io::Error::other("it is encrypted, or neither stored nor deflated")), None, body),
    };
    let declared =
        if has_descriptor { number(rest.strip_prefix(DESCRIPTOR).unwrap_or(rest), 0) } else { number(header, 14) };
    Some(Member {
        name: String::from_utf8_lossy(name).into_owned(),
        unpacked: unpacked.check(checksum, declared),
        rest,
    })
}

/// The bytes, their checksum if they are all there, and what follows them.
fn stored(body: &[u8], size: Option<usize>, room: Room) -> (Unpacked, Option<u32>, &[u8]) {
    let Some((own, rest)) = size.and_then(|size| body.split_at_checked(size)) else {
        return (Unpacked { fault: Some(cut_short()), ..room.drain(body) }, None, &[]);
    };
    let mut crc = flate2::Crc::new();
    crc.update(own);
    (room.drain(own), Some(crc.sum()), rest)
}

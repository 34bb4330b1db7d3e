//! One inflater for all the members of an input.
//!
//! Its 40 kB of state are aligned, and glibc does not reuse such a block once small ones lie
//! around it. A new inflater for each member would cost that much for each alert that is kept.

use crate::archive::stream::{Exactly, Room, Unpacked, cut_short};
use flate2::{Crc, Decompress, FlushDecompress, Status};
use std::io::{self, Cursor, Read};
use zip::result::ZipResult;
use zip::{CompressionMethod, ZipArchive};

#[derive(Default)]
pub struct Inflater(Option<Decompress>);

impl Inflater {
    pub fn start<'a>(&mut self, packed: &'a [u8]) -> Inflating<'_, 'a> {
        let state = self.0.get_or_insert_with(|| Decompress::new(false));
        let mut stream = Inflating { state, rest: packed, crc: Crc::new(), has_ended: false };
        stream.restart(packed);
        stream
    }

    /// Unpacks a member of `archive`, which was opened from `bytes`.
    pub fn member(
        &mut self,
        archive: &mut ZipArchive<Cursor<&[u8]>>,
        bytes: &[u8],
        index: usize,
        room: Room,
    ) -> ZipResult<Unpacked> {
        let raw = archive.by_index_raw(index)?;
        let (left, declared) = (raw.size(), raw.crc32());
        let length = usize::try_from(raw.compressed_size()).unwrap_or(usize::MAX);
        let is_deflated = raw.compression() == CompressionMethod::Deflated && !raw.encrypted();
        let start = raw.data_start().and_then(|start| usize::try_from(start).ok()).filter(|_| is_deflated);
        drop(raw);
        let Some(packed) = start.and_then(|start| bytes.get(start..)) else {
            let stream = archive.by_index(index)?;
            return Ok(room.drain(Exactly { stream, left }));
        };
        let mut stream = self.start(&packed[..length.min(packed.len())]);
        let unpacked = room.drain(Exactly { stream: &mut stream, left }).check(stream.checksum(), Some(declared));
        // The directory comes last, so a member that ends early is damaged and not cut.
        Ok(Unpacked { fault: unpacked.fault.map(io::Error::other), ..unpacked })
    }
}

/// A deflate stream, which says itself where it ends.
pub struct Inflating<'s, 'a> {
    state: &'s mut Decompress,
    /// The input that has not been taken.
    pub rest: &'a [u8],
    crc: Crc,
    has_ended: bool,
}

impl<'a> Inflating<'_, 'a> {
    pub fn restart(&mut self, packed: &'a [u8]) {
        self.state.reset(false);
        (self.rest, self.crc, self.has_ended) = (packed, Crc::new(), false);
    }

    /// `None` before the end.
    pub fn checksum(&self) -> Option<u32> {
        self.has_ended.then(|| self.crc.sum())
    }
}

impl Read for Inflating<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended && !buffer.is_empty() {
            let before = (self.state.total_in(), self.state.total_out());
            let status = self.state.decompress(self.rest, buffer, FlushDecompress::None);
            let taken = (self.state.total_in() - before.0) as usize;
            let given = (self.state.total_out() - before.1) as usize;
            self.rest = self.rest.get(taken..).unwrap_or_default();
            self.has_ended = matches!(status.map_err(io::Error::other)?, Status::StreamEnd);
            if given > 0 {
                self.crc.update(&buffer[..given]);
                return Ok(given);
            } else if taken == 0 && !self.has_ended {
                return Err(cut_short());
            }
        }
        Ok(0)
    }
}

//! Takes a document from a stream, within the limits.

use crate::entry::container::sequence::is_sequence;
use crate::entry::container::sniff;
use crate::entry::input::Input;
use crate::findings::limits::Limits;
use std::io::{self, Read};

impl Limits {
    /// Reads a document from a stream, but no more of it than it takes to see that it is too large.
    ///
    /// What this returns for such a stream is over the limit too, so a reader refuses it.
    pub fn read_to_end(&self, mut stream: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        fill(&mut stream, &mut bytes, self.alert_bytes)?;
        if bytes.len() > self.alert_bytes && may_hold_several(&bytes) {
            fill(&mut stream, &mut bytes, self.feed_bytes)?;
        }
        Ok(bytes)
    }
}

fn may_hold_several(bytes: &[u8]) -> bool {
    let is_json = match bytes.iter().take(4096).find(|byte| byte.is_ascii_graphic()) {
        Some(b'{' | b'[') => true,
        Some(b'<') | None => false,
        // Other text may come before it.
        Some(_) => memchr::memchr_iter(b'\n', bytes).any(|at| matches!(bytes.get(at + 1), Some(b'{' | b'['))),
    };
    is_json || sniff(Input::Xml(bytes)).is_some() || is_sequence(bytes)
}

/// Grows by halves and never past the limit, where `read_to_end` alone would double.
fn fill(stream: &mut impl Read, bytes: &mut Vec<u8>, limit: usize) -> io::Result<()> {
    while bytes.len() <= limit {
        let room = (bytes.len() / 2).max(1 << 16).min((limit - bytes.len()).saturating_add(1));
        bytes.try_reserve_exact(room)?;
        if stream.by_ref().take(room as u64).read_to_end(bytes)? < room {
            break;
        }
    }
    Ok(())
}

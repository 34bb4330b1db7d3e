//! Takes a member's bytes from its stream, within the limits.

use cap_validate::Limits;
use std::io::{self, Read};

/// How much may still be unpacked.
#[derive(Clone, Copy)]
pub struct Room {
    pub limits: Limits,
    pub bytes: usize,
}

impl Room {
    /// Unpacks no more than it takes to see that a limit is passed. What came before a fault is kept.
    pub fn drain(self, stream: impl Read) -> Unpacked {
        let mut stream = UntilFault { stream: stream.take((self.bytes as u64).saturating_add(1)), fault: None };
        match crate::read_to_end(&self.limits, &mut stream) {
            Ok(bytes) => Unpacked { bytes, fault: stream.fault, checked: 0 },
            Err(error) => Unpacked::failed(error),
        }
    }
}

pub struct Unpacked {
    pub bytes: Vec<u8>,
    pub fault: Option<io::Error>,
    /// How many of the bytes had passed a checksum before the fault.
    pub checked: usize,
}

impl Unpacked {
    pub fn failed(fault: io::Error) -> Self {
        Self { bytes: Vec::new(), fault: Some(fault), checked: 0 }
    }

    /// Compares the checksum of a member that was unpacked to its end with the one that is declared.
    pub fn check(self, found: Option<u32>, declared: Option<u32>) -> Self {
        let fault = match (found, declared) {
            (Some(_), None) => Some(cut_short()),
            (Some(found), Some(declared)) if found != declared => Some(wrong_checksum()),
            _ => None,
        };
        Self { fault: self.fault.or(fault), ..self }
    }

    pub fn is_cut_short(&self) -> bool {
        self.fault.as_ref().is_some_and(|fault| fault.kind() == io::ErrorKind::UnexpectedEof)
    }

    /// After any fault but a cut, the other bytes may hold a changed warning.
    pub fn sound(&self) -> &[u8] {
        if self.fault.is_none() || self.is_cut_short() {
            &self.bytes
        } else {
            &self.bytes[..self.checked.min(self.bytes.len())]
        }
    }
}

pub fn cut_short() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "it is cut short")
}

pub fn wrong_checksum() -> io::Error {
    io::Error::other("it does not match its checksum")
}

/// Ends a stream at its first error, and keeps that.
struct UntilFault<R> {
    stream: R,
    fault: Option<io::Error>,
}

impl<R: Read> Read for UntilFault<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.fault.is_some() {
            return Ok(0);
        }
        Ok(self.stream.read(buffer).map_err(|error| self.fault = Some(error)).unwrap_or(0))
    }
}

/// Fails as soon as a member is longer than it declares.
pub struct Exactly<R> {
    pub stream: R,
    pub left: u64,
}

impl<R: Read> Read for Exactly<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.left =
            self.left.checked_sub(length as u64).ok_or_else(|| io::Error::other("it is longer than it declares"))?;
        Ok(length)
    }
}

//! The hash of a resource.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::Quoted;
use crate::values::spelling::{Output, Spelled};
use std::fmt;
use std::hash::{Hash, Hasher};

rules! {
    STANDARD {
        DIGEST_SHA1 "digest-sha1" Error [section: Some("3.2.3")]
            "`digest` is a SHA-1 hash, in hexadecimal or base64."
            "Give the 40 digits that `sha1sum` prints.";
    }
}

/// A SHA-1 hash.
///
/// CAP does not say how to spell one, so both hexadecimal and base64 are read, and a hash is
/// written the way it was read. The spelling has no part in equality.
///
/// ```
/// use cap_validate::digest::Sha1;
///
/// let hash = Sha1::of(b"abc");
/// assert_eq!(hash.to_string(), "a9993e364706816aba3e25717850c26c9cd0d89d");
/// assert_eq!("qZk+NkcGgWq6PiVxeFDCbJzQ2J0=".parse::<Sha1>()?, hash);
/// assert!("a9993e".parse::<Sha1>().is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Sha1 {
    bytes: [u8; 20],
    in_base64: bool,
}

impl Sha1 {
    /// Hashes `content`.
    pub fn of(content: &[u8]) -> Self {
        <[u8; 20]>::from(<sha1::Sha1 as sha1::Digest>::digest(content)).into()
    }
}

fn from_hex(text: &[u8]) -> Option<[u8; 20]> {
    let mut bytes = [0_u8; 20];
    for (index, digit) in <&[u8; 40]>::try_from(text).ok()?.iter().enumerate() {
        bytes[index / 2] = bytes[index / 2] << 4 | char::from(*digit).to_digit(16)? as u8;
    }
    Some(bytes)
}

impl std::str::FromStr for Sha1 {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let digits = text.trim().as_bytes();
        let from_base64 = || {
            Some(Self { bytes: base64_simd::forgiving_decode_to_vec(digits).ok()?.try_into().ok()?, in_base64: true })
        };
        from_hex(digits).map(Self::from).or_else(from_base64).ok_or_else(|| {
            invalid!(DIGEST_SHA1, "found {}, expected a SHA-1 hash as 40 hexadecimal digits or in base64", Quoted(text))
        })
    }
}

impl Spelled for Sha1 {
    fn spell(&self, out: &mut impl Output) {
        let out = out.plain();
        if self.in_base64 {
            base64_simd::STANDARD.encode_append(self.bytes, out);
        } else {
            out.extend(
                self.bytes
                    .iter()
                    .flat_map(|byte| [byte >> 4, byte & 15])
                    .map(|digit| b"0123456789abcdef"[usize::from(digit)]),
            );
        }
    }
}

impl fmt::Display for Sha1 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(f)
    }
}

impl fmt::Debug for Sha1 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sha1({self})")
    }
}

impl From<[u8; 20]> for Sha1 {
    fn from(bytes: [u8; 20]) -> Self {
        Self { bytes, in_base64: false }
    }
}

impl From<Sha1> for [u8; 20] {
    fn from(hash: Sha1) -> Self {
        hash.bytes
    }
}

impl AsRef<[u8]> for Sha1 {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl PartialEq for Sha1 {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl PartialEq<[u8; 20]> for Sha1 {
    fn eq(&self, other: &[u8; 20]) -> bool {
        self.bytes == *other
    }
}

impl Eq for Sha1 {}

impl Hash for Sha1 {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes.hash(state);
    }
}

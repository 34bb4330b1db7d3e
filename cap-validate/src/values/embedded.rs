use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use base64_simd::{URL_SAFE, URL_SAFE_NO_PAD};
use std::fmt;

rules! {
    STANDARD {
        DEREF_URI_BASE64 "deref-uri-base64" Error [section: Some("3.2.3")]
            "`derefUri` is base64."
            "Put the file's content here, and its address in `uri`.";
    }
}

/// A file carried inside an alert, in `derefUri`. It parses from and prints as base64.
///
/// ```
/// use cap_validate::EmbeddedContent;
///
/// let content: EmbeddedContent = "c2ly\n  ZW4=".parse()?;
/// assert_eq!(content.as_slice(), b"siren");
/// assert_eq!(content.to_string(), "c2lyZW4=");
/// assert!("not base64!".parse::<EmbeddedContent>().is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct EmbeddedContent(Vec<u8>);

impl EmbeddedContent {
    /// The file's bytes.
    pub fn as_slice(&self) -> &[u8] {
        &self.0
    }

    /// Reads the alphabet that has `-` and `_`, which is not CAP's but cannot be misread.
    pub(crate) fn from_url_safe(text: &str) -> Option<Self> {
        let digits: String = crate::text::words(text).collect();
        URL_SAFE.decode_to_vec(&digits).or_else(|_| URL_SAFE_NO_PAD.decode_to_vec(&digits)).ok().map(Self)
    }
}

/// Decodes one long line, or many that each hold whole groups of four, without a copy.
fn decode_lines(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len() / 4 * 3);
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text).chain([text.len()]) {
        let padding_seen = bytes.len() % 3 != 0;
        (!padding_seen).then_some(())?;
        base64_simd::STANDARD.decode_append(text[start..end].trim_ascii(), &mut bytes).ok()?;
        start = end + 1;
    }
    Some(bytes)
}

impl std::str::FromStr for EmbeddedContent {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let digits = text.as_bytes().trim_ascii();
        let bytes = decode_lines(digits).or_else(|| base64_simd::forgiving_decode_to_vec(digits).ok());
        bytes.map(Self).ok_or_else(|| {
            match text.chars().find(|c| !c.is_ascii_alphanumeric() && !"+/= \t\r\n".contains(*c)) {
                Some(found) => invalid!(DEREF_URI_BASE64, "found {found:?}, which is not a base64 digit"),
                None => invalid!(DEREF_URI_BASE64, "the base64 is cut short or has `=` before its end"),
            }
        })
    }
}

impl fmt::Display for EmbeddedContent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&base64_simd::STANDARD.encode_to_string(self))
    }
}

impl fmt::Debug for EmbeddedContent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "EmbeddedContent({} bytes)", self.0.len())
    }
}

impl std::ops::Deref for EmbeddedContent {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for EmbeddedContent {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl From<Vec<u8>> for EmbeddedContent {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<EmbeddedContent> for Vec<u8> {
    fn from(content: EmbeddedContent) -> Self {
        content.0
    }
}

//! Tells the forms apart by their content.

use cap_validate::Version;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Zip,
    Gzip,
    Protobuf,
    Json,
    /// Anything else too, since its reader says best what is wrong.
    Xml,
}

impl Form {
    pub fn of(bytes: &[u8]) -> Self {
        // Field 1 of a message is the namespace: a key, a length, and the text.
        let starts_message = |version: &Version| {
            let namespace = version.xml_namespace().as_bytes();
            matches!(bytes, [0x0A, length, rest @ ..] if usize::from(*length) == namespace.len() && rest.starts_with(namespace))
        };
        // Skipping all else serves for any byte-order mark and for UTF-16.
        let mut signs = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        match (bytes, signs.next(), signs.next()) {
            ([b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..], ..) => Self::Zip,
            ([0x1F, 0x8B, ..], ..) => Self::Gzip,
            _ if Version::ALL.iter().any(starts_message) => Self::Protobuf,
            (_, Some(b'<'), _) => Self::Xml,
            // A bulletin's header may start with a bracket too.
            (_, Some(b'{'), Some(second)) if second.is_ascii_alphanumeric() && has_line_of_markup(bytes) => Self::Xml,
            (_, Some(b'{'), _) | (_, Some(b'['), Some(b'{' | b'[' | b']' | b'"') | None) => Self::Json,
            _ if is_json_after_other_text(bytes) => Self::Json,
            _ => Self::Xml,
        }
    }
}

/// JSON never has one, since its strings hold no line ends.
fn has_line_of_markup(bytes: &[u8]) -> bool {
    bytes.split(|byte| matches!(byte, b'\n' | b'\r')).any(|line| line.trim_ascii_start().starts_with(b"<"))
}

/// After an HTTP header, a comment or half a line. The XML reader would take any tag in its strings for the root.
fn is_json_after_other_text(bytes: &[u8]) -> bool {
    let first_tag = memchr::memchr(b'<', bytes).unwrap_or(bytes.len());
    let starts_object = |at: usize| {
        (at < first_tag || bytes[..at].ends_with(b"\n")) && bytes[at + 1..].trim_ascii_start().starts_with(b"\"")
    };
    let ends_with_tag = bytes.iter().rfind(|byte| byte.is_ascii_graphic()) == Some(&b'>');
    !ends_with_tag && memchr::memchr_iter(b'{', bytes).any(starts_object) && !has_line_of_markup(bytes)
}

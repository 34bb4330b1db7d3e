//! Tells the forms apart by their first bytes.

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
            // A bulletin's header may start with a bracket too.
            (_, Some(b'{'), _) | (_, Some(b'['), Some(b'{' | b'[' | b']' | b'"') | None) => Self::Json,
            _ => Self::Xml,
        }
    }
}
